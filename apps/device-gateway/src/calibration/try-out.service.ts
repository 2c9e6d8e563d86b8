import { Injectable } from '@nestjs/common';
import type { Attempt, Prediction, TryOutRequest } from '@sinew/contracts';
import { InputError, SinewError } from '@sinew/core';
import { judgeAttempt } from '@sinew/pipeline';
import type { Call } from '@sinew/platform';
import { DevicesService } from '../devices/devices.service.js';
import type { DeviceStream } from '../streams/device-stream.js';
import { DeviceOwnership } from '../devices/device-ownership.js';
import { LiveDevices } from '../streams/live-devices.js';

const [ATTEMPT_MS, HOLD_MS, LONGEST_MS, GRACE_MS] = [3000, 5000, 60_000, 5000];

@Injectable()
export class TryOutService {
  constructor(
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
    const { model } = stream;
    if (!model) throw new SinewError('conflict', `"${device.name}" has no model to try. Calibrate it first.`);

    stream.suspend('try-out');
    const windows = await this.listen(device.id, stream, request.attemptMs || ATTEMPT_MS, call.signal).finally(() =>
      stream.suspend(),
    );
    const usable = windows.filter(({ withheld, confidence }) => withheld === undefined && Number.isFinite(confidence));
    if (usable.length === 0) throw new SinewError('conflict', 'No window of the attempt could be judged. Try again.');
    const answer = judgeAttempt(usable, model);
    const gesture = answer.label === model.restLabel ? '' : answer.label;
    return {
      ...answer,
      command: stream.impose(gesture, request.holdMs || stream.actions.holdMsOf(gesture) || HOLD_MS),
    };
  }

  /** The windows that end within the next `attemptMs` of signal. */
  private async listen(
    deviceId: string,
    stream: DeviceStream,
    attemptMs: number,
    gone: AbortSignal,
  ): Promise<Prediction[]> {
    const [fromMs, windows] = [stream.signalMs, [] as Prediction[]];
    const { promise, resolve, reject } = Promise.withResolvers<Prediction[]>();
    const fail = (problem: string): void =>
      reject(new SinewError('conflict', `${problem} during the attempt. Try again.`));
    const timer = setTimeout(fail, attemptMs + GRACE_MS, 'The signal or the model stopped');
    gone.addEventListener('abort', () => fail('The caller went away'));
    using _ = this.live.listen(deviceId, {
      sent({ model, predictions }) {
        if (model) {
          fail('The model changed');
          return;
        }
        windows.push(...predictions.filter(({ endMs }) => endMs > fromMs));
        if (predictions.some(({ endMs }) => endMs >= fromMs + attemptMs)) resolve(windows);
      },
      closed: () => fail('The stream ended'),
    });
    return await promise.finally(() => clearTimeout(timer));
  }
}
