import { once } from 'node:events';
import { join } from 'node:path';
import { createClient } from '@sinew/client';
import { packFrame } from '@sinew/devices';
import { connectAsync } from 'mqtt';
import { WebSocket } from 'ws';
import { connectDevice, START } from '../support/device.js';
import { EXPERIMENT, eventually, newSite, platform, syntheticFolder } from '../support/platform.js';

const folder = syntheticFolder();
const floats = (...values) => new Uint8Array(Float32Array.from(values).buffer);
const kinds = (device) => device.all('notices').map(({ kind }) => kind);
let site, client, datasetId;

/** Sends packets over a WebSocket, and gives all that comes back. */
async function overSocket(packets, options = {}) {
  const socket = new WebSocket(`${platform.url.replace('http', 'ws')}/v1/stream`, options);
  const messages = [];
  socket.on('message', (text) => messages.push(JSON.parse(text)));
  await once(socket, 'open');
  for (const packet of packets) socket.send(Buffer.isBuffer(packet) ? packet : JSON.stringify(packet));
  await once(socket, 'close');
  return messages;
}

beforeAll(async () => {
  site = await newSite();
  client = site.client;
  ({ datasetId } = await site.importFolder(folder));
  await site.run(datasetId);
});

it('replays a file to the rows of predict over every transport', async () => {
  const args = ['small-1', join(folder, 'subject1', 'session2.csv')];
  const predicted = await site.sinew('predict', ...args);
  expect(predicted.stdout.split('\n').length).toBeGreaterThan(200);
  for (const transport of ['grpc', 'websocket', 'mqtt']) {
    const { stdout, code } = await site.sinew('replay', ...args, '--fast', '--transport', transport);
    expect([transport, code, stdout]).toEqual([transport, 0, predicted.stdout]);
  }
});

it('gives a bad frame an error on its own stream alone, after a command to rest', async () => {
  const bystander = await connectDevice(site.token, { model: 'small-1' }).opened();
  const bad = [
    [[floats(1, 2, 3)], 'frame 0: 12 bytes is not one or more whole samples of 4 float32 channels.'],
    [[floats(1, 2, 3, 4, 5, NaN, 7, 8)], 'frame 0: sample 2 of channel 2 is not a finite number.'],
    [[new Uint8Array(2 ** 20 + 16)], 'where at most 1048576 are taken'],
    [[new Uint8Array(16 * 40_000)], 'samples come far faster than 1000 Hz'],
  ];
  for (const [frames, message] of bad) {
    const device = await connectDevice(site.token, { model: 'small-1' }).opened();
    frames.forEach((samples, sequence) => device.send({ sequence, samples }));
    expect((await device.ended).message).toContain(message);
    expect(device.responses.at(-1).command).toMatchObject({ text: 'rest', reason: 'ended' });
    bystander.hold('fist', 4);
  }
  expect(await bystander.end()).toBeUndefined();
  expect(bystander.all('sequence')).toEqual([...Array(16).keys()]);
  expect(bystander.all('predictions')).toHaveLength(5);
});

it('reports a gap, and lets no window span it', async () => {
  const device = connectDevice(site.token, { model: 'small-1', lossless: true });
  device.hold('fist', 10);
  device.sequence += 2;
  device.hold('fist', 10);
  await device.end();
  expect(kinds(device)).toEqual(['gap']);
  expect(device.all('predictions').map(({ startMs }) => startMs)).toEqual([0, 50, 300, 350]);
});

it('commands the mapped gesture, and rest when the signal stops', async () => {
  const actions = { gestures: { fist: { text: 1, pose: { thumb: 0.6 }, holdMs: 60_000 } }, rest: { text: 0 } };
  const { secret } = await client.createDevice({ name: 'hand', model: 'small-1', actions });
  const device = await connectDevice(secret, {}).opened();
  const feeding = setInterval(() => device.hold('fist'), 10).unref();
  await eventually(() => expect(device.all('command').at(-1)).toMatchObject({ text: '1', pose: { thumb: 0.6 } }), 5);
  clearInterval(feeding);
  await eventually(() => expect(device.all('command').at(-1)).toMatchObject({ text: '0', reason: 'signal-stopped' }));

  const { secret: other } = await client.createDevice({ name: 'other' });
  expect(await connectDevice(other, { device: 'hand' }).ended).toMatchObject({ kind: 'forbidden' });
  await client.deleteDevice({ device: 'hand' });
  expect(await device.ended).toMatchObject({ kind: 'unauthenticated' });
  expect(await connectDevice(secret, {}).ended).toMatchObject({ kind: 'unauthenticated' });
});

it('follows an alias to another model without missing a frame or a window', async () => {
  await client.setAlias({ model: 'small-1@1', alias: 'live' });
  await site.run(datasetId, { ...EXPERIMENT, features: ['MAV', 'WL'] });
  const device = (await connectDevice(site.token, { model: 'small-1@live', lossless: true }).opened()).keepSending();
  await eventually(() => expect(device.all('predictions').length).toBeGreaterThan(0));
  await client.setAlias({ model: 'small-1@2', alias: 'live' });
  await eventually(() => expect(kinds(device)).toEqual(['model-switched']));
  device.hold('rest', 10);
  device.isOpen = false;
  await device.end();
  expect(device.all('model').map(({ version }) => version)).toEqual([1, 2]);
  expect(device.all('sequence')).toEqual([...Array(device.sequence).keys()]);
  const starts = Array.from({ length: Math.floor((25 * device.sequence - 200) / 50) + 1 }, (_, window) => 50 * window);
  expect(device.all('predictions').map(({ startMs }) => startMs)).toEqual(starts);
});

it('calibrates a device that has no model, shows it to a watcher, and tries it out', async () => {
  const { secret } = await client.createDevice({ name: 'new', actions: { mode: 'try-out' } });
  const device = await connectDevice(secret, { unit: 'mV', synthetic: true, lossless: true }).opened();
  expect(kinds(device)).toEqual(['no-model']);
  const spec = { preset: 'hudgins-lda' };
  const request = { device: 'new', gestures: ['fist', 'open'], repetitions: 2, holdMs: 1200, restMs: 800, spec };
  const { id } = await client.startCalibration(request);
  await expect(client.startCalibration(request)).rejects.toThrow('"new" is busy with a calibration.');
  // Each frame waits for the answer to the one before, so the arm follows the cues however slow the machine is.
  while (device.all('cue').at(-1)?.label !== '') {
    device.hold(device.all('cue').at(-1)?.label ?? 'rest', 2);
    if (device.sequence === 60) device.sequence++;
    while (device.all('sequence').at(-1) !== device.sequence - 1 - Number(device.sequence === 61))
      await new Promise((resolve) => setTimeout(resolve, 1));
  }
  device.keepSending();
  const done = (await Array.fromAsync(client.watchCalibration({ id }))).at(-1);
  expect(done).toMatchObject({ state: 'succeeded', error: '', model: 'new@1' });
  expect(done.scores.accuracy).toBeGreaterThan(0.85);
  expect(await client.getDataset({ dataset: done.datasetId })).toMatchObject({
    labels: ['fist', 'open', 'rest'],
    synthetic: true,
  });
  expect(await client.getDevice({ device: 'new' })).toMatchObject({ model: 'new@live', connected: true });

  device.gesture = 'open';
  await eventually(() => expect(device.all('predictions').at(-1)?.label).toBe('open'));
  expect(device.all('command').filter(({ gesture }) => gesture)).toEqual([]);
  expect(await client.tryOut({ device: 'new', attemptMs: 300 })).toMatchObject({
    label: 'open',
    command: { text: 'open' },
  });

  const events = [];
  for await (const event of client.watchDevice({ device: 'new', traceRateHz: 100 })) {
    if (events.push(event) > 1 && event.predictions.length > 0 && events.some(({ trace }) => trace)) break;
  }
  expect(events[0]).toMatchObject({ connected: true, start: START, model: { name: 'new' } });
  expect(events.find(({ trace }) => trace).trace).toMatchObject({ stepMs: 10, channels: { length: 4 } });
  expect(events.at(-1).latencyMs).toBeGreaterThan(0);
  await device.end();
});

describe('a WebSocket', () => {
  const start = { ...START, model: 'small-1' };

  it('is admitted by a header or by its first message, and not otherwise', async () => {
    const headers = { authorization: `Bearer ${site.token}` };
    const { secret: viewer } = await client.createToken({ name: 'viewer', role: 'viewer' });
    expect((await overSocket([{ start }, { end: true }], { headers })).at(-1)).toEqual({ ended: true });
    expect((await overSocket([{ start, token: site.token }, { end: true }]))[0]).toMatchObject({ opened: true });
    expect(await overSocket([{ start }])).toMatchObject([{ error: { kind: 'unauthenticated' } }]);
    expect(await overSocket([{ start, token: viewer }])).toMatchObject([{ error: { kind: 'forbidden' } }]);
    expect(await overSocket([{ start, token: (await newSite()).token }])).toMatchObject([
      { error: { kind: 'not-found' } },
    ]);
  });

  it.each([
    [{ start: { ...start, chanels: 4 } }, 'Did you mean "channels"?'],
    [Buffer.from([1, 2, 3]), '3 bytes is too short'],
    [Buffer.from(packFrame({ sequence: 7, samples: floats(0, 0, Infinity, 0) })), 'frame 7: sample 1 of channel 3'],
  ])('is told what is wrong with a packet (%#)', async (packet, message) => {
    expect((await overSocket([{ start, token: site.token }, packet])).at(-1).error.message).toContain(message);
  });
});

it("keeps a device on the embedded broker out of another's topics", async () => {
  const [own, other] = await Promise.all(
    ['left', 'right'].map(async (name) => {
      const { secret: token } = await client.createDevice({ name });
      return { token, ...(await createClient({ url: platform.url, token }).getMqttAccess()) };
    }),
  );
  const join = (clientId, password) =>
    connectAsync(own.url, { clientId, username: 'device', password, reconnectPeriod: 0 });
  await expect(join(own.clientId, 'sinew_made-up')).rejects.toThrow('Not authorized');
  await expect(join(other.clientId, own.token)).rejects.toThrow('Not authorized');
  const mqtt = await join(own.clientId, own.token);
  for (const topic of [`sinew/${other.clientId}/responses`, 'sinew/+/responses', '#'])
    await expect(mqtt.subscribeAsync(topic)).rejects.toThrow('Subscribe error');
  await mqtt.subscribeAsync(`sinew/${own.clientId}/responses`);
  mqtt.publish(`sinew/${own.clientId}/frames`, Buffer.from(packFrame({})));
  expect(String((await once(mqtt, 'message'))[1])).toContain('No stream is open');
  mqtt.publish(`sinew/${other.clientId}/control`, '{"end":true}');
  await once(mqtt, 'close');
});
