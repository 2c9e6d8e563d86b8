import { randomBytes } from 'node:crypto';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { MqttAccess } from '@sinew/contracts';
import { InputError, SinewError } from '@sinew/core';
import { unpackFrame } from '@sinew/devices';
import {
  Audit,
  type Caller,
  Database,
  Guard,
  publicError,
  publicGatewayAddress,
  Refusal,
  SETTINGS,
  type Settings,
} from '@sinew/platform';
import { closingMessageOf, Queue, readControl } from '@sinew/platform/grpc-client';
import { type DeviceMessage, StreamsService } from '../streams/streams.service.js';
import { type Broker, clientIdOf, topicOf } from './broker.js';

const SWEEP_MS = 3000;
/** A broker does not say when a client has gone, unless that left a will. */
const IDLE_MS = 60_000;
const [MAX_OPENING, MAX_WAITING] = [256, 512];

interface Connection {
  readonly token: string;
  readonly messages: Queue<DeviceMessage>;
  readonly gone: AbortController;
  heardMs: number;
}

/** Carries streams over MQTT, through the broker at MQTT_URL or else an embedded one. */
@Injectable()
export class MqttTransport implements OnModuleInit, OnModuleDestroy {
  private broker?: Broker;
  private platform = '';
  /** By client id. */
  private readonly connections = new Map<string, Connection>();
  /** The clients that have been sent an error since the last sweep, and need none for each frame still on its way. */
  private readonly told = new Set<string>();
  /** How many starts wait for the check of their token. */
  private opening = 0;
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MS).unref();

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly guard: Guard,
    private readonly streams: StreamsService,
    private readonly audit: Audit,
  ) {}

  async onModuleInit(): Promise<void> {
    const name = 'mqtt';
    await this.database.secret.createMany({
      data: [{ name, value: randomBytes(4).toString('hex') }],
      skipDuplicates: true,
    });
    this.platform = (await this.database.secret.findUniqueOrThrow({ where: { name } })).value;
    const { host, mqtt, tls } = this.settings;
    const onMessage = (topic: string, payload: Buffer): void => this.receive(topic, payload);
    const admits = (clientId: string, token: string): Promise<boolean> =>
      this.admit(clientId, token).then(
        () => true,
        () => false,
      );
    this.broker = mqtt.url
      ? await (await import('./shared-broker.js')).shareBroker(mqtt.url, this.database, onMessage)
      : await (await import('./embedded-broker.js')).embedBroker({ host, port: mqtt.port, tls }, admits, onMessage);
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.sweeper);
    await this.broker?.[Symbol.asyncDispose]();
  }

  accessFor({ token }: Caller): Promise<MqttAccess> {
    const embedded = !this.settings.mqtt.url;
    const own = this.broker?.url ?? '';
    const url = embedded ? publicGatewayAddress(own, this.settings) : own;
    return Promise.resolve({ url, embedded, clientId: clientIdOf(this.platform, token) });
  }

  private async admit(clientId: string, token: string): Promise<Caller> {
    const caller = await this.guard.admit(`Bearer ${token}`, 'device').catch(async (error: unknown) => {
      if (error instanceof Refusal) await this.audit.recordRefusal(error, { name: 'stream', changes: false });
      throw error;
    });
    if (clientId.startsWith(clientIdOf(this.platform, token)) && /^[\w-]{1,100}$/.test(clientId)) return caller;
    throw new SinewError('forbidden', "The client id is not the token's own, which GET /v1/mqtt gives.");
  }

  private receive(topic: string, payload: Buffer): void {
    const [, clientId, leaf] = topic.split('/');
    if (!clientId.startsWith(this.platform)) return;
    const connection = this.connections.get(clientId);
    try {
      if (leaf === 'control') {
        const { start, token = '' } = readControl(payload);
        if (start) void this.serve(clientId, token, { start });
        else connection?.messages.end();
        return;
      }
      if (!connection) throw new SinewError('unavailable', 'No stream is open. Send a start, and wait for its answer.');
      if (connection.messages.length > MAX_WAITING)
        throw new SinewError(
          'exhausted',
          `stream: over ${MAX_WAITING} frames came at once. Send fewer, or wait for their answers.`,
        );
      connection.heardMs = performance.now();
      connection.messages.push({ frame: unpackFrame(payload) });
    } catch (error) {
      if (connection) connection.messages.end(publicError(error, 'The stream'));
      else if (!this.told.has(clientId)) this.dismiss(clientId, publicError(error, 'The stream'));
    }
  }

  private async serve(clientId: string, token: string, start: DeviceMessage): Promise<void> {
    const connection: Connection = {
      token,
      messages: new Queue(),
      gone: new AbortController(),
      heardMs: performance.now(),
    };
    const { messages, gone } = connection;
    const isCurrent = (): boolean => this.connections.get(clientId) === connection;
    this.connections.get(clientId)?.gone.abort();
    this.connections.set(clientId, connection);
    messages.push(start);
    let failure: SinewError | undefined;
    try {
      const caller = await this.admitOpening(clientId, token);
      let isRecorded = false;
      for await (const response of this.streams.open(messages, { ...caller, signal: gone.signal })) {
        // The other transports come in over gRPC, which records them.
        if (!isRecorded)
          await this.audit.record({
            caller,
            action: 'stream',
            changes: false,
            targets: Audit.targetsIn(start),
            outcome: 'ok',
          });
        isRecorded = true;
        if (isCurrent()) await this.broker?.publish(topicOf(clientId, 'responses'), JSON.stringify(response));
      }
    } catch (error) {
      if (!gone.signal.aborted) failure = publicError(error, 'The stream');
    }
    messages.end();
    if (!isCurrent()) return;
    this.connections.delete(clientId);
    this.dismiss(clientId, failure);
  }

  private async admitOpening(clientId: string, token: string): Promise<Caller> {
    if (!token) throw new InputError('message, token', 'missing. Over MQTT, the start carries the token.');
    if (this.opening >= MAX_OPENING) throw new SinewError('unavailable', 'Too many streams are opening at once.');
    this.opening++;
    return this.admit(clientId, token).finally(() => this.opening--);
  }

  private dismiss(clientId: string, error?: SinewError): void {
    this.told.add(clientId);
    void this.broker?.publish(topicOf(clientId, 'responses'), closingMessageOf(error));
  }

  private sweep(): void {
    this.told.clear();
    for (const [clientId, { token, messages, heardMs }] of this.connections) {
      if (performance.now() - heardMs > IDLE_MS)
        messages.end(new SinewError('unavailable', 'No frame came for a minute.'));
      else this.admit(clientId, token).catch((error: unknown) => error instanceof SinewError && messages.end(error));
    }
  }
}
