import { Injectable } from '@nestjs/common';
import { type SimulateRequest, Simulation } from '@sinew/contracts';
import { check, SinewError } from '@sinew/core';
import { type Call, Peers } from '@sinew/platform';
import { SIMULATED_GESTURES } from '@sinew/signal';
import { z } from 'zod';
import { DevicesService } from '../devices/devices.service.js';
import { DeviceOwnership } from '../devices/device-ownership.js';
import { SimulatedDevice } from './simulated-device.js';

/** They share the event loop with real devices. */
const [MAX_AT_A_SITE, MAX_VALUES_A_SECOND] = [4, 100_000];

const steeringSchema = z.object({
  gesture: z.enum(SIMULATED_GESTURES).optional(),
  effort: z.number().min(0).max(1).optional(),
  noiseMv: z.number().min(0).max(10).optional(),
  turnElectrodes: z.number().min(-1024).max(1024).optional(),
});

interface Running {
  readonly siteId: string;
  readonly device: SimulatedDevice;
  readonly stop: AbortController;
  readonly opened: Promise<void>;
  readonly ended: Promise<void>;
}

@Injectable()
export class SimulationsService {
  private readonly running = new Map<string, Running>();

  constructor(
    private readonly devices: DevicesService,
    private readonly peers: Peers,
    private readonly ownership: DeviceOwnership,
  ) {}

  async simulate({ device: reference, ...request }: SimulateRequest, call: Call): Promise<Simulation> {
    const steering = check(steeringSchema, request, 'simulation');
    const { id, name, model: ownModel, connected } = await this.devices.get(reference, call);
    const model = request.model?.length ? request.model : ownModel;
    using lease = await this.ownership.acquire(id, call);
    if (lease.remoteOwner) return await lease.remoteOwner.simulate({ device: id, ...request });
    if (connected && !this.running.has(id))
      throw new SinewError('conflict', `"${name}" is streaming already. Simulate another device.`);
    const shape = model && !this.running.has(id) ? await this.peers.as(call).getModel({ model }) : undefined;
    const values = shape?.acquisition?.channels.reduce((sum, { sampleRateHz }) => sum + sampleRateHz, 0) ?? 0;
    if (values > MAX_VALUES_A_SECOND)
      throw new SinewError(
        'exhausted',
        `"${model}" takes over ${MAX_VALUES_A_SECOND} values a second, too many to simulate.`,
      );

    const { device, opened } =
      this.running.get(id) ?? this.start(id, new SimulatedDevice({ device: id, model }, shape), call);
    device.steer(steering);
    await opened;
    return device.state;
  }

  async get(reference: string, call: Call): Promise<Simulation> {
    const { id } = await this.devices.get(reference, call);
    const owner = await this.ownership.remoteOwnerOf(id, call);
    if (owner) return owner.getSimulation({ device: id });
    return this.running.get(id)?.device.state ?? Simulation.create({ gestures: [...SIMULATED_GESTURES] });
  }

  async stop(reference: string, call: Call): Promise<Simulation> {
    const { id } = await this.devices.get(reference, call);
    const owner = await this.ownership.remoteOwnerOf(id, call);
    if (owner) return owner.stopSimulation({ device: id });
    const running = this.running.get(id);
    running?.stop.abort();
    await running?.ended;
    return this.get(reference, call);
  }

  /** It streams as any device does, over gRPC and on the caller's token, so it ends when that token does. */
  private start(id: string, device: SimulatedDevice, { siteId, token }: Call): Running {
    if ([...this.running.values()].filter((other) => other.siteId === siteId).length >= MAX_AT_A_SITE)
      throw new SinewError('exhausted', `A site may simulate ${MAX_AT_A_SITE} devices at once. Stop one first.`);
    const [stop, opening] = [new AbortController(), Promise.withResolvers<undefined>()];
    const stream = async (): Promise<void> => {
      const here = this.peers.as({ token }, this.peers.ownAddresses['device-gateway']);
      for await (const { opened, cue } of here.stream(device.messages(stop.signal))) {
        if (opened) opening.resolve(undefined);
        if (cue) device.obey(cue);
      }
    };
    const ended = stream()
      .then(() => opening.resolve(undefined), opening.reject)
      .finally(() => {
        stop.abort();
        this.running.delete(id);
      });
    const running = { siteId, device, stop, opened: opening.promise, ended };
    this.running.set(id, running);
    return running;
  }
}
