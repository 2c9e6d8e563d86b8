import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Device, Frame, Init, StreamResponse, StreamStart } from '@sinew/contracts';
import { check, InputError, SinewError } from '@sinew/core';
import { actionsSchema } from '@sinew/pipeline';
import { addReading, type Call, Drain, publicError } from '@sinew/platform';
import { AdaptationStore } from '../adaptation/adaptation-store.js';
import { DevicesService } from '../devices/devices.service.js';
import { fenced } from '../devices/device-holds.js';
import { DeviceOwnership } from '../devices/device-ownership.js';
import { DeviceStream } from './device-stream.js';
import { LiveDevices } from './live-devices.js';
import { checkStart } from './start.js';
import { InferenceConnections } from './inference-connections.js';

const TICK_MS = 25;
const OUT_OF_ORDER = 'it must begin with one start, and go on with frames alone.';

export interface DeviceMessage {
  readonly start?: Init<StreamStart>;
  readonly frame?: Frame;
}

/** The one way in for every transport. */
@Injectable()
export class StreamsService implements OnModuleDestroy {
  private readonly streams = new Set<DeviceStream>();
  private readonly ticker = setInterval(() => setImmediate(() => this.tick()), TICK_MS).unref();
  private frames = 0;

  constructor(
    private readonly connections: InferenceConnections,
    private readonly devices: DevicesService,
    private readonly live: LiveDevices,
    private readonly ownership: DeviceOwnership,
    private readonly adaptations: AdaptationStore,
    drain: Drain,
  ) {
    // While they can still be reached, devices are sent to rest and told to connect again.
    drain.signal.addEventListener('abort', () => this.closeAll());
    addReading('sinew_live_streams', 'Streams of devices that are open.', () => this.streams.size);
    addReading('sinew_live_frames_total', 'Frames that devices have sent.', () => this.frames);
  }

  async *open(messages: AsyncIterable<DeviceMessage>, call: Call): AsyncGenerator<StreamResponse> {
    const iterator = messages[Symbol.asyncIterator]();
    const first = await iterator.next();
    if (first.done || !first.value.start) throw new InputError('stream', OUT_OF_ORDER);
    const [start, rest] = [checkStart(first.value.start), { [Symbol.asyncIterator]: () => iterator }];
    const device = await this.devices.streamingAs(start.device, call);
    using lease = device && (await this.ownership.acquire(device.id, call));
    if (lease?.remoteOwner) {
      yield* fenced(lease.remoteOwner.stream(beginningWith(first.value, rest)), lease);
      return;
    }
    const stream = this.begin(start, device, call, device && (await this.adaptations.stateOf(device.id)));
    void this.feed(stream, rest);
    try {
      yield* fenced(stream.responses, lease);
    } finally {
      stream.close();
    }
  }

  onModuleDestroy(): void {
    clearInterval(this.ticker);
    this.closeAll();
  }

  private closeAll(): void {
    for (const stream of this.streams) stream.close(new SinewError('unavailable', 'The gateway is stopping.'));
  }

  private begin(start: StreamStart, device: Device | undefined, call: Call, learnt?: Uint8Array): DeviceStream {
    call.signal.throwIfAborted();
    if (!device && !start.model) throw new InputError('start', 'it names neither a model nor a registered device.');
    const live = device && this.live.of(device.id);
    const stream = new DeviceStream(
      { ...start, device: device?.id ?? '', model: start.model || (device?.model ?? '') },
      check(actionsSchema, start.actions ?? device?.actions ?? {}, 'start, actions'),
      (events) => this.connections.open(call.siteId, events),
      live?.listeners ?? new Set(),
    );
    if (live) {
      // After a link drops, the device is often back before its old connection is known to be dead.
      live.stream?.close(new SinewError('conflict', 'The device has connected again elsewhere.'));
      if (live.stream) stream.inherit(live.stream);
      live.stream = stream;
    }
    if (device) stream.restoreAdaptation(learnt, this.adaptations.keeperOf(device.id, call.siteId));
    this.streams.add(stream);
    call.signal.addEventListener('abort', () => stream.close());
    stream.open();
    return stream;
  }

  private async feed(stream: DeviceStream, messages: AsyncIterable<DeviceMessage>): Promise<void> {
    try {
      for await (const { frame } of messages) {
        if (!frame) throw new InputError('stream', OUT_OF_ORDER);
        if (stream.isFull) await stream.until(() => !stream.isFull);
        if (stream.isClosed) break;
        this.frames++;
        stream.receive(frame, performance.now());
      }
      await stream.until(() => stream.isAnswered);
      await stream.reviewAdaptation();
      stream.close();
    } catch (error) {
      if (!stream.isClosed) stream.close(publicError(error, 'The stream'));
    }
  }

  /** Runs after the event loop has read its sockets, so that a pause of this process is not taken for a device's. */
  private tick(): void {
    const nowMs = performance.now();
    for (const stream of this.streams) {
      if (stream.isClosed) this.streams.delete(stream);
      else stream.tick(nowMs);
    }
  }
}

async function* beginningWith<Item>(first: Item, rest: AsyncIterable<Item>): AsyncGenerator<Item> {
  yield first;
  yield* rest;
}
