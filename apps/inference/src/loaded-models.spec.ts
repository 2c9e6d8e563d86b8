import { jest } from '@jest/globals';
import { Model } from '@sinew/pipeline';
import { LoadedModels } from './loaded-models.js';

/** A registry in which a reference is a model's id, and a store that notes what is read. */
function setUp(sizeBytes, modelMemoryBytes) {
  jest.spyOn(Model, 'fromBytes').mockImplementation(async (file) => ({ file }));
  const reads = [];
  const peers = { as: () => ({ getModel: async ({ model }) => ({ id: model, storageKey: model, sizeBytes }) }) };
  const store = { get: async (key) => reads.push(key) };
  return { reads, models: new LoadedModels(peers, store, { modelMemoryBytes }) };
}

it('keeps a thousand small models loaded', async () => {
  const { reads, models } = setUp(10_000, 100e6);
  for (let round = 0; round < 2; round++) for (let id = 0; id < 1000; id++) await models.get(String(id), {});
  expect(reads).toHaveLength(1000);
});

it('drops the least recently used of a few large ones', async () => {
  const { reads, models } = setUp(15e6, 100e6);
  for (const id of 'abacab') await models.get(id, {});
  expect(reads.join('')).toBe('abcb');
});

it('does not load again a model that its follower holds, even one too large to keep', async () => {
  const { reads, models } = setUp(200e6, 100e6);
  const held = await models.get('a', {});
  expect((await models.get('a', {}, held)).model).toBe(held.model);
  expect(reads).toEqual(['a']);
});
