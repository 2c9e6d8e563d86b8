import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createClient } from '@sinew/client';
import { sha256 } from '@sinew/core';
import { listFolder, packZip } from '@sinew/formats';
import { openStore } from '@sinew/platform/storage';
import pg from 'pg';
import { EXPERIMENT, eventually, folderWith, lastOf, newSite, sinew, syntheticFolder } from '../support/platform.js';
import { serve } from '../support/serve.js';
import { describeWithS3, startDatabase, startS3 } from '../support/servers.js';

const [dataDir, backup] = [folderWith(), join(folderWith(), 'backup')];
const objectAt = (key) => join(dataDir, 'objects', key);
let server, site, partner, datasetId, run, upload, liveTest, busyRun, before;

async function doctor(args = ['--data-dir', dataDir], env = {}) {
  const { code, stdout } = await sinew(['doctor', '--json', ...args], env);
  return { code, ...JSON.parse(stdout) };
}

function flipByte(path) {
  const bytes = readFileSync(path);
  bytes[bytes.length - 1] ^= 1;
  writeFileSync(path, bytes);
}

/** What the two sites can read of the platform at `url`. */
async function viewAt(url) {
  const [own, other] = [site, partner].map(({ token }) => createClient({ url, token }));
  const { recordings } = await own.listRecordings({ datasetId });
  const hashOf = async (download) => sha256(await (await download).bytes());
  return {
    recordings,
    shared: await other.listDatasets(),
    tokens: await own.listTokens(),
    run: await own.getRun({ id: run.id }),
    results: await own.listResults({ runId: run.id }),
    predictions: await own.getRunPredictions({ id: run.id }),
    models: await own.listModels({ runId: run.id }),
    erasures: await own.listErasures(),
    liveTest: await own.getLiveTest({ id: liveTest.id }),
    audit: await own.listAuditEvents({ changes: true }),
    mqtt: (await own.getMqttAccess()).clientId,
    files: [
      await hashOf(own.downloadOriginal({ id: recordings[0].id })),
      await hashOf(own.exportRecording({ id: recordings[0].id, format: 'csv' })),
      await hashOf(own.downloadModel({ model: 'small-1@live' })),
      await hashOf(own.exportLiveTestSignal({ id: liveTest.id })),
    ],
  };
}

async function storeLiveTest({ client }) {
  const device = (await client.createDevice({ name: 'arm', model: 'small-1@live' })).device.id;
  await client.simulate({ device });
  const { id } = await eventually(() => client.startLiveTest({ device, kind: 'motion', participant: 'P1' }));
  await Array.fromAsync(client.watchDevice({ device, durationMs: 200 }));
  const test = await client.finishLiveTest({ device, id, trials: [{ gesture: 'fist', timesMs: [0] }] });
  await client.stopSimulation({ device });
  return test;
}

beforeAll(async () => {
  // In another zone than the database that it is restored to.
  server = await serve(['--port', '0', '--data-dir', dataDir], { TZ: 'Asia/Tokyo' });
  [site, partner] = [await newSite(server), await newSite(server)];
  ({ datasetId } = await site.importFolder(syntheticFolder({ subjects: 3 })));
  await site.client.eraseSubject({ dataset: datasetId, subject: '3' });
  run = await site.run(datasetId);
  await site.client.getQuality({ recordingId: (await site.client.listRecordings({ datasetId })).recordings[0].id });
  await site.client.setAlias({ model: 'small-1', alias: 'live' });
  liveTest = await storeLiveTest(site);
  await site.client.createShare({ site: partner.name, dataset: datasetId });
  await site.client.createToken({ name: 'a "\\ \u2028 é', role: 'viewer', expiresAt: '2100-01-01T00:00:00.123Z' });
  upload = await site.client.createUpload({ data: packZip(listFolder(syntheticFolder({ subjects: 1 }, 'waiting'))) });
  const spec = { ...EXPERIMENT, split: { kFold: { by: 'repetition', folds: 3, repeats: 100 }, per: 'subject' } };
  [busyRun] = (await site.client.createExperiment({ dataset: datasetId, name: 'busy', spec })).runIds;
  before = await viewAt(server.url);
});

afterAll(() => server?.stop());

it('backs up a platform that is at work, without its signing key or its caches', async () => {
  expect(await sinew(['backup', backup, '--data-dir', dataDir])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Saved \d+ rows/),
  });
  expect((await site.client.cancelRun({ id: busyRun })).state).toBe('cancelled');
  expect(readFileSync(join(backup, 'tables', 'Secret.jsonl'), 'utf8')).not.toContain('delegation');
  expect(readdirSync(backup, { recursive: true }).join()).not.toContain('features');
  expect(await sinew(['backup', backup, '--data-dir', dataDir])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is not empty'),
  });
});

describeWithS3('onto Postgres and S3', () => {
  it('restores all that could be read, and goes on from there', async () => {
    await using closers = new AsyncDisposableStack();
    const [database, s3] = (await Promise.all([startDatabase(), startS3()])).map((each) =>
      closers.adopt(each, ({ stop }) => stop()),
    );
    const [env, place] = [{ ...database.env, ...s3.env }, ['--data-dir', join(folderWith(), 'unused')]];
    expect(await sinew(['restore', backup, ...place], env)).toMatchObject({ code: 0, stderr: '' });
    // As if a crash had come between an erasure's rows and its objects. The next start must remove it.
    const forgotten = `sites/${site.id}/datasets/${datasetId}/recordings/5/signal.zarr/zarr.json`;
    await (await openStore(s3.settings)).put(forgotten, Buffer.from('{}'));
    const restored = closers.adopt(await serve(['--port', '0', ...place], env), ({ stop }) => stop());
    expect(restored.token).toBeUndefined();
    expect(await viewAt(restored.url)).toEqual(before);

    const client = createClient({ url: restored.url, token: site.token });
    expect(await client.getRun({ id: busyRun })).toMatchObject({
      state: 'failed',
      error: expect.stringContaining('Start it again'),
    });
    const [id] = (await client.repeatRun({ id: run.id })).runIds;
    expect((await lastOf(client.watchRun({ id }))).scores).toEqual(run.scores);
    expect(
      (await lastOf(client.watchImport({ id: (await client.startImport({ uploadId: upload.id })).id }))).state,
    ).toBe('succeeded');
    expect(await doctor(place, env)).toMatchObject({ code: 0, problems: [], leftovers: [] });
    expect(existsSync(place[1])).toBe(false);
  });
});

it('restores nothing over a platform, or from a damaged backup', async () => {
  const [copy, target] = [folderWith(), join(folderWith(), 'new')];
  cpSync(backup, copy, { recursive: true });
  flipByte(join(copy, 'objects', before.models.models[0].storageKey));
  expect(await sinew(['restore', copy, '--data-dir', target])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('.sinew: is damaged'),
  });
  expect(existsSync(target)).toBe(false);
  const env = { DATABASE_URL: readFileSync(join(dataDir, 'database-url'), 'utf8').trim() };
  expect(await sinew(['restore', backup, '--data-dir', target], env)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('holds a platform already'),
  });
});

it('gives a site that has lost its tokens a new one, and says so in its audit log', async () => {
  const token = (await sinew(['recover', partner.name, '--data-dir', dataDir])).stdout.trim();
  const { events } = await createClient({ url: server.url, token }).listAuditEvents({ changes: true });
  expect(events).toMatchObject([{ action: 'createToken', tokenName: 'sinew recover' }]);
});

it('finds each kind of harm on a stopped platform, and tidies only what is of no use', async () => {
  const database = new pg.Client(readFileSync(join(dataDir, 'database-url'), 'utf8').trim());
  await database.connect();
  await database.query(`INSERT INTO "Import" (id, "siteId", "uploadId", "fileName") VALUES ('lost', $1, 'none', '')`, [
    site.id,
  ]);
  await database.end();
  await server.stop();
  const [first, second] = before.recordings;
  const originals = `sites/${site.id}/datasets/${datasetId}/originals`;
  const cache = `${first.storageKey}/features/${readdirSync(objectAt(`${first.storageKey}/features`))[0]}`;
  const [report, model] = [`sites/${site.id}/runs/${run.id}/report`, before.models.models[0].storageKey];
  const tested = `sites/${site.id}/live-tests/${liveTest.id}`;
  for (const key of [`${originals}/${first.sha256}`, `${second.storageKey}/signal.zarr/0/c.0.0`, report, tested, cache])
    flipByte(objectAt(key));
  rmSync(objectAt(model));
  const [stray, foreign] = [`sites/${site.id}/runs/gone/0.sinew`, 'sites/unknown/runs/a/0.sinew'];
  for (const key of [stray, foreign]) {
    mkdirSync(dirname(objectAt(key)), { recursive: true });
    writeFileSync(objectAt(key), '');
  }

  const lasting = [
    `damaged ${originals}/${first.sha256}`,
    `damaged ${second.storageKey}/signal.zarr`,
    `damaged ${report}`,
    `damaged ${tested}`,
    `missing ${model}`,
    'stuck ',
  ];
  const problemsOf = ({ problems }) => problems.map(({ kind, key }) => `${kind} ${key}`).sort();
  const found = await doctor();
  expect(found).toMatchObject({ code: 1, clean: false, leftovers: expect.arrayContaining([stray, foreign]) });
  expect(problemsOf(found)).toEqual([...lasting, `stale ${cache}`].sort());
  const tidied = await doctor(['--data-dir', dataDir, '--tidy']);
  expect([problemsOf(tidied), tidied.leftovers]).toEqual([lasting.sort(), [foreign]]);
  expect([stray, cache, foreign, report].map((key) => existsSync(objectAt(key)))).toEqual([false, false, true, true]);

  const { code, stdout } = await sinew(['backup', join(folderWith(), 'harmed'), '--data-dir', dataDir]);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/^Saved [^]*missing +\S+: model small-\d@1/)]);
});
