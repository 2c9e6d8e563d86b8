import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startPostgres } from '@sinew/platform/embedded';
import { eventually, EXPERIMENT, folderWith, lastOf, newSite, sinew, syntheticFolder } from '../support/platform.js';
import { ORDINARY_USER } from '../support/programs.js';
import { freePortBlock, serve } from '../support/serve.js';
import { mountSmallDisk } from '../support/small-disk.js';
import { expectCleanDoctor, expectOriginals, numbersOf, undisturbedNumbers, zipOf } from '../support/workload.js';

const SIMULATION = { subjects: 6, holdMs: 400, restMs: 300 };

describe('the embedded default', () => {
  const dataDir = folderWith();
  mkdirSync(join(dataDir, 'objects'));
  const disk = mountSmallDisk(join(dataDir, 'objects'), 32);
  let args, server, site;

  beforeAll(async () => {
    args = ['--port', String(await freePortBlock()), '--data-dir', dataDir];
    site = await newSite((server = await serve(args)));
  });
  afterAll(async () => {
    await server?.stop();
    disk?.unmount();
  });

  it('refuses a second server on its data directory, and goes on', async () => {
    const second = await sinew(['serve', '--port', '0', '--data-dir', dataDir]);
    expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('another Sinew is serving') });
    expect((await site.client.listDatasets()).datasets).toEqual([]);
  });

  it('starts again after SIGKILL with no manual step, and ends the run that was under way', async () => {
    const [{ client }, folder, expected] = [site, syntheticFolder(SIMULATION), await undisturbedNumbers(SIMULATION)];
    const { datasetId } = await site.importFolder(folder);
    const waiting = syntheticFolder(SIMULATION, 'waiting');
    const { id: uploadId } = await client.createUpload({ data: await zipOf(waiting) });
    const [id] = (await client.createExperiment({ dataset: datasetId, spec: EXPERIMENT })).runIds;
    for await (const { state } of client.watchRun({ id })) if (state !== 'queued') break;
    // The database too, as a power cut or a container's end would have it.
    process.kill(postmasterOf(dataDir), 'SIGKILL');
    await server.stop('SIGKILL');

    server = await serve(args);
    await lastOf(client.watchRun({ id }));
    expect(await numbersOf(client, id)).toEqual(expected);
    await expectOriginals(client, datasetId, folder);
    const started = await client.startImport({ uploadId });
    await expectOriginals(client, (await lastOf(client.watchImport({ id: started.id }))).datasetId, waiting);
  }, 400_000);

  it('starts its database again when that alone is killed', async () => {
    const [before, killed] = [await site.client.listDatasets(), postmasterOf(dataDir)];
    process.kill(killed, 'SIGKILL');
    await eventually(async () => {
      expect(postmasterOf(dataDir)).not.toBe(killed);
      expect(await site.client.listDatasets()).toEqual(before);
    }, 60);
  });

  const where = disk ? '' : ' (needs the right to mount a tmpfs)';
  (disk ? it : it.skip)(
    `refuses uploads while its disk is full, and then ends the import that had to wait${where}`,
    async () => {
      const [{ client }, folder] = [site, syntheticFolder(SIMULATION, 'late')];
      const data = await zipOf(folder);
      const { id: uploadId } = await client.createUpload({ data });
      disk.fill();
      await expect(client.createUpload({ data })).rejects.toMatchObject({
        kind: 'unavailable',
        message: 'The object store is full. Make room in it, and try again.',
      });
      const { id } = await client.startImport({ uploadId });
      await eventually(() => expect(server.output.stderr).toContain('tried again: The object store is full'), 60);
      disk.free();
      await expectOriginals(client, (await lastOf(client.watchImport({ id }))).datasetId, folder);
    },
  );

  it('has nothing for the doctor to find after all that', () => expectCleanDoctor(['--data-dir', dataDir]));
});

describe('a lock file that a power cut has left', () => {
  const dataDir = folderWith();
  const file = join(dataDir, 'postgres', 'postmaster.pid');
  const start = () => startPostgres(dataDir, { durable: false });
  let content, stranger;
  beforeAll(async () => {
    const server = await start();
    content = readFileSync(file, 'utf8');
    await server[Symbol.asyncDispose]();
    // Postgres itself passes over the process of another user.
    stranger = spawn('sleep', ['600'], { ...ORDINARY_USER, cwd: '/' });
  });
  afterAll(() => stranger.kill());

  it.each([
    ["has another process's number", () => content.replace(/^\d+/, stranger.pid)],
    ['is empty', () => ''],
    ['holds zeros', () => Buffer.alloc(100)],
  ])('does not stop the start when it %s', async (_, contentOf) => {
    writeFileSync(file, contentOf());
    await using server = await start();
    expect(readFileSync(file, 'utf8').split('\n')[3]).toBe(new URL(server.url).port);
    expect([stranger.exitCode, stranger.signalCode]).toEqual([null, null]);
  });

  it('is kept while its server lives, and the next start waits for that to end', async () => {
    const first = await start();
    const pid = postmasterOf(dataDir);
    const second = start();
    await new Promise((resolve) => setTimeout(resolve, 1500));
    expect(postmasterOf(dataDir)).toBe(pid);
    await first[Symbol.asyncDispose]();
    await (await second)[Symbol.asyncDispose]();
  });
});

function postmasterOf(dataDir) {
  return parseInt(readFileSync(join(dataDir, 'postgres', 'postmaster.pid'), 'utf8'));
}
