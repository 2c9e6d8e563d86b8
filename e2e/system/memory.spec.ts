// A server of its own, with `prlimit` holding it and each of its children to 2 GB.
import { setTimeout } from 'node:timers/promises';
import { connectDevice } from '../support/device.js';
import { BY_SESSION, folderWith, newSite, syntheticFolder } from '../support/platform.js';
import { findProgram, itWith } from '../support/programs.js';
import { serve } from '../support/serve.js';

const HUGE = { preset: 'cnn', window: { lengthMs: 500, stepMs: 1 }, split: BY_SESSION };
let server;

afterEach(() => server?.stop());

async function startBesideAStream(env, launcher) {
  server = await serve(['--port', '0', '--data-dir', folderWith()], env, launcher);
  const site = await newSite(server);
  await site.run((await site.importFolder(syntheticFolder({ subjects: 1 }))).datasetId);
  // About 14 MB of CSV.
  const large = syntheticFolder({ subjects: 1, channels: 8, holdMs: 5000, restMs: 3000, repetitions: 4 }, 'large');
  const { datasetId } = await site.importFolder(large);
  const device = await connectDevice(site.token, { model: 'small-1' }, server).opened();
  return { site, datasetId, device: device.keepSending() };
}

/** Every frame was answered, and every window of 200 ms, each 50 ms after the last, was predicted. */
async function expectNothingMissed(device) {
  await setTimeout(500);
  device.stopSending();
  expect(await device.end()).toBeUndefined();
  const windows = Math.floor((25 * device.sequence - 200) / 50) + 1;
  expect(device.all('predictions').map(({ startMs }) => startMs)).toEqual(
    Array.from({ length: windows }, (_, index) => 50 * index),
  );
}

itWith(
  'prlimit',
  'refuses a run that cannot fit under a cap, with a step at which it then runs',
  async () => {
    const { site, datasetId, device } = await startBesideAStream({}, [findProgram('prlimit'), '--data=2000000000']);
    const startMs = performance.now();
    const refusal = await site.run(datasetId, HUGE).catch((error) => error);
    process.stderr.write(`Refused in ${Math.round(performance.now() - startMs)} ms: ${refusal.message}\n`);
    expect(refusal).toMatchObject({
      kind: 'invalid',
      message: expect.stringMatching(/^window.stepMs: the run would need about .* GB .* allows 1.33 GB/),
    });
    expect((await site.client.listRuns({ datasetId })).runs).toEqual([]);

    const stepMs = Number(/Set window.stepMs to (\d+)/.exec(refusal.message)[1]);
    const fitting = { ...HUGE, window: { ...HUGE.window, stepMs }, classifier: { type: 'cnn', steps: 2, filters: 2 } };
    expect(await site.run(datasetId, fitting)).toMatchObject({ state: 'succeeded', error: '' });
    await expectNothingMissed(device);
  },
  600_000,
);

it('fails alone a run that outgrows its estimate', async () => {
  const { site, datasetId, device } = await startBesideAStream({ SINEW_WORK_MEMORY: '400MB' });
  // Its table is small, but the covariance of 16,000 columns takes 2 GB.
  const greedy = { ...HUGE, window: { lengthMs: 2000, stepMs: 2000 }, classifier: 'lda' };
  expect(await site.run(datasetId, greedy)).toMatchObject({
    state: 'failed',
    errorKind: 'exhausted',
    error: expect.stringContaining('more memory than the 400 MB'),
  });
  expect(await site.run('small')).toMatchObject({ state: 'succeeded' });
  await expectNothingMissed(device);
}, 600_000);
