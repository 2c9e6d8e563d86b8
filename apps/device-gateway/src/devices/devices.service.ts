import { Injectable } from '@nestjs/common';
import type {
  CreateDeviceRequest,
  Device,
  IssuedDevice,
  ListDevicesRequest,
  ListDevicesResponse,
  UpdateDeviceRequest,
} from '@sinew/contracts';
import { check, nameSchema, SinewError } from '@sinew/core';
import { actionsSchema } from '@sinew/pipeline';
import {
  type Call,
  type Caller,
  Database,
  found,
  isUniqueViolation,
  Peers,
  readPage,
  type Rows,
  toJson,
} from '@sinew/platform';
import { AdaptationStore } from '../adaptation/adaptation-store.js';
import { LiveDevices } from '../streams/live-devices.js';
import { DeviceOwnership } from './device-ownership.js';

const ORDER = { sortable: { name: 'text', createdAt: 'time' }, byDefault: 'name' } as const;

@Injectable()
export class DevicesService {
  constructor(
    private readonly database: Database,
    private readonly peers: Peers,
    private readonly live: LiveDevices,
    private readonly ownership: DeviceOwnership,
    private readonly adaptations: AdaptationStore,
  ) {}

  async create({ model, ...request }: CreateDeviceRequest, call: Call): Promise<IssuedDevice> {
    const { siteId } = call;
    const name = check(nameSchema, request.name, 'name');
    const actions = toJson(check(actionsSchema, request.actions ?? {}, 'actions'));
    const warnings = await this.checkModel(model, call);
    const issued = await this.withNewToken(name, call, (tokenId) =>
      this.database.device.create({ data: { siteId, name, model, actions, tokenId } }).catch((error: unknown) => {
        throw isUniqueViolation(error)
          ? new SinewError('conflict', `There is a device named "${name}" already.`)
          : error;
      }),
    );
    return { ...issued, device: issued.device && { ...issued.device, warnings } };
  }

  async list(request: ListDevicesRequest, { siteId }: Caller): Promise<ListDevicesResponse> {
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.device.findMany({ ...page, where: { ...page.where, siteId } }),
    );
    return { devices: await this.messagesOf(rows), nextPageToken };
  }

  async get(reference: string, { siteId }: Caller): Promise<Device> {
    const row = await this.database.device.findFirst({
      where: { siteId, OR: [{ id: reference }, { name: reference }] },
    });
    return this.messageOf(found(row, 'device', reference));
  }

  /** The registered device that a stream speaks for, if any. A device's token speaks for its own alone. */
  async streamingAs(reference: string, caller: Caller): Promise<Device | undefined> {
    if (caller.role !== 'device') return reference ? this.get(reference, caller) : undefined;
    const own = await this.database.device.findUnique({ where: { tokenId: caller.tokenId } });
    if (reference && reference !== own?.id && reference !== own?.name)
      throw new SinewError('forbidden', `The token is not that of the device "${reference}".`);
    return own ? this.messageOf(own) : undefined;
  }

  async update({ device, model, ...request }: UpdateDeviceRequest, call: Call): Promise<Device> {
    const { id } = await this.get(device, call);
    using lease = await this.ownership.acquire(id, call);
    if (lease.remoteOwner) return await lease.remoteOwner.updateDevice({ device, model, ...request });
    const actions = request.actions && check(actionsSchema, request.actions, 'actions');
    const warnings = await this.checkModel(model, call);
    const data = { ...(model && { model, calibrationId: '' }), actions: actions && toJson(actions) };
    const row = await this.database.device.update({ where: { id }, data });
    const stream = this.live.streamOf(id);
    if (actions) stream?.useActions(actions);
    if (model) stream?.useModel(model);
    return { ...(await this.messageOf(row)), warnings };
  }

  async adapt(reference: string, isOn: boolean, call: Call): Promise<Device> {
    const { id, name } = await this.get(reference, call);
    const owner = await this.ownership.remoteOwnerOf(id, call);
    if (owner) return owner[isOn ? 'resumeAdaptation' : 'undoAdaptation']({ device: id });
    const stream = this.live.streamOf(id);
    if (!stream) throw new SinewError('conflict', `"${name}" is not streaming, so it has no adaptation.`);
    await stream.adapt(isOn);
    if (!isOn) await this.adaptations.markUndone(id);
    return this.get(id, call);
  }

  async renewToken(reference: string, call: Call): Promise<IssuedDevice> {
    const { id, name, tokenId: old } = await this.get(reference, call);
    await this.peers.as(call).revokeToken({ id: old });
    return this.withNewToken(name, call, (tokenId) =>
      this.database.device.update({ where: { id }, data: { tokenId } }),
    );
  }

  async remove(reference: string, call: Call): Promise<Device> {
    const device = await this.get(reference, call);
    using lease = await this.ownership.acquire(device.id, call);
    if (lease.remoteOwner) return await lease.remoteOwner.deleteDevice({ device: device.id });
    await this.peers.as(call).revokeToken({ id: device.tokenId });
    await this.database.device.deleteMany({ where: { id: device.id } });
    this.live.forget(device.id);
    return { ...device, connected: false };
  }

  /** Refuses a model that cannot stream, and gives the warnings of one that can. */
  private async checkModel(model: string | undefined, call: Call): Promise<string[]> {
    return model ? (await this.peers.as(call).checkModel({ model, streams: true })).warnings : [];
  }

  private async withNewToken(
    name: string,
    { token: admin }: Caller,
    store: (tokenId: string) => Promise<Rows.Device>,
  ): Promise<IssuedDevice> {
    const api = this.peers.as({ token: admin });
    const { token, secret } = await api.createToken({ name, role: 'device' });
    const id = token?.id ?? '';
    try {
      return { device: await this.messageOf(await store(id)), secret };
    } catch (error) {
      await api.revokeToken({ id });
      throw error;
    }
  }

  private async messageOf(row: Rows.Device): Promise<Device> {
    return (await this.messagesOf([row]))[0];
  }

  private async messagesOf(rows: readonly Rows.Device[]): Promise<Device[]> {
    const streaming = await this.ownership.streaming(rows);
    return rows.map(({ id, name, model, actions, tokenId, calibrationId, createdAt }) => ({
      id,
      name,
      model,
      actions: actions as Device['actions'],
      tokenId,
      calibrationId,
      warnings: [],
      connected: streaming.has(id),
      adaptation: streaming.get(id)?.adaptation,
      createdAt: createdAt.toISOString(),
    }));
  }
}
