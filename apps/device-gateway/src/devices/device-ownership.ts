import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { type Api, ListHeldDevicesResponse, type StreamingDevice } from '@sinew/contracts';
import { SinewError } from '@sinew/core';
import { type Call, Database, Drain, found, Guard, Peers, type Rows } from '@sinew/platform';
import { LiveDevices } from '../streams/live-devices.js';
import { DeviceHolds, type Fence } from './device-holds.js';

/** A gateway that takes longer to answer is taken for dead. */
const ANSWER_MS = 3000;

/** A call's hold on a device. This process owns the device, unless `remoteOwner` calls the gateway that does. */
export interface DeviceLease extends Fence {
  readonly remoteOwner?: Api;
}

/**
 * A device's stream, watchers and calibration meet in one gateway's memory: its owner's. The first gateway to get a call for
 * it owns it for as long as any call is under way, and the others pass their calls on. The device's row only says
 * whom to ask, so a gateway that has died holds nothing and nothing has to expire. One that was only silent is
 * fenced by `DeviceHolds`.
 */
@Injectable()
export class DeviceOwnership implements OnModuleDestroy {
  private readonly held: DeviceHolds;
  /** How many attempts to take it are under way, by device. */
  private readonly claims = new Map<string, number>();

  constructor(
    private readonly database: Database,
    private readonly peers: Peers,
    private readonly guard: Guard,
    private readonly drain: Drain,
    private readonly live: LiveDevices,
  ) {
    this.held = new DeviceHolds(database, { address: () => this.address, lose: (row) => this.lose(row) });
  }

  /** Finds the owner of a device that the caller may use, and makes this process the owner if it has none. */
  async acquire(id: string, call: Call): Promise<DeviceLease> {
    while (true) {
      if (this.drain.signal.aborted) throw new SinewError('unavailable', 'The gateway is stopping.');
      await this.held.recovered();
      if (this.held.has(id)) return this.held.add(id);
      const row = await this.rowOf(id);
      const remoteOwner = await this.otherOwner(row, call);
      if (remoteOwner) return { ...this.held.relay(), remoteOwner };

      // Whoever reads the new row must hear that the device is held, even before this process has its answer.
      using _ = count(this.claims, id);
      const { count: taken } = await this.database.device.updateMany({
        where: { id, takenCount: row.takenCount },
        data: { gateway: this.address, takenCount: { increment: 1 } },
      });
      if (taken === 1) return this.held.add(id);
    }
  }

  /** Calls the device's owner, if that is another gateway. */
  async remoteOwnerOf(id: string, call: Call): Promise<Api | undefined> {
    return this.holds(id) ? undefined : this.otherOwner(await this.rowOf(id), call);
  }

  /** Those of a site's devices that stream to any gateway, by id. */
  async streaming(rows: readonly Rows.Device[]): Promise<Map<string, StreamingDevice>> {
    const others = Map.groupBy(
      rows.filter((row) => this.mayBeElsewhere(row)),
      ({ gateway }) => gateway,
    );
    const answers = await Promise.all([...others.values()].map((devices) => this.ask(devices)));
    const all = [...this.streamingHere(rows), ...answers.flatMap(({ streaming }) => streaming)];
    return new Map(all.map((device) => [device.id, device]));
  }

  async listHeld(deviceIds: string[], { siteId }: Call): Promise<ListHeldDevicesResponse> {
    const held = deviceIds.filter((id) => this.holds(id) || this.claims.has(id));
    const rows = await this.database.device.findMany({ where: { siteId, id: { in: held } }, select: { id: true } });
    return { heldIds: rows.map(({ id }) => id), streaming: this.streamingHere(rows) };
  }

  /** Spares the others from asking at an address that may never answer again. */
  async onModuleDestroy(): Promise<void> {
    this.held[Symbol.dispose]();
    if (!this.address) return;
    const where = { gateway: this.address };
    await this.database.device.updateMany({ where, data: { gateway: '' } }).catch(() => undefined);
  }

  private get address(): string {
    return this.peers.ownAddresses['device-gateway'] ?? '';
  }

  /** A device that streams to its new owner must not come back, and any other must. */
  private async lose(row: Rows.Device): Promise<SinewError> {
    const stream = this.live.streamOf(row.id);
    const hasMoved = row.gateway !== '' && (await this.ask([row])).streaming.length > 0;
    const error = hasMoved
      ? new SinewError('conflict', 'The device has connected again elsewhere.')
      : new SinewError('unavailable', 'The gateway was silent, and another has taken the device. Connect again.');
    stream?.close(error);
    return error;
  }

  private streamingHere(devices: readonly { id: string }[]): StreamingDevice[] {
    return devices.flatMap(({ id }) => {
      const stream = this.live.streamOf(id);
      return stream ? { id, adaptation: stream.adaptation } : [];
    });
  }

  private holds(id: string): boolean {
    return this.held.has(id) || this.live.isBusy(id);
  }

  private mayBeElsewhere({ id, gateway }: Rows.Device): boolean {
    return gateway !== '' && gateway !== this.address && !this.held.has(id);
  }

  private async rowOf(id: string): Promise<Rows.Device> {
    return found(await this.database.device.findUnique({ where: { id } }), 'device', id);
  }

  private async otherOwner(row: Rows.Device, call: Call): Promise<Api | undefined> {
    const isHeld = this.mayBeElsewhere(row) && (await this.ask([row])).heldIds.length > 0;
    return isHeld ? this.peers.as(call, row.gateway) : undefined;
  }

  /** Asks the gateway that these devices share. */
  private ask(rows: readonly Rows.Device[]): Promise<ListHeldDevicesResponse> {
    const [{ siteId, gateway }] = rows;
    return this.peers
      .as({ token: this.guard.delegate(siteId), signal: AbortSignal.timeout(ANSWER_MS) }, gateway)
      .listHeldDevices({ deviceIds: rows.map(({ id }) => id) })
      .catch(() => ListHeldDevicesResponse.create());
  }
}

/** Counts one more of `id`, until the result is disposed of. */
function count(counts: Map<string, number>, id: string): Disposable {
  const add = (change: number): void => {
    const sum = (counts.get(id) ?? 0) + change;
    if (sum === 0) counts.delete(id);
    else counts.set(id, sum);
  };
  add(1);
  return { [Symbol.dispose]: () => add(-1) };
}
