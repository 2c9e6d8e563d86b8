// Kills one side of an upload midway, and runs the same command again.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { globSync, readFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { eventually, folderWith, newSite, sinew } from '../support/platform.js';
import { cleanEnv, freePortBlock, serve, SINEW } from '../support/serve.js';

const [FILES, FILE_BYTES, PASSED_BYTES] = [4, 6e6, 10e6];
const MANIFEST =
  'name: noise\nfiles: "{label}.bin"\nsampleRateHz: 1000\nformat: { type: raw, sampleType: int16le, channels: 4 }';
const files = Array.from({ length: FILES }, (_, at) => [`${at}.bin`, randomBytes(FILE_BYTES)]);
const folder = folderWith({ 'dataset.yaml': MANIFEST, ...Object.fromEntries(files) });
const [dataDir, temporary] = [folderWith(), folderWith()];
let api, ingest, start;

beforeAll(async () => {
  const port = String(await freePortBlock());
  start = (app: string) => serve([app, '--port', port, '--data-dir', dataDir], { TMPDIR: temporary });
  api = await start('api');
  ingest = await start('ingest');
});

afterAll(async () => {
  await ingest?.stop();
  await api?.stop();
});

const found = (site, pattern: string) => globSync(pattern, { cwd: join(dataDir, 'objects/sites', site.id) });

/** Starts the command behind a relay that passes only the first bytes, and waits until a part of them is stored. */
async function stalledUpload(site, sent = folder) {
  let passed = 0;
  const relay = createServer((near) => {
    const far = connect(Number(new URL(api.url).port), '127.0.0.1');
    far.pipe(near);
    near.on('data', (bytes) => (passed += bytes.length) < PASSED_BYTES && far.write(bytes));
    near.on('close', () => far.destroy());
    for (const socket of [near, far]) socket.on('error', () => near.destroy());
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  const env = cleanEnv({
    SINEW_SERVER: `http://127.0.0.1:${(relay.address() as AddressInfo).port}`,
    SINEW_TOKEN: site.token,
  });
  const client = spawn(process.execPath, [SINEW, 'upload', sent], { env, stdio: 'ignore' });
  client.once('exit', () => relay.close());
  await eventually(() => expect(found(site, 'uploads/*/*').length).toBeGreaterThan(0), 60);
  return client;
}

async function restartIngest(site) {
  await ingest.stop('SIGKILL');
  ingest = await start('ingest');
  await eventually(() => site.client.listDatasets());
}

/** Runs the command again, and gives what it told. */
async function expectOneWholeCopy(site): Promise<string> {
  const { code, stderr } = await site.sinew('upload', folder);
  expect([code, stderr]).toEqual([0, expect.any(String)]);
  const { datasets } = await site.client.listDatasets();
  const { recordings } = await site.client.listRecordings({ datasetId: datasets[0].id });
  expect([datasets.length, recordings.map(({ sampleCount }) => sampleCount)]).toEqual([
    1,
    Array(FILES).fill(FILE_BYTES / 8),
  ]);
  for (const { id, path } of recordings) {
    expect(readFileSync(join(folder, path)).equals(await (await site.client.downloadOriginal({ id })).bytes())).toBe(
      true,
    );
  }
  await eventually(() => {
    expect([found(site, 'datasets/*').length, found(site, 'uploads/*/*')]).toEqual([1, []]);
    expect(globSync('sinew-import-*', { cwd: temporary })).toEqual([]);
  });
  return stderr;
}

it('resumes after the client is killed', async () => {
  const site = await newSite(api);
  (await stalledUpload(site)).kill('SIGKILL');
  expect(await expectOneWholeCopy(site)).toMatch(/Resuming the upload at (9|10) of 25 MB/);
});

it('resumes after ingest is killed while it receives', async () => {
  const site = await newSite(api);
  const client = await stalledUpload(site);
  await restartIngest(site);
  client.kill('SIGKILL');
  await expectOneWholeCopy(site);
});

it('ends the import after ingest is killed while it reads the files', async () => {
  const site = await newSite(api);
  const first = sinew(['upload', folder], { SINEW_SERVER: api.url, SINEW_TOKEN: site.token });
  await eventually(() => expect(globSync('sinew-import-*', { cwd: temporary })).toHaveLength(1), 60);
  await restartIngest(site);
  expect((await site.client.listDatasets()).datasets).toEqual([]);
  await expectOneWholeCopy(site);
  await first;
});

// MANY_FILES=20000 tries a larger folder.
it(
  'resumes a folder of thousands of files after each side is killed',
  async () => {
    const count = Number(process.env.MANY_FILES ?? 2000);
    const size = 8 * Math.ceil(12e6 / 8 / count);
    const small = Array.from({ length: count }, (_, at) => [
      `a_movement_with_a_long_name_${at}.bin`,
      randomBytes(size),
    ]);
    const many = folderWith({
      'dataset.yaml': MANIFEST.replace('{label}', '{*}_{repetition}'),
      ...Object.fromEntries(small),
    });
    const site = await newSite(api);
    (await stalledUpload(site, many)).kill('SIGKILL');
    const resumed = site.sinew('upload', many);
    await eventually(() => expect(found(site, 'datasets/*/recordings/0')).toHaveLength(1), 120);
    await restartIngest(site);
    expect(await resumed).toMatchObject({ code: 0, stderr: expect.stringContaining('Resuming the upload') });
    expect((await site.client.listDatasets()).datasets).toMatchObject([{ recordingCount: count }]);
    expect(await sinew(['doctor', '--data-dir', dataDir])).toMatchObject({ code: 0 });
  },
  180 * Number(process.env.MANY_FILES ?? 2000),
);
