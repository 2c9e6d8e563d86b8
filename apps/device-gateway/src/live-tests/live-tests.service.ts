import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  type FileChunk,
  type FinishLiveTestRequest,
  type ListLiveTestsRequest,
  type ListLiveTestsResponse,
  LiveTest,
  type StartLiveTestRequest,
} from '@sinew/contracts';
import { check, SinewError } from '@sinew/core';
import {
  type Call,
  type Caller,
  Database,
  download,
  found,
  keys,
  ObjectStore,
  Quotas,
  readPage,
  type Rows,
  toJson,
} from '@sinew/platform';
import { z } from 'zod';
import { referenceOf } from '../calibration/trainer.js';
import { DeviceOwnership } from '../devices/device-ownership.js';
import { DevicesService } from '../devices/devices.service.js';
import { LiveDevices } from '../streams/live-devices.js';
import { type Rules, rulesSchema, scoreTest, scoreTrial } from './scores.js';
import { signalCsv, SignalRecorder } from './signal-recorder.js';

const ORDER = { sortable: { createdAt: 'time', participant: 'text' }, byDefault: '-createdAt' } as const;
/** A page that is closed cannot say so. */
const LONGEST_MS = 2 * 60 * 60_000;

const participantSchema = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,63}$/u, 'must be a code such as P07: up to 64 letters, digits, _, . or -.');

interface Running {
  readonly test: LiveTest;
  readonly rules: Rules;
  readonly recorder: SignalRecorder;
  readonly stop: () => void;
}

/** A test is recorded by the process that holds its device's stream, and has no row until it is finished. */
@Injectable()
export class LiveTestsService {
  /** By the device's id. */
  private readonly running = new Map<string, Running>();

  constructor(
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly quotas: Quotas,
    private readonly devices: DevicesService,
    private readonly live: LiveDevices,
    private readonly ownership: DeviceOwnership,
  ) {}

  async start(request: StartLiveTestRequest, call: Call): Promise<LiveTest> {
    const { id: deviceId, name, actions } = await this.devices.get(request.device, call);
    const participant = check(participantSchema, request.participant, 'participant');
    const rules = check(rulesSchema, { kind: request.kind, settings: request.settings ?? {} }, 'live test');
    using lease = await this.ownership.acquire(deviceId, call);
    if (lease.remoteOwner) return await lease.remoteOwner.startLiveTest(request);
    await this.quotas.requireRoom(call.siteId, 0, 'The test');
    const stream = this.live.streamOf(deviceId);
    if (!stream?.model)
      throw new SinewError('conflict', `"${name}" is not streaming to a model. Connect it, and give it a model.`);
    const test = LiveTest.create({
      ...rules,
      id: randomUUID(),
      participant,
      deviceId,
      deviceName: name,
      modelId: stream.model.id,
      model: referenceOf(stream.model),
      synthetic: stream.start.synthetic,
      actions,
      createdAt: new Date().toISOString(),
    });
    this.running.get(deviceId)?.stop();
    const recorder = new SignalRecorder(stream);
    const listening = this.live.listen(deviceId, recorder);
    const stop = (): void => {
      clearTimeout(expiry);
      listening[Symbol.dispose]();
      if (this.running.get(deviceId)?.test === test) this.running.delete(deviceId);
    };
    const expiry = setTimeout(stop, LONGEST_MS).unref();
    this.running.set(deviceId, { test, rules, recorder, stop });
    return test;
  }

  /** The recording stays until it is stored, so a call that fails can be made again. */
  async finish(request: FinishLiveTestRequest, call: Call): Promise<LiveTest> {
    const { id } = request;
    const { siteId } = call;
    const device = await this.devices.get(request.device, call);
    const running = this.running.get(device.id);
    if (running?.test.id !== id) {
      const owner = await this.ownership.remoteOwnerOf(device.id, call);
      return owner ? owner.finishLiveTest(request) : this.get(id, call);
    }
    const { test, rules, recorder, stop } = running;
    const trials = request.trials.map((trial, at) => scoreTrial(rules, trial, `trial ${at + 1}`));
    if (trials.length === 0) {
      stop();
      return test;
    }
    const signal = recorder.toBytes();
    await this.quotas.requireRoom(siteId, signal.length, 'The test');
    await this.store.put(keys.liveTest(siteId, id), signal);
    const data = {
      ...test,
      siteId,
      settings: toJson(rules.settings),
      actions: toJson(test.actions ?? {}),
      scores: toJson(scoreTest(trials)),
      trials: toJson(trials),
      signalCut: recorder.isCut,
      sizeBytes: signal.length,
      createdAt: test.createdAt ?? new Date(),
    };
    await this.database.liveTest.createMany({ data, skipDuplicates: true });
    stop();
    return this.get(id, call);
  }

  async list(request: ListLiveTestsRequest, { siteId }: Caller): Promise<ListLiveTestsResponse> {
    const filter = { siteId, participant: request.participant || undefined, kind: request.kind || undefined };
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.liveTest.findMany({ ...page, where: { ...page.where, ...filter }, omit: { trials: true } }),
    );
    return { liveTests: rows.map(messageOf), nextPageToken };
  }

  async get(id: string, { siteId }: Caller): Promise<LiveTest> {
    return messageOf(found(await this.database.liveTest.findFirst({ where: { id, siteId } }), 'live test', id));
  }

  async *exportSignal(id: string, caller: Caller): AsyncGenerator<FileChunk> {
    await this.get(id, caller);
    const bytes = await this.store.get(keys.liveTest(caller.siteId, id));
    yield* download(signalCsv(bytes, `live test ${id}`), `live-test-${id}-signal.csv`, 'text/csv');
  }

  async remove(id: string, caller: Caller): Promise<LiveTest> {
    const test = await this.get(id, caller);
    await this.database.liveTest.deleteMany({ where: { id } });
    await this.store.remove(keys.liveTest(caller.siteId, id));
    return { ...test, trials: [] };
  }
}

function messageOf(row: Omit<Rows.LiveTest, 'trials'>): LiveTest {
  return LiveTest.create({ ...(row as unknown as LiveTest), createdAt: row.createdAt.toISOString() });
}
