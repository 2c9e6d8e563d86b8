import { jest } from '@jest/globals';
import { sha256 } from '@sinew/core';
import { classifiers } from '@sinew/learning';
import { Model } from '../model/model.js';
import { pipelineSchema } from '../model/spec.js';
import { fitModel } from './fit.js';
import { stackExamples } from './training-set.js';

const pipeline = { window: { lengthMs: 200, stepMs: 50 }, features: ['MAV'], transforms: ['standardize'] };

async function fit({ offset = 0, parent = undefined as Model | undefined, labels = ['open', 'rest'], keys = {} }) {
  const unit = { subject: '1', session: '1', repetition: '1', recording: 'a', site: '', dataset: '' };
  const examples = labels.map((label, k) => ({
    ...unit,
    label,
    features: { rows: 3, columns: 1, data: Float32Array.of(0, 1, 2).map((value) => value + 10 * k + offset) },
  }));
  const acquisition = {
    channels: [{ name: 'a', unit: 'mV', kind: 'emg', sampleRateHz: 1000 }],
    signal: 'raw',
  } as const;
  const columns = [{ name: 'MAV a', feature: 'MAV', channels: [0] }];
  const input = { name: 'fit', acquisition, synthetic: true, seed: 1, parent, examples, columns, unlabelled: [] };
  const spec = pipelineSchema.parse({ ...pipeline, classifier: 'lda', ...keys });
  return (await fitModel(spec, input, stackExamples(input))).model;
}

describe('a model that starts from another', () => {
  it('names the file of its parent, and keeps its transforms', async () => {
    const parent = await fit({});
    const child = await Model.fromBytes((await fit({ offset: 5, parent })).toBytes(), 'child');
    expect(parent.data.parent).toBeUndefined();
    expect(child.data.parent).toEqual({ sha256: sha256(parent.toBytes()) });
    expect(child.data.states.transforms).toEqual(parent.data.states.transforms);
    expect(child.data.states.classifier).not.toEqual(parent.data.states.classifier);
  });

  it("hands the parent's state to a classifier that can resume", async () => {
    const parent = await fit({});
    const resuming = { ...classifiers.get('lda'), resume: (start: unknown) => start };
    const get = jest.spyOn(classifiers, 'get').mockReturnValue(resuming);
    const child = await fit({ offset: 5, parent }).finally(() => get.mockRestore());
    expect(child.data.states.classifier).toBe(parent.data.states.classifier);
  });

  it('refuses a parent with other steps or labels', async () => {
    const parent = await fit({});
    await expect(fit({ parent, keys: { transforms: [] } })).rejects.toThrow('other filters, features or transforms');
    await expect(fit({ parent, labels: ['fist', 'rest'] })).rejects.toThrow('predicts open, rest');
  });
});
