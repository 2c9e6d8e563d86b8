import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeFrame } from '@sinew/devices';
import { SimulatedArm } from '@sinew/signal';
import { connectDevice } from '../support/device.js';
import { eventually, folderWith, newSite, syntheticFolder } from '../support/platform.js';

const folder = syntheticFolder({ subjects: 1 });
const SPLIT = { train: { session: 1 }, test: { session: 2 } };
const hum = Array.from({ length: 2000 }, (_, i) => Math.sin(i) + Math.sin(2.3 * i));
let site, datasetId;

beforeAll(async () => {
  // The second session gets mains on its third channel.
  const path = join(folder, 'subject1', 'session2.csv');
  const [head, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const at = head.findIndex((name) => name.startsWith('emg3'));
  const spoiled = rows.map((row, i) => row.with(at, Number(row[at]) + 0.2 * Math.sin((2 * Math.PI * 50 * i) / 1000)));
  writeFileSync(path, [head, ...spoiled].join('\n'));
  site = await newSite();
  ({ datasetId } = await site.importFolder(folder));
});

it("reports an uploaded recording's channels, alike through the API, the server and the lone file", async () => {
  const [{ id }] = (await site.client.listRecordings({ datasetId, session: '2' })).recordings;
  const { channels } = await site.client.getQuality({ recordingId: id });
  expect(channels.map(({ isClean }) => isClean)).toEqual([true, true, false, true]);
  expect(channels[2].summary).toMatch(/^channel 3: 50 Hz mains.* dB above rest; check the electrode's contact$/);
  expect((await site.sinew('quality', '--dataset', 'small')).stdout).toBe(
    `subject1/session2.csv\n  ${channels[2].summary}\nNo fault was found in 1 of 2 recordings.\n`,
  );
  expect((await site.sinew('quality', join(folder, 'subject1', 'session2.csv'))).stdout).toContain(
    'channel 3: 50 Hz mains',
  );
});

it('keeps its accuracy under the guard where a noise file ruins it without, and tells a stream of a dead channel', async () => {
  const contaminate = {
    kinds: ['white'],
    snrDb: -35,
    channels: [3],
    recordings: { white: { file: 'noise.csv', sampleRateHz: 1000 } },
  };
  const files = folderWith({ 'run.yaml': JSON.stringify({ split: SPLIT, contaminate }), 'noise.csv': hum.join('\n') });
  const accuracyOf = async (preset) => {
    const { stdout, stderr } = await site.sinew(
      'run',
      join(files, 'run.yaml'),
      '--dataset',
      'small',
      '--preset',
      preset,
      '--name',
      preset,
      '--json',
    );
    expect(stderr).toBe('');
    return JSON.parse(stdout).accuracy;
  };
  const [guarded, plain] = await Promise.all([accuracyOf('guarded'), accuracyOf('hudgins-lda')]);
  expect(plain).toBeLessThan(0.7);
  expect(guarded).toBeGreaterThan(0.9);

  const [device, arm] = [
    await connectDevice(site.token, { model: 'guarded' }).opened(),
    new SimulatedArm({ channels: 4 }),
  ];
  for (let sequence = 0; sequence < 30; sequence++) {
    device.send({ sequence, samples: encodeFrame(arm.next('fist', 25).with(1, new Float32Array(25))) });
  }
  await eventually(() => expect(device.all('predictions').at(-1)?.endMs).toBe(750));
  await device.end();
  const { label, channels } = device.all('predictions').at(-1);
  expect([label, channels.map(({ used }) => used), channels[1].state]).toEqual([
    'fist',
    [true, false, true, true],
    'dead',
  ]);
  expect(device.all('quality').at(-3)).toMatchObject({ state: 'dead', used: false });

  const args = ['guarded', join(folder, 'subject1', 'session2.csv')];
  expect((await site.sinew('replay', ...args, '--fast', '--frame-samples', '37')).stdout).toBe(
    (await site.sinew('predict', ...args)).stdout,
  );
});

it('names the place of a noise file that cannot be used', async () => {
  const contaminate = { kinds: ['ecg'], recordings: { ecg: { file: 'noise.csv' } } };
  const files = folderWith({ 'run.yaml': JSON.stringify({ split: SPLIT, contaminate }), 'noise.csv': hum.join('\n') });
  const { code, stderr } = await site.sinew('run', join(files, 'run.yaml'), '--dataset', 'small');
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining('contaminate.recordings.ecg: noise.csv states no sampling rate'),
  ]);
});
