import { join } from 'node:path';
import { APPS } from '@sinew/contracts';
import { EXPERIMENT, eventually, folderWith, newSite, syntheticFolder } from '../support/platform.js';
import { freePortBlock, serve, startSinew } from '../support/serve.js';

const mainOf = (app) => join(import.meta.dirname, `../../apps/${app}/dist/main.js`);

describe('with each service in its own process', () => {
  const servers = {};
  let site, flags;

  beforeAll(async () => {
    flags = ['--port', String(await freePortBlock()), '--data-dir', folderWith()];
    const start = async (app) => {
      const server = await startSinew(flags, /\n/, {}, mainOf(app));
      servers[app] = { ...server, ...JSON.parse(server.output.stdout) };
      expect(Object.keys(servers[app].grpc)).toEqual([app]);
    };
    await start('api');
    await Promise.all(APPS.slice(1).map(start));
    site = await newSite(servers.api);
  });

  afterAll(async () => {
    const { api, ...others } = servers;
    await Promise.all(Object.values(others).map((server) => server.stop()));
    await api?.stop();
  });

  it('uploads, trains, answers queries and predicts live', async () => {
    expect((await fetch(`${servers.api.url}/v2/health/ready`)).status).toBe(200);
    const [data, work] = [syntheticFolder(), folderWith({ 'experiment.yaml': JSON.stringify(EXPERIMENT) })];
    const run = await site.sinew('run', join(work, 'experiment.yaml'), '--data', data, '--save-models', work, '--json');
    // Each of two subjects tests nine holds of 1 s (17 windows) and nine rests of 0.5 s (7 windows).
    expect(JSON.parse(run.stdout)).toMatchObject({ testWindows: 2 * 9 * (17 + 7), synthetic: true });
    expect(JSON.parse(run.stdout).accuracy).toBeGreaterThan(0.85);
    expect((await site.sinew('results')).stdout).toMatch(/small \(synthetic\) +hudgins-lda +succeeded/);

    await site.sinew('models', 'promote', 'small-1', 'live');
    const file = join(data, 'subject1', 'session2.csv');
    const predicted = await site.sinew('predict', join(work, '1.sinew'), file);
    expect(predicted.stdout).toMatch(/^startMs,endMs,label,confidence\n0,200,rest,/);
    expect((await site.sinew('replay', 'small-1@live', file, '--fast')).stdout).toBe(predicted.stdout);
  });

  it('names a service that is down', async () => {
    expect(await servers.ingest.stop()).toBe(0);
    await eventually(async () => {
      expect(await (await fetch(`${servers.api.url}/v2/health/ready`)).json()).toMatchObject({
        status: 503,
        detail: 'Not ready: no answer from ingest.',
      });
    });
    await expect(site.client.listDatasets()).rejects.toThrow('The ingest service cannot be reached.');
  });

  it('takes that service back from `sinew serve`', async () => {
    servers.ingest = await serve(['ingest', ...flags]);
    await eventually(async () => expect((await site.client.listDatasets()).datasets).toHaveLength(1));
  });

  it('names a flag that a service does not take', async () => {
    const started = startSinew(['--prot', '1'], /\n/, {}, mainOf('segmentation'));
    await expect(started).rejects.toThrow(/exited with 2:\nsegmentation: .*--prot.* It takes --host/);
  });
});
