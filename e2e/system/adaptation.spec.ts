import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@sinew/client';
import { Random } from '@sinew/core';
import { describeWithRealData, sharedPath } from '@sinew/core/testing';
import { loadDataset } from '@sinew/formats';
import { resolveExperiment, runExperiment } from '@sinew/pipeline';
import { folderWith, sinew } from '../support/platform.js';
import { serve } from '../support/serve.js';

/** Each day takes a restart, so the ten days of the docs' figure are asked for with WEAR_DAYS=10. */
const DAYS = Array.from({ length: Number(process.env.WEAR_DAYS ?? 4) }, (_, at) => at + 2);
const TRIAL_MS = 1500;
const run = (recordings, split) =>
  runExperiment(
    resolveExperiment({ preset: 'adaptive', window: { lengthMs: 250, stepMs: 125 }, split }, 'test'),
    recordings,
  );

describeWithRealData('days of wear on a device', () => {
  let server;
  afterAll(() => server?.stop());

  it('come within 3 points of the offline figure, across restarts and a restored backup', async () => {
    const all = (await loadDataset(sharedPath('data', 'month.zip'))).recordings;
    const recordings = all.filter(({ subject, session }) => subject === '1' && Number(session) <= DAYS.at(-1));
    const offline = await run(recordings, {
      train: { session: 1 },
      forward: { by: 'session', adapt: { repetition: [1, 2] } },
    });
    const [{ model }] = (await run(recordings, { train: { session: 1 }, test: { session: 2 } })).models;

    let dataDir = folderWith();
    const start = () => serve(['--port', '0', '--data-dir', dataDir]);
    server = await start();
    const { token } = server;
    const client = () => createClient({ url: server.url, token });
    await client().uploadModel({ name: 'day-1', data: model.toBytes() });
    await client().createDevice({ name: 'band', model: 'day-1' });

    /** Streams some trials end to end, and tells for each window that lies within one whether it was named rightly. */
    async function replay(day, repetitions) {
      const own = recordings.filter(
        ({ session, labels }) => Number(session) === day && repetitions.includes(labels[0].repetition),
      );
      const trials = new Random(day).shuffle(own);
      const file = join(folderWith(), 'trials.csv');
      const lines = trials.flatMap(({ samples }) =>
        Array.from(samples[0], (_, at) => samples.map((channel) => channel[at]).join()),
      );
      writeFileSync(file, lines.join('\n'));
      const options = ['--device', 'band', '--adapt', '--fast', '--frame-samples', '100'];
      const { code, stdout, stderr } = await sinew(['replay', 'day-1', file, ...options], {
        SINEW_SERVER: server.url,
        SINEW_TOKEN: token,
      });
      expect([code, stderr]).toEqual([0, expect.anything()]);
      const rows = stdout
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(','));
      return rows.flatMap(([startMs, endMs, label]) => {
        const trial = Math.floor(startMs / TRIAL_MS);
        return endMs <= (trial + 1) * TRIAL_MS ? label === trials[trial].labels[0].label : [];
      });
    }

    const outcomes = [];
    for (const day of DAYS) {
      await replay(day, ['1', '2']);
      outcomes.push(...(await replay(day, ['3', '4'])));
      await server.stop();
      if (day === DAYS.at(-2)) {
        const backup = join(folderWith(), 'backup');
        expect(await sinew(['backup', backup, '--data-dir', dataDir])).toMatchObject({ code: 0 });
        dataDir = folderWith();
        expect(await sinew(['restore', backup, '--data-dir', dataDir])).toMatchObject({ code: 0 });
      }
      server = await start();
    }
    const accuracy = outcomes.filter(Boolean).length / outcomes.length;
    const { versions } = await client().listAdaptations({ device: 'band' });
    expect(outcomes).toHaveLength(offline.testWindows);
    expect(accuracy).toBeGreaterThan(offline.accuracy - 0.03);
    expect(versions.length).toBeGreaterThan(DAYS.length / 2);
    expect(versions[0].sizeBytes).toBeLessThan(1.01 * versions.at(-1).sizeBytes);
  }, 900_000);
});
