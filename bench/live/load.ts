import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Client, type ClientDuplexStream, credentials, Metadata } from '@grpc/grpc-js';
import { StreamRequest, StreamResponse } from '@sinew/contracts';
import { encodeFrame } from '@sinew/devices';
import { SIMULATED_GESTURES, SimulatedArm } from '@sinew/signal';

export const STREAM_PATH = '/sinew.v1.DeviceGatewayService/Stream';
const FRAME_MS = 25;
const [WARM_UP_MS, DRAIN_MS] = [1000, 3000];

const arm = new SimulatedArm();
const FRAMES = SIMULATED_GESTURES.flatMap((gesture) =>
  Array.from({ length: 40 }, () => encodeFrame(arm.next(gesture, FRAME_MS))),
);

export interface Target {
  readonly address: string;
  readonly token: string;
  readonly model: string;
  /** Whether it sends each request back as it came. */
  readonly echoes?: boolean;
}

export interface Outcome {
  readonly roundTripsMs: number[];
  /** Frames that got no answer, or were answered without reaching the model. */
  readonly lost: number;
}

interface Device {
  readonly call: ClientDuplexStream<StreamRequest, Buffer>;
  /** When each frame that is still unanswered was sent. */
  readonly sentMs: Map<number, number>;
  predictions: number;
}

/** Streams 8 channels at 1 kHz from each of `streams` devices, whose frames are spread evenly in time. */
export async function applyLoad(target: Target, streams: number, durationMs: number): Promise<Outcome> {
  const client = new Client(target.address, credentials.createInsecure(), {
    'grpc.enable_http_proxy': 0,
    'grpc.enable_channelz': 0,
  });
  const roundTripsMs: number[] = [];
  const devices = await Promise.all(Array.from({ length: streams }, () => connect(client, target, roundTripsMs)));
  const frames = Math.round((WARM_UP_MS + durationMs) / FRAME_MS);
  const beganMs = performance.now();
  for (let sent = 0; sent < frames * streams;) {
    await setTimeout(1);
    const due = Math.min(frames * streams, ((performance.now() - beganMs) / FRAME_MS) * streams);
    for (; sent < due; sent++) {
      const [{ call, sentMs }, sequence] = [devices[sent % streams], Math.floor(sent / streams)];
      sentMs.set(sequence, performance.now());
      call.write({ frame: { sequence, samples: FRAMES[(sequence + (sent % streams)) % FRAMES.length] } });
    }
  }
  const unanswered = (): number => devices.reduce((sum, { sentMs }) => sum + sentMs.size, 0);
  for (let waitedMs = 0; unanswered() > 0 && waitedMs < DRAIN_MS; waitedMs += 10) await setTimeout(10);
  // Windows of 200 ms come every 50 ms, which is every second frame.
  const windows = Math.floor((frames * FRAME_MS - 200) / 50) + 1;
  const unpredicted = target.echoes
    ? 0
    : devices.reduce((sum, { predictions }) => sum + 2 * (windows - predictions), 0);
  const lost = Math.max(unanswered(), unpredicted);
  for (const { call } of devices) call.cancel();
  client.close();
  return { roundTripsMs, lost };
}

async function connect(client: Client, { token, model, echoes }: Target, roundTripsMs: number[]): Promise<Device> {
  const metadata = new Metadata();
  metadata.set('authorization', `Bearer ${token}`);
  const encode = (request: StreamRequest): Buffer => Buffer.from(StreamRequest.encode(request).finish());
  const call = client.makeBidiStreamRequest(STREAM_PATH, encode, (bytes: Buffer) => bytes, metadata);
  call.write(StreamRequest.create({ start: { model, channels: 8, sampleRateHz: 1000 } }));
  await once(call, 'data');
  const device: Device = { call, sentMs: new Map(), predictions: 0 };
  // A stream that fails leaves its frames unanswered, and they are counted as lost.
  call.on('error', () => undefined);
  call.on('data', (bytes: Buffer) => {
    const response = echoes ? undefined : StreamResponse.decode(bytes);
    const sequence = (response ?? StreamRequest.decode(bytes).frame)?.sequence ?? -1;
    const sentMs = device.sentMs.get(sequence);
    device.predictions += response?.predictions.length ?? 0;
    device.sentMs.delete(sequence);
    if (sentMs !== undefined && sequence * FRAME_MS >= WARM_UP_MS) roundTripsMs.push(performance.now() - sentMs);
  });
  return device;
}
