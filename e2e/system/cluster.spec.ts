// The commands and environment of docker-compose.yml, two replicas of each, on Postgres and S3 servers of their own.
// FAULT_SEED, such as 7 or 1-25, draws other orders and timings of the faults. With FAULT_SHORT=1 each seed draws three
// faults, and each replica is one process; that is for the fault test alone.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Random } from '@sinew/core';
import { parseAllDocuments } from 'yaml';
import { startComposeAsProcesses } from '../support/compose.js';
import { drawFaults, seedsIn } from '../support/faults.js';
import { eventually, EXPERIMENT, folderWith, lastOf, newSite, syntheticFolder } from '../support/platform.js';
import { describeWithS3 } from '../support/servers.js';
import {
  expectCleanDoctor,
  expectOriginals,
  numbersOf,
  undisturbedNumbers,
  uploadAndTrain,
  zipOf,
} from '../support/workload.js';

const SEEDS = seedsIn(process.env.FAULT_SEED ?? '1');
const IS_SHORT = Boolean(process.env.FAULT_SHORT);
const LONG_MS = 1_200_000;
const CLEAR_FAILURE = /^The (object store is|database is|[\w-]+ service cannot|job was cut off)/;
const BRIEF = { channels: 4, holdMs: 400, restMs: 300 };
const [FEW, MANY] = [3, 12].map((subjects) => ({ ...BRIEF, subjects }));
const STRUCK = IS_SHORT ? { ...BRIEF, subjects: 2, repetitions: 1 } : FEW;

describeWithS3('two replicas of every service', () => {
  let stack, expected;
  const newLab = () => newSite({ url: stack.urls[0], token: stack.firstTokens[0] });
  const jobs = (where, ...values) =>
    stack.query(`SELECT * FROM pgboss.job WHERE ${where} ORDER BY started_on`, ...values);
  const untilJobs = (count, where, ...values) =>
    eventually(async () => expect((await jobs(where, ...values)).length).toBeGreaterThanOrEqual(count), 120);
  const untilReady = () =>
    eventually(async () => {
      for (const url of stack.urls) expect((await fetch(`${url}/v2/health/ready`)).status).toBe(200);
    }, 120);

  beforeAll(async () => {
    stack = await startComposeAsProcesses({ together: IS_SHORT });
    await untilReady();
  }, LONG_MS);
  afterAll(() => stack?.stop());

  it(
    'make one first admin, and upload, train and predict live with every replica taking calls',
    async () => {
      expect(stack.firstTokens).toHaveLength(1);
      const site = await newLab();
      const [data, work] = [syntheticFolder(FEW), folderWith({ 'experiment.yaml': JSON.stringify(EXPERIMENT) })];
      const run = await site.sinew('run', join(work, 'experiment.yaml'), '--data', data, '--save-models', work);
      expect(run).toMatchObject({ code: 0, stderr: '' });
      const file = join(data, 'subject1', 'session2.csv');
      const predicted = await site.sinew('predict', join(work, '1.sinew'), file);
      expect(predicted.stdout).toMatch(/^startMs,endMs,label,confidence\n0,200,/);
      for (const transport of ['websocket', 'mqtt']) {
        const replayed = await site.sinew('replay', 'small-1', file, '--fast', '--transport', transport);
        expect(replayed).toMatchObject({ stdout: predicted.stdout });
      }

      const [{ id }] = (await site.client.listDatasets()).datasets;
      for (let call = 0; call < 3; call++) await site.client.getDataset({ dataset: id });
      for (const { metrics } of stack.replicas.ingest)
        expect(await (await fetch(metrics)).text()).toMatch(/sinew_grpc_calls_total\{method="[^"]*getDataset"/i);
    },
    LONG_MS,
  );

  it(
    'take sites in turn, finish the folds of a worker that stops, and show the queue to the autoscaler',
    async () => {
      const [large, small] = [await newLab(), await newLab()];
      const datasets = [
        await large.importFolder(syntheticFolder(MANY)),
        await small.importFolder(syntheticFolder(FEW)),
      ];
      const queue = async ({ client }, { datasetId }) =>
        (await client.createExperiment({ dataset: datasetId, spec: EXPERIMENT })).runIds[0];
      // With the feature service held still, each worker takes two folds and the rest wait.
      const signalFeature = (signal) => stack.replicas.feature.forEach(({ pid }) => process.kill(pid, signal));
      const runIds = [];
      let stopped;
      signalFeature('SIGSTOP');
      try {
        runIds.push(await queue(large, datasets[0]));
        await untilJobs(4, `name = 'fold' AND state = 'active'`);
        runIds.push(await queue(small, datasets[1]));
        await untilJobs(3, `name = 'fold' AND group_id = $1`, small.id);
        await eventually(async () =>
          expect(await stack.query(scalingQueryOf('sinew-training'))).toEqual([{ count: '15' }]),
        );
        stopped = stack.replicas.training[0].stop('SIGTERM');
        await setTimeout(1500);
      } finally {
        signalFeature('SIGCONT');
      }
      expect(await stopped).toBe(0);
      for (const [at, { client }] of [large, small].entries())
        await eventually(async () => expect((await client.getRun({ id: runIds[at] })).state).toBe('succeeded'), 120);

      const folds = await jobs(`name = 'fold' AND group_id = ANY($1)`, [large.id, small.id]);
      expect(folds.map((job) => job.retry_count)).toEqual(Array(15).fill(0));
      // By arrival alone the small site's folds would be the last three. Two that start together may swap, and
      // one that has waited behind a long job is let ahead of its turn.
      const places = folds.flatMap((job, place) => (job.group_id === small.id ? place : []));
      expect(places).toHaveLength(3);
      places.forEach((place, nth) => expect(place).toBeLessThanOrEqual(6 + 2 * nth));
      await stack.start('training', 0);
    },
    LONG_MS,
  );

  it(
    'finish an upload that is under way when its replicas are told to stop',
    async () => {
      const [site, folder] = [await newLab(), syntheticFolder(FEW)];
      const zip = await zipOf(folder);
      let stopped;
      async function* slowly() {
        yield zip.subarray(0, 100);
        await eventually(async () =>
          expect(await stack.query('SELECT FROM "Upload" WHERE "siteId" = $1', site.id)).toHaveLength(1),
        );
        stopped = Promise.all([stack.replicas.api[0], ...stack.replicas.ingest].map(({ stop }) => stop('SIGTERM')));
        await eventually(() => expect(site.client.listRuns()).rejects.toThrow('The server is stopping.'));
        await setTimeout(1500);
        yield zip.subarray(100);
      }
      const upload = await site.client.createUpload({ data: slowly() });
      expect(await stopped).toEqual([0, 0, 0]);
      await Promise.all([stack.start('api', 0), stack.start('ingest', 0), stack.start('ingest', 1)]);
      await untilReady();
      const { id } = await site.client.startImport({ uploadId: upload.id });
      await expectOriginals(site.client, (await lastOf(site.client.watchImport({ id }))).datasetId, folder);
    },
    LONG_MS,
  );

  it.each([
    [7, 'The object store is full.'],
    [8, 'The job was cut off each time'],
  ])(
    'fail an import clearly after %d retries, and keep its upload for another',
    async (retries, message) => {
      const [{ client }, folder] = [await newLab(), syntheticFolder(FEW)];
      const { id: uploadId } = await client.createUpload({ data: await zipOf(folder) });
      stack.store.set('full');
      const { id } = await client.startImport({ uploadId });
      // This spares the test the minutes that the retries take.
      const age = `UPDATE pgboss.job SET retry_count = $2, start_after = now() WHERE data ->> 'id' = $1 AND state = 'retry' RETURNING id`;
      await eventually(async () => expect(await stack.query(age, id, retries)).toHaveLength(1), 120);
      const failed = await lastOf(client.watchImport({ id })).finally(() => stack.store.set('up'));
      expect(failed).toMatchObject({
        state: 'failed',
        errorKind: 'unavailable',
        error: expect.stringContaining(message),
      });
      const again = await client.startImport({ uploadId });
      await expectOriginals(client, (await lastOf(client.watchImport({ id: again.id }))).datasetId, folder);
    },
    LONG_MS,
  );

  it.each(SEEDS)(
    'lose nothing and change no number through faults (seed %d)',
    async (seed) => {
      expected ??= await undisturbedNumbers(STRUCK);
      await untilReady();
      const labs = [await newLab(), await newLab()];
      const started = [];
      const startRound = () => {
        const lab = labs[started.length % labs.length];
        const round = uploadAndTrain({ urls: stack.urls, token: lab.token }, STRUCK, `round${started.length}`);
        started.push(round.then((made) => ({ ...made, lab })));
        return started.at(-1);
      };
      const faults = drawFaults(stack, new Random(seed), startRound, IS_SHORT);
      // A slow store keeps each job under way for long enough to be struck.
      stack.store.delayMs = 30;
      for (const { strike } of faults) await strike();
      stack.store.delayMs = 0;

      const rounds = await Promise.all(started);
      const failures = [];
      for (const lab of labs) {
        const own = rounds.filter((round) => round.lab === lab);
        expect((await lab.client.listRuns()).runs).toHaveLength(own.length);
        expect((await lab.client.listDatasets()).datasets).toHaveLength(own.length);
        for (const { folder, datasetId, runId } of own) {
          await expectOriginals(lab.client, datasetId, folder);
          const numbers = await numbersOf(lab.client, runId);
          // The faults can outlast a job's retries, or cut it off twice.
          if (numbers.state === 'failed') failures.push(numbers);
          else expect(numbers).toEqual(expected);
        }
      }
      for (const { error, models } of failures)
        expect({ error, models }).toEqual({ error: expect.stringMatching(CLEAR_FAILURE), models: [] });
      expect(failures.length).toBeLessThan(rounds.length / 2);
      await eventually(async () => expect(await jobs(`state <> 'completed'`)).toEqual([]), 120);
      const retried = await jobs(
        'retry_count > 0 AND group_id = ANY($1)',
        labs.map(({ id }) => id),
      );
      expect(retried).not.toEqual([]);
      await expectCleanDoctor([], stack.storesEnv);
      // The next seed's doctor then has no more to read than this one's.
      for (const { lab, datasetId, runId } of rounds) {
        await lab.client.deleteRun({ id: runId });
        await lab.client.deleteDataset({ id: datasetId });
      }
      const counts = `${rounds.length} uploads and runs, ${failures.length} failed, ${retried.length} jobs tried again`;
      process.stderr.write(`Seed ${seed} passed: ${faults.map(({ name }) => name).join(', ')}; ${counts}\n`);
    },
    LONG_MS,
  );
});

function scalingQueryOf(name) {
  const text = readFileSync(new URL('../../deploy/kubernetes/autoscaling.yaml', import.meta.url), 'utf8');
  const scalers = parseAllDocuments(text).map((document) => document.toJS());
  return scalers.find(({ metadata }) => metadata.name === name).spec.triggers[0].metadata.query;
}
