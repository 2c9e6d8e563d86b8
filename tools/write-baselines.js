// npm run baselines
// Writes what this version promises to later ones into e2e/compatibility/fixtures/VERSION: its two contracts, a data
// directory, a backup and model files. All the signal in them is synthetic.
// Its commands and library exports go to e2e/compatibility/interfaces/VERSION.json.
import { execFileSync } from 'node:child_process';
import { globSync, mkdirSync, mkdtempDisposableSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { createClient } from '@sinew/client';
import { InputError } from '@sinew/core';
import { listFolder, packZip, writeSimulatedDataset } from '@sinew/formats';
import { classifiers, regressors, transforms } from '@sinew/learning';
import { presets, resolveExperiment, runExperiment } from '@sinew/pipeline';
import { simulateRecordings, sliceSignal } from '@sinew/signal';
import { cleanEnv, serve, SINEW } from '../e2e/support/serve.js';

const MAX_BYTES = 500_000;
const SIMULATION = { subjects: 1, channels: 4, gestures: ['fist', 'open'], holdMs: 600, restMs: 400 };
const split = { per: 'subject', train: { session: ['1'] }, test: { session: ['2'] } };

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const target = join('e2e/compatibility/fixtures', version);
const save = (name, content) => writeFileSync(join(target, name), content);
const lastOf = async (events) => (await Array.fromAsync(events)).at(-1);

const released = JSON.parse(readFileSync('e2e/compatibility/releases.json', 'utf8'));
if (version in released || execFileSync('git', ['tag', '--list', `v${version}`], { encoding: 'utf8' }))
  throw new Error(`${version} has been released, so its baselines must stay. Raise the version in package.json.`);
rmSync(target, { recursive: true, force: true });
mkdirSync(join(target, 'models'), { recursive: true });

execFileSync('buf', ['build', '--exclude-source-info', '--output', join(target, 'proto.binpb')]);
const interfaces = execFileSync(process.execPath, ['tools/interfaces/describe.js'], { maxBuffer: 1 << 26 });
writeFileSync(join('e2e/compatibility/interfaces', `${version}.json`), interfaces);
await savePlatform();
await saveModels();
for (const file of globSync(join(target, '**/*.*')).filter((path) => statSync(path).size > MAX_BYTES))
  throw new Error(`${file} has more than ${MAX_BYTES} bytes. Make it from less signal.`);
console.error(`Wrote ${target}. Once it is committed, every later version is held to it.`);

async function savePlatform() {
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'sinew-'));
  const [data, dataDir, backup] = ['data', 'platform', 'backup'].map((name) => join(scratch.path, name));
  writeSimulatedDataset(data, 'stored', { ...SIMULATION, sampleRateHz: 500 });
  const { url, token, stop } = await serve(['--port', '0', '--data-dir', dataDir]);
  try {
    save('openapi.json', await (await fetch(`${url}/v1/openapi.json`)).text());
    save('platform.json', JSON.stringify({ token, answers: await fill(createClient({ url, token }), data) }));
    execFileSync(process.execPath, [SINEW, 'backup', backup, '--data-dir', dataDir], { env: cleanEnv() });
  } finally {
    await stop();
  }
  // Postgres's own files are tens of megabytes, and differ by machine. Their rows are in the backup.
  const kept = listFolder(dataDir).filter(({ path }) => /^(sinew\.json|objects\/|postgres\/PG_VERSION)/.test(path));
  save('data-dir.zip', await buffer(packZip(kept)));
  save('backup.zip', await buffer(packZip(listFolder(backup))));
}

/** Gives calls that read what it stored, each with its request and its answer. */
async function fill(client, data) {
  const upload = await client.createUpload({ data: packZip(listFolder(data)) });
  const { datasetId } = await lastOf(
    client.watchImport({ id: (await client.startImport({ uploadId: upload.id })).id }),
  );
  const [runId] = (await client.createExperiment({ dataset: datasetId, spec: { preset: 'hudgins-lda', split } }))
    .runIds;
  await lastOf(client.watchRun({ id: runId }));
  await client.setAlias({ model: 'stored-1', alias: 'live' });
  await client.createDevice({ name: 'band', model: 'stored-1@live' });
  const requests = {
    getDataset: { dataset: datasetId },
    listRecordings: { datasetId },
    getRun: { id: runId },
    listResults: { runId },
    getRunClasses: { id: runId },
    getModel: { model: 'stored-1@live' },
    getDevice: { device: 'band' },
  };
  return Promise.all(
    Object.entries(requests).map(async ([call, request]) => ({ call, request, answer: await client[call](request) })),
  );
}

/** A model of each preset, and of each method that stores a state of a shape of its own. */
async function saveModels() {
  const signal = sliceSignal(recordingsOf(SIMULATION)[1].samples, 0, 2000);
  const baseline = { preset: 'hudgins-lda' };
  const axes = { grip: ['fist', 'open'] };
  const specs = [
    ...presets.map(({ name, keys }) => [
      `preset-${name}`,
      { preset: name, segments: { from: 'labels' }, ...(keys.regressor && { axes }) },
    ]),
    ...regressors.names.map((type) => [
      `regressor-${type}`,
      { preset: 'linear-regression', axes, regressor: { type } },
    ]),
    ...classifiers.names.map((type) => [`classifier-${type}`, { ...baseline, classifier: { type } }]),
    ...transforms.names.map((type) => [`transform-${type}`, { ...baseline, transforms: [{ type }] }]),
  ];
  const [shapes, predictions] = [new Set(), {}];
  for (const [name, spec] of specs) {
    try {
      const model = await fitSomehow(name, spec);
      if (model.toBytes().length > MAX_BYTES) throw new InputError(name, 'its file is too large to keep.');
      const shape = JSON.stringify(shapeOf(model.data.states));
      if (shapes.has(shape) && !name.startsWith('preset')) continue;
      predictions[name] = model
        .predict(signal)
        .map(({ label, confidence, values = [] }) => [label, confidence, ...values]);
      save(`models/${name}.sinew`, model.toBytes());
      shapes.add(shape);
    } catch (error) {
      // Some need options that have no default, or other signal.
      if (!(error instanceof InputError)) throw error;
      console.error(`No model of ${name}: ${error.message}`);
    }
  }
  save('models.json', JSON.stringify({ signal: signal.map((channel) => [...channel]), predictions }));
}

/** Most methods fit the short recordings, a network reads raw windows, and some methods need more signal. */
function fitSomehow(name, spec) {
  // A base model may be tested only on people whom it was not fitted on.
  const isBase = presets.find((preset) => preset.name === spec.preset).keys.adaptation?.base;
  const fit = async (changes, simulation) => {
    const experiment = resolveExperiment(
      { ...spec, ...changes, split: isBase ? { test: { subject: ['3'] } } : split },
      name,
    );
    const recordings = recordingsOf(isBase ? { ...simulation, subjects: 3 } : simulation);
    return (await runExperiment(experiment, recordings, { synthetic: true })).models[0].model;
  };
  return fit({}, SIMULATION).catch(({ message }) =>
    message.includes('[RAW]')
      ? fit({ features: ['RAW'], transforms: [] }, SIMULATION)
      : fit({}, { ...SIMULATION, holdMs: 3000 }),
  );
}

function recordingsOf(simulation) {
  return simulateRecordings(simulation).map((each) => ({ ...each, acquisition: { ...each.acquisition, mainsHz: 50 } }));
}

function shapeOf(value) {
  if (Array.isArray(value)) return [...new Set(value.map((item) => JSON.stringify(shapeOf(item))))];
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value?.constructor.name;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shapeOf(inner)]));
}
