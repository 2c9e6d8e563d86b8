import { loadDataset } from '@sinew/formats';
import { resolveExperiment, runExperiment } from '@sinew/pipeline';
import { connectDevice } from '../../support/device.js';
import { BY_SESSION } from '../../support/platform.js';

export default async function cases({ site: { client, token }, folder }) {
  const spec = { preset: 'adaptive', classifier: { type: 'lda', shrinkage: 0.2 }, split: BY_SESSION };
  const { models } = await runExperiment(resolveExperiment(spec, 'test'), (await loadDataset(folder)).recordings);
  const model = await client.uploadModel({ name: 'adapting', data: models[0].model.toBytes() });
  const { device } = await client.createDevice({ name: 'adapting', model: model.id });
  const stream = await connectDevice(token, { device: device.id, lossless: true, adapt: true }).opened();
  // Between cues it sends so little that no review changes what the owner sees.
  const timer = setInterval(() => {
    const cue = stream.all('cue').at(-1)?.label;
    if (stream.isOpen) stream.hold(cue || 'rest', cue ? 10 : 1);
    else clearInterval(timer);
  }, 250).unref();
  const cue = { device: device.id, gestures: ['fist'], holdMs: 1500 };
  await client.cueAdaptation(cue);
  return {
    listAdaptations: { device: device.id },
    revertAdaptation: { device: device.id, version: 1 },
    forgetAdaptations: { device: device.id },
    cueAdaptation: cue,
  };
}
