import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import {
  type CalibratedModel,
  Calibration,
  type Scores,
  type StartCalibrationRequest,
  type StreamStart,
} from '@sinew/contracts';
import { SinewError } from '@sinew/core';
import { type Call, type Caller, Database, found, type JobState, log, publicError, toJson } from '@sinew/platform';
import { DevicesService } from '../devices/devices.service.js';
import { DeviceOwnership } from '../devices/device-ownership.js';
import { LiveDevices } from '../streams/live-devices.js';
import { acquisitionOf } from '../streams/start.js';
import { type Plan, planOf } from './plan.js';
import { Recorder, type Take } from './recorder.js';
import { Trainer } from './trainer.js';

const INTERRUPTED = { state: 'failed', errorKind: 'unavailable', error: 'The gateway stopped before it was done.' };

interface Running {
  readonly id: string;
  readonly deviceId: string;
  readonly abort: AbortController;
  readonly cues: number;
  step: string;
  recorder?: Recorder;
  ended?: Promise<void>;
}

/** A calibration runs in the process that holds its device's stream. Its row keeps what came of it. */
@Injectable()
export class CalibrationsService implements OnModuleDestroy {
  private readonly running = new Map<string, Running>();

  constructor(
    private readonly database: Database,
    private readonly devices: DevicesService,
    private readonly live: LiveDevices,
    private readonly ownership: DeviceOwnership,
    private readonly trainer: Trainer,
  ) {}

  async start(request: StartCalibrationRequest, call: Call): Promise<Calibration> {
    const device = await this.devices.get(request.device, call);
    using lease = await this.ownership.acquire(device.id, call);
    if (lease.remoteOwner) return await lease.remoteOwner.startCalibration(request);
    using held = new DisposableStack();
    const { start } = held.use(this.live.claim(device, 'a calibration')).stream;
    const plan = planOf(request, device, acquisitionOf(start));
    const deviceId = device.id;
    const { id } = await this.database.calibration.create({
      data: { siteId: call.siteId, deviceId, state: 'running', subject: plan.subject, segmentMs: plan.segmentMs },
    });
    const abort = new AbortController();
    const running: Running = { id, deviceId, abort, step: 'recording', cues: plan.cues.length };
    this.running.set(id, running);
    const claim = held.move();
    running.ended = this.run(running, plan, start, { ...call, signal: abort.signal })
      .catch((error: unknown) => log.warn({ err: error }, "A calibration's outcome could not be kept"))
      .finally(() => {
        claim.dispose();
        this.running.delete(id);
      });
    return await this.get(id, call);
  }

  async get(id: string, call: Call): Promise<Calibration> {
    // Looked up first, as it is removed only after its row has its outcome.
    const running = this.running.get(id);
    const stored = await this.stored(id, call);
    if (stored.state !== 'running') return stored;
    if (!running) {
      const owner = await this.ownership.remoteOwnerOf(stored.deviceId, call);
      if (owner) return owner.getCalibration({ id });
      // It may have ended at another gateway since its row was read.
      const latest = await this.stored(id, call);
      return latest.state === 'running' ? { ...latest, ...INTERRUPTED } : latest;
    }
    const { step, recorder, cues } = running;
    return {
      ...stored,
      cue: recorder?.cue,
      progress: { step, done: recorder?.takes.length ?? 0, total: recorder ? cues : 0 },
    };
  }

  async cancel(id: string, call: Call): Promise<Calibration> {
    const owner = await this.ownership.remoteOwnerOf((await this.stored(id, call)).deviceId, call);
    if (owner) return owner.cancelCalibration({ id });
    const running = this.running.get(id);
    running?.abort.abort(new SinewError('cancelled', 'It was cancelled.'));
    await running?.ended;
    return this.get(id, call);
  }

  onModuleDestroy(): void {
    for (const { abort } of this.running.values()) abort.abort(new SinewError('unavailable', INTERRUPTED.error));
  }

  private async stored(id: string, { siteId }: Caller): Promise<Calibration> {
    const row = found(await this.database.calibration.findFirst({ where: { id, siteId } }), 'calibration', id);
    const scores = (row.scores ?? undefined) as Scores | undefined;
    const candidates = row.candidates as unknown as CalibratedModel[];
    return Calibration.create({ ...row, scores, candidates, createdAt: row.createdAt.toISOString() });
  }

  private async run(running: Running, plan: Plan, start: StreamStart, call: Call): Promise<void> {
    const report = async ({
      state,
      datasetId,
      runId,
      model,
      scores,
      candidates,
      error,
      errorKind,
    }: Partial<Calibration>): Promise<void> => {
      const data = { state: state as JobState | undefined, datasetId, runId, model, error, errorKind };
      await this.database.calibration.updateMany({
        where: { id: running.id },
        data: { ...data, scores: scores && toJson(scores), candidates: candidates && toJson(candidates) },
      });
    };
    try {
      const takes = await this.record(running, plan, start);
      running.step = 'importing';
      const datasetId = await this.trainer.keep(plan, start, takes, call);
      await report({ datasetId, state: plan.recordOnly ? 'succeeded' : undefined });
      if (plan.recordOnly) return;
      running.step = 'training';
      const { candidates, scores } = await this.trainer.train(plan, datasetId, call, report);
      const [{ model, runId, tryOutOnly }] = candidates;
      await this.trainer.requireRunnable(candidates[0], call);
      if (!tryOutOnly) {
        const live = await this.trainer.promote(model, call);
        await this.devices.update({ device: running.deviceId, model: live, actions: undefined }, call);
      }
      await this.database.device.updateMany({ where: { id: running.deviceId }, data: { calibrationId: running.id } });
      await report({ state: 'succeeded', model, runId, scores, candidates });
    } catch (thrown) {
      const { kind, message } = publicError(call.signal.reason ?? thrown, 'The calibration');
      await report(kind === 'cancelled' ? { state: kind } : { state: 'failed', error: message, errorKind: kind });
    }
  }

  private async record(running: Running, { cues }: Plan, start: StreamStart): Promise<Take[]> {
    using recorder = (running.recorder = new Recorder(cues, start, running.abort.signal));
    using _ = this.live.listen(running.deviceId, recorder);
    await recorder.done;
    running.recorder = undefined;
    return recorder.takes;
  }
}
