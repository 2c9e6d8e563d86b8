import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { ApiError, createClient } from '@sinew/client';
import { sha256 } from '@sinew/core';
import { listFolder, packZip } from '@sinew/formats';
import { EXPERIMENT, lastOf, newSite, sinew, syntheticFolder } from './platform.js';

export const zipOf = (folder) => buffer(packZip(listFolder(folder)));

/** All of a run that must not depend on where or how often its jobs ran. */
export async function numbersOf(client, runId) {
  const { state, error, scores, progress } = await client.getRun({ id: runId });
  const { results } = await client.listResults({ runId });
  const { models } = await client.listModels({ runId });
  return {
    state,
    error,
    scores,
    progress,
    results: results.map(({ subject, scores, confusion }) => ({ subject, scores, confusion })),
    models: models.map(({ subject, sha256 }) => `${subject} ${sha256}`).sort(),
  };
}

/** From the tests' own platform, which nothing disturbs: one process, the embedded database and the folder store. */
export async function undisturbedNumbers(simulation) {
  const site = await newSite();
  const { id } = await site.run((await site.importFolder(syntheticFolder(simulation))).datasetId);
  const numbers = await numbersOf(site.client, id);
  expect(numbers.models).toHaveLength(simulation.subjects);
  return numbers;
}

export async function expectOriginals(client, datasetId, folder) {
  const { recordings } = await client.listRecordings({ datasetId });
  expect(recordings).toHaveLength(listFolder(folder).length - 1);
  for (const { id, path } of recordings) {
    const stored = await (await client.downloadOriginal({ id })).bytes();
    expect([path, sha256(stored)]).toEqual([path, sha256(readFileSync(join(folder, path)))]);
  }
}

export async function expectCleanDoctor(args, env = {}) {
  const { code, stdout, stderr } = await sinew(['doctor', '--json', ...args], env);
  expect({ code, stderr, problems: JSON.parse(stdout).problems }).toEqual({ code: 0, stderr: '', problems: [] });
  expect(JSON.parse(stdout).checkedObjects).toBeGreaterThan(0);
}

/** Uploads a data set and trains on it. It asks again, at the next URL, only when told `unavailable`. */
export async function uploadAndTrain({ urls, token }, simulation, name) {
  let turn = 0;
  const persist = async (request) => {
    while (true) {
      try {
        return await request(createClient({ url: urls[turn % urls.length], token }));
      } catch (error) {
        if (error.kind !== 'unavailable') throw error;
        turn++;
        await setTimeout(200);
      }
    }
  };
  // A new name makes a new data set, so nothing comes from a cache.
  const folder = syntheticFolder(simulation, name);
  const data = await zipOf(folder);
  const upload = await persist((client) => client.createUpload({ data }));
  const { state, error, datasetId } = await persist(async (client) => {
    const ended = await lastOf(client.watchImport({ id: (await client.startImport({ uploadId: upload.id })).id }));
    if (ended.errorKind === 'unavailable') throw new ApiError(ended.errorKind, ended.error);
    return ended;
  });
  expect({ state, error }).toEqual({ state: 'succeeded', error: '' });
  // An answer may be lost after the experiment was made.
  const { runIds } = await persist(
    async (client) =>
      (await client.listExperiments({ datasetId })).experiments[0] ??
      client.createExperiment({ dataset: datasetId, spec: EXPERIMENT }),
  );
  await persist((client) => lastOf(client.watchRun({ id: runIds[0] })));
  return { folder, datasetId, runId: runIds[0] };
}
