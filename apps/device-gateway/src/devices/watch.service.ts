import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { DeviceEvent, WatchDeviceRequest } from '@sinew/contracts';
import { InputError } from '@sinew/core';
import type { Call } from '@sinew/platform';
import { LiveDevices } from '../streams/live-devices.js';
import { DevicesService } from './devices.service.js';
import { DeviceOwnership } from './device-ownership.js';
import { Observer } from './observer.js';

const EVENT_MS = 50;
const [DEFAULT_TRACE_HZ, MAX_TRACE_HZ] = [200, 2000];

@Injectable()
export class WatchService {
  constructor(
    private readonly devices: DevicesService,
    private readonly live: LiveDevices,
    private readonly ownership: DeviceOwnership,
  ) {}

  async *watch({ device, traceRateHz, durationMs }: WatchDeviceRequest, call: Call): AsyncGenerator<DeviceEvent> {
    if (traceRateHz > MAX_TRACE_HZ) throw new InputError('traceRateHz', `must be at most ${MAX_TRACE_HZ}.`);
    const { id } = await this.devices.get(device, call);
    using lease = await this.ownership.acquire(id, call);
    if (lease.remoteOwner) {
      yield* lease.remoteOwner.watchDevice({ device, traceRateHz, durationMs });
      return;
    }
    const observer = new Observer(traceRateHz || DEFAULT_TRACE_HZ);
    using _ = this.live.listen(id, observer);
    const endMs = performance.now() + (durationMs || Infinity);
    do {
      if (lease.isInDoubt()) await lease.confirm();
      const event = observer.take();
      if (event) yield event;
      await setTimeout(EVENT_MS);
    } while (!call.signal.aborted && performance.now() < endMs);
  }
}
