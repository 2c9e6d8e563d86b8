import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeWithRealData, expectClose, sharedPath } from '@sinew/core/testing';
import { Model } from '@sinew/pipeline';
import { CHECKOUT } from '../compatibility/contracts.js';
import { connectDevice } from '../support/device.js';
import { BY_SESSION, eventually, folderWith, newSite, platform, syntheticFolder } from '../support/platform.js';

const folder = syntheticFolder({ continuous: true });
const file = join(folder, 'subject1', 'session2.csv');
const quick = { type: 'mlp', hidden: [32], epochs: 20, batchSize: 16, learningRate: 0.004, schedule: 'linear' };
let site, client, sweep;

beforeAll(async () => {
  site = await newSite();
  client = site.client;
  const spec = {
    task: 'regression',
    split: BY_SESSION,
    sweep: [{ preset: 'linear-regression' }, { name: 'network', regressor: quick }],
  };
  const experiment = join(folderWith({ 'sweep.yaml': JSON.stringify(spec) }), 'sweep.yaml');
  const { stdout, stderr } = await site.sinew('run', experiment, '--data', folder, '--json');
  expect(stderr).toBe('');
  sweep = JSON.parse(stdout);
}, 240_000);

it('reports R² for each subject and target, and no accuracy', () => {
  const network = sweep.runs.find(({ name }) => name === 'network');
  expect(network).toMatchObject({ task: 'regression', preset: 'accurate-regression', historyMs: 1000 });
  expect(network.r2).toBeGreaterThan(0.8);
  expect(network.r2).toBeCloseTo((network.subjects[0].r2 + network.subjects[1].r2) / 2, 9);
  expect(network.intervals.r2.low).toBeLessThan(network.r2);
  expect(network.targets.map(({ target }) => target)).toEqual(['wrist', 'grip']);
  expect(JSON.stringify(sweep)).not.toContain('accuracy');
});

it('ranks and compares its runs, apart from those of classification', async () => {
  const other = await site.run('small');
  expect(other.scores.metrics.accuracy).toBe(other.scores.accuracy);
  const { runs } = await client.listRuns({ orderBy: '-r2' });
  expect(runs.map(({ id }) => id)).toEqual(sweep.runs.map(({ runId }) => runId));
  expect((await client.listRuns({ orderBy: '-accuracy' })).runs.map(({ id }) => id)).toEqual([other.id]);
  const { runs: ranked } = await client.compareRuns({ experimentId: sweep.experimentId, metric: 'rmse' });
  expect(ranked[0].mean).toBeLessThan(ranked[1].mean);
  await expect(client.compareRuns({ runIds: [runs[0].id, other.id] })).rejects.toThrow('has no R²');

  const { targets, windows } = await client.getRunPredictions({ id: runs[0].id });
  const rows = readFileSync(file, 'utf8').split('\n');
  const window = windows.find(({ actual }) => actual === 'fist');
  // At 1 kHz, and after the header, the line of a window's last sample is its end in milliseconds.
  expect(window.actualValues[targets.indexOf('grip')]).toBeCloseTo(Number(rows[window.endMs].split(',')[5]), 3);
});

it('replays a file to the rows of predict over every transport', async () => {
  const predicted = await site.sinew('predict', 'small-run2-1', file);
  expect(predicted.stdout).toMatch(/^startMs,endMs,wrist,grip\n0,200,[-\d.e]+,[-\d.e]+\n/);
  for (const transport of ['grpc', 'websocket', 'mqtt']) {
    const { stdout } = await site.sinew('replay', 'small-run2-1', file, '--fast', '--transport', transport);
    expect([transport, stdout]).toEqual([transport, predicted.stdout]);
  }
  const alone = join(folderWith({ 'alone.csv': readFileSync(file) }), 'alone.csv');
  expect((await site.sinew('predict', 'small-run2-1', alone)).stdout).toBe(predicted.stdout);
});

it('gives the same values over REST and the Open Inference Protocol', async () => {
  const channels = [1, 2, 3, 4].map((c) => Array.from({ length: 250 }, (_, i) => Math.sin(i * c) / 8));
  const rest = await client.predict({
    model: 'small-run2-1',
    sampleRateHz: 1000,
    channels: channels.map((samples) => ({ samples })),
  });
  const response = await fetch(`${platform.url}/v2/models/small-run2-1/infer`, {
    method: 'POST',
    headers: { authorization: `Bearer ${site.token}`, 'content-type': 'application/json' },
    body: JSON.stringify({ inputs: [{ name: 'signal', datatype: 'FP32', shape: [4, 250], data: channels.flat() }] }),
  });
  expect((await response.json()).outputs.slice(0, 2)).toMatchObject([
    { name: 'values', shape: [2, 2], data: rest.predictions.flatMap(({ values }) => values) },
    { name: 'targets', data: rest.targets },
  ]);
});

it('commands positions within their limits, and rest when the signal stops', async () => {
  const actions = { timeoutMs: 2000, continuous: { limits: { grip: { max: 40 } } } };
  const device = await connectDevice(site.token, { model: 'small-run2-1', actions }).opened();
  device.gesture = 'fist';
  device.keepSending();
  await eventually(() => expect(device.all('command').at(-1).pose.grip).toBeGreaterThan(39));
  device.stopSending();
  await eventually(() =>
    expect(device.all('command').at(-1)).toMatchObject({ reason: 'signal-stopped', pose: { wrist: 0, grip: 0 } }),
  );
  expect(Math.max(...device.all('command').map(({ pose }) => pose.grip))).toBeLessThanOrEqual(40);
  await device.end();
});

it('calibrates a simulated arm by moving cues, and then follows its effort', async () => {
  const device = 'arm';
  await client.createDevice({ name: device });
  await client.simulate({ device });
  try {
    const plan =
      '--axes wrist=flexion/extension --repetitions 2 --hold-ms 2000 --rest-ms 500 --preset linear-regression';
    const { stdout } = await site.sinew('calibrate', device, ...plan.split(' '));
    expect(Number(/^arm now runs arm@1: ([\d.]+) R²/.exec(stdout)?.[1])).toBeGreaterThan(0.8);
    await client.simulate({ device, gesture: 'extension', effort: 0.5 });
    const positions = [];
    for await (const { command } of client.watchDevice({ device })) {
      if (command?.gesture && positions.push(command.pose.wrist) === 15) break;
    }
    expect(positions.at(-1)).toBeLessThan(-0.2);
    expect(positions.at(-1)).toBeGreaterThan(-0.75);
    await expect(client.tryOut({ device })).rejects.toThrow('predicts continuous values');
  } finally {
    await client.stopSimulation({ device });
  }
}, 240_000);

it('predicts the values that each release stored beside its regression models', async () => {
  for (const path of globSync(join(CHECKOUT, 'e2e/compatibility/fixtures/*/models.json'))) {
    const { signal, predictions } = JSON.parse(readFileSync(path, 'utf8'));
    for (const [name, rows] of Object.entries(predictions)) {
      const model = await Model.fromBytes(readFileSync(join(dirname(path), 'models', `${name}.sinew`)), name);
      const now = model.predict(signal.map((channel) => Float32Array.from(channel)));
      expectClose(
        now.flatMap(({ values = [] }) => [...values]),
        rows.flatMap((row) => row.slice(2)),
        { absolute: 1e-4 },
      );
    }
  }
});

describeWithRealData('regression on real recordings', () => {
  // The expected figure is from an independent NumPy implementation.
  it("gives least squares' R² for the glove of NinaPro DB1", async () => {
    const data = [
      '--data',
      sharedPath('data', 'ninapro-db1.zip'),
      '--manifest',
      sharedPath('data', 'ninapro-db1-glove.yaml'),
    ];
    const experiment = sharedPath('experiments', 'ninapro-db1-glove.yaml');
    const { stdout } = await site.sinew('run', experiment, ...data, '--preset', 'linear-regression', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ testWindows: 9547, r2: expect.closeTo(0.403, 2) });
  });
});
