import { Injectable } from '@nestjs/common';
import type {
  Attempt,
  AttemptPlot,
  CalibratedModel,
  Device,
  Model,
  Prediction,
  PredictResponse,
  StreamStart,
  TryOutRequest,
} from '@sinew/contracts';
import { InputError, SinewError } from '@sinew/core';
import { judgeAttempt, judgedWindows } from '@sinew/devices';
import { type Call, Database, Peers } from '@sinew/platform';
import { joinSignals, lengthOf, type Signal, toMilliseconds, toSamples } from '@sinew/signal';
import { DevicesService } from '../devices/devices.service.js';
import type { DeviceStream } from '../streams/device-stream.js';
import { DeviceOwnership } from '../devices/device-ownership.js';
import { LiveDevices } from '../streams/live-devices.js';
import { mostActiveStretch } from './attempt-signal.js';
import { referenceOf } from './trainer.js';

const ATTEMPT_MS = 3000;
const HOLD_MS = 5000;
const LONGEST_MS = 60_000;
const GRACE_MS = 5000;
/** By default an attempt is at least this much longer than a training segment, as the wearer takes time to begin. */
const REACTION_MS = 600;
const PLOTTED_FEATURES = 3;

/** What was heard of an attempt. */
interface Heard {
  readonly signal: Signal;
  /** The stream's predictions, where they were waited for. */
  readonly windows: readonly Prediction[];
}

@Injectable()
export class TryOutService {
  constructor(
    private readonly database: Database,
    private readonly peers: Peers,
    private readonly devices: DevicesService,
    private readonly live: LiveDevices,
    private readonly ownership: DeviceOwnership,
  ) {}

  async attempt(request: TryOutRequest, call: Call): Promise<Attempt> {
    for (const field of ['attemptMs', 'holdMs'] as const)
      if (request[field] > LONGEST_MS) throw new InputError(field, `must be at most ${LONGEST_MS}.`);
    const device = await this.devices.get(request.device, call);
    using lease = await this.ownership.acquire(device.id, call);
    if (lease.remoteOwner) return await lease.remoteOwner.tryOut(request);
    using claim = this.live.claim(device, 'an attempt');
    const { stream } = claim;
    const calibrated = await this.calibrationOf(device);
    const reference = request.model || calibrated.tryOutModel;
    const model = reference ? await this.peers.as(call).getModel({ model: reference }) : stream.model;
    if (!model) throw new SinewError('conflict', `"${device.name}" has no model to try. Calibrate it first.`);
    if (model.labels.length === 0)
      throw new SinewError(
        'conflict',
        `${referenceOf(model)} predicts continuous values, so it has no gesture to try. Watch its stream.`,
      );
    const training = request.plot ? await this.trainingPlotOf(model, call) : undefined;

    // The stream's own predictions have what its model has adapted to.
    const isStreamed = model.id === stream.model?.id;
    const attemptMs = request.attemptMs || Math.max(ATTEMPT_MS, isStreamed ? 0 : calibrated.segmentMs + REACTION_MS);
    stream.suspend('try-out');
    const heard = await this.listen(device.id, stream, { attemptMs, isStreamed }, call.signal).finally(() =>
      stream.suspend(),
    );
    const order = { model, features: training?.features ?? [], segmentMs: calibrated.segmentMs };
    const whole = !isStreamed || training ? await this.predict(heard.signal, stream.start, order, call) : undefined;
    const windows = isStreamed ? heard.windows : (whole?.predictions ?? []);
    const usable = windows.filter(({ withheld, confidence }) => withheld === undefined && Number.isFinite(confidence));
    if (usable.length === 0) throw new SinewError('conflict', 'No window of the attempt could be judged. Try again.');
    const answer = judgeAttempt(usable, model);
    const gesture = answer.label === model.restLabel ? '' : answer.label;
    return {
      ...answer,
      model: referenceOf(model),
      plot: training && whole && { ...training, attempt: placeOf(whole, model) },
      command: stream.impose(gesture, request.holdMs || stream.actions.holdMsOf(gesture) || HOLD_MS),
    };
  }

  private async calibrationOf({ calibrationId }: Device): Promise<{ tryOutModel?: string; segmentMs: number }> {
    const row = await this.database.calibration.findUnique({ where: { id: calibrationId } });
    const best = (row?.candidates as CalibratedModel[] | undefined)?.at(0);
    return { tryOutModel: best?.tryOutOnly ? best.model : undefined, segmentMs: row?.segmentMs ?? 0 };
  }

  private async trainingPlotOf(model: Model, call: Call): Promise<Omit<AttemptPlot, 'attempt'>> {
    if (!model.runId || model.sharedBy)
      throw new InputError('plot', `no run of this site made ${referenceOf(model)}, so its training is not known.`);
    const { ranking, sample } = await this.peers.as(call).getRunFeatures({ id: model.runId, subject: model.subject });
    return {
      features: ranking.slice(0, PLOTTED_FEATURES).map(({ name }) => name),
      training: sample.map(({ label, values }) => ({ label, values: values.slice(0, PLOTTED_FEATURES) })),
    };
  }

  /** A model that takes the whole attempt for one segment is given a stretch as long as its training segments. */
  private async predict(
    attempt: Signal,
    { sampleRateHz, signal: kind }: StreamStart,
    { model, features, segmentMs }: { model: Model; features: string[]; segmentMs: number },
    call: Call,
  ): Promise<PredictResponse> {
    const run = (signal: Signal): Promise<PredictResponse> => {
      const channels = signal.map((channel) => ({ samples: Array.from(channel) }));
      return this.peers.as(call).predict({ model: model.id, sampleRateHz, channels, features });
    };
    const whole = await run(attempt);
    const isOneSegment = whole.predictions.length === 1 && whole.predictions[0].endMs > segmentMs;
    if (!isOneSegment || segmentMs === 0) return whole;
    return run(mostActiveStretch(attempt, toSamples(segmentMs, sampleRateHz), kind === 'envelope'));
  }

  /** The next `attemptMs` of signal, and if the stream's model is to judge it, the windows that end within it. */
  private async listen(
    deviceId: string,
    stream: DeviceStream,
    { attemptMs, isStreamed }: { attemptMs: number; isStreamed: boolean },
    gone: AbortSignal,
  ): Promise<Heard> {
    const { channels, sampleRateHz } = stream.start;
    const fromMs = stream.signalMs;
    const chunks: Signal[] = [];
    const windows: Prediction[] = [];
    const outcome: PromiseWithResolvers<void> = Promise.withResolvers();
    const fail = (problem: string): void =>
      outcome.reject(new SinewError('conflict', `${problem} during the attempt. Try again.`));
    const timer = setTimeout(fail, attemptMs + GRACE_MS, 'The signal or the model stopped');
    gone.addEventListener('abort', () => fail('The caller went away'));
    using _ = this.live.listen(deviceId, {
      heard(chunk, firstSample) {
        chunks.push(chunk);
        const heardMs = toMilliseconds(firstSample + lengthOf(chunk), sampleRateHz) - fromMs;
        if (!isStreamed && heardMs >= attemptMs) outcome.resolve();
      },
      sent({ model, predictions }) {
        if (!isStreamed) return;
        if (model) fail('The model changed');
        windows.push(...predictions.filter(({ endMs }) => endMs > fromMs));
        if (predictions.some(({ endMs }) => endMs >= fromMs + attemptMs)) outcome.resolve();
      },
      closed: () => fail('The stream ended'),
    });
    await outcome.promise.finally(() => clearTimeout(timer));
    return { signal: joinSignals(chunks, channels), windows };
  }
}

/** The mean of each feature over the windows that decide an attempt. Empty where it was too short for one. */
function placeOf({ predictions, features }: PredictResponse, { restLabel }: Model): number[] {
  const rows = judgedWindows(
    predictions.map(({ label }, row) => ({ label, row })),
    restLabel,
  );
  if (rows.length === 0) return [];
  return features.map(({ values }) => rows.reduce((sum, { row }) => sum + values[row], 0) / rows.length);
}
