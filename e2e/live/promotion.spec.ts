import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXPERIMENT, newSite, platform, syntheticFolder } from '../support/platform.js';

let site, client;

beforeAll(async () => {
  site = await newSite();
  ({ client } = site);
  const { datasetId } = await site.importFolder(syntheticFolder({ subjects: 1 }));
  await site.run(datasetId);
  await site.run(datasetId, { ...EXPERIMENT, window: 'segment' });
  await site.run(datasetId);
  await client.setAlias({ model: 'small-1@1', alias: 'live' });
});

it('promotes a model that looks ahead only where no device follows the alias, and gives it to no device', async () => {
  const refusal = /^small-1@2: cannot run on a device: its step "window: segment" looks ahead/;
  await client.createDevice({ name: 'arm', model: 'small-1@live' });
  await client.setAlias({ model: 'small-1@2', alias: 'offline' });
  await expect(client.setAlias({ model: 'small-1@2', alias: 'live' })).rejects.toThrow(refusal);
  await expect(client.updateDevice({ device: 'arm', model: 'small-1@offline' })).rejects.toThrow(refusal);
  await expect(client.createDevice({ name: 'other', model: 'small-1@2' })).rejects.toThrow(refusal);
  expect((await client.getModel({ model: 'small-1@live' })).version).toBe(1);
});

it('refuses to promote a model whose file is damaged or missing, and leaves the alias where it was', async () => {
  const path = join(platform.dataDir, 'objects', (await client.getModel({ model: 'small-1@3' })).storageKey);
  const promote = () => client.setAlias({ model: 'small-1@3', alias: 'live' });
  const file = readFileSync(path);
  writeFileSync(path, file.subarray(0, -8));
  await expect(promote()).rejects.toThrow('small-1@3: the model file is cut off or damaged');
  rmSync(path);
  await expect(promote()).rejects.toThrow('small-1@3: its file is missing');
  expect((await client.getModel({ model: 'small-1@live' })).version).toBe(1);
  writeFileSync(path, file);
  expect((await promote()).aliases).toEqual(['live']);
});
