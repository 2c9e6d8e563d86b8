import { join } from 'node:path';
import { encodeFrame } from '@sinew/devices';
import { loadDataset } from '@sinew/formats';
import { sliceSignal } from '@sinew/signal';
import { connectDevice } from '../support/device.js';
import { BY_SESSION, EXPERIMENT, newSite, syntheticFolder } from '../support/platform.js';

/** Two features and LDA make enough mistakes for the decoder to matter. */
const CONTROL = {
  preset: 'control',
  features: ['MAV', 'HISTORY'],
  transforms: [],
  classifier: 'lda',
  split: BY_SESSION,
};
const folder = syntheticFolder({ subjects: 1 });
let site, client, datasetId, recording;

beforeAll(async () => {
  site = await newSite();
  ({ client } = site);
  ({ datasetId } = await site.importFolder(folder));
  recording = (await loadDataset(folder)).recordings.find(({ session }) => session === '2');
});

/** The command after each window, of a device that sends the test recording in frames of 25 ms. */
async function streamed(start) {
  const device = connectDevice(site.token, { ...start, lossless: true });
  for (let at = 0; at < recording.samples[0].length; at += 25)
    device.send({ sequence: device.sequence++, samples: encodeFrame(sliceSignal(recording.samples, at, at + 25)) });
  expect(await device.end()).toBeUndefined();
  return device.responses
    .filter(({ predictions }) => predictions.length > 0)
    .map(({ command }) => command.gesture || 'rest');
}

/** The measures, worked out here from their definitions. Window i ends at 200 + 50 i ms, and the rate is 1 kHz. */
function measuresOf(commands) {
  const truths = commands.map((_, i) => recording.labels.find(({ end }) => end >= 200 + 50 * i).label);
  const runsOf = (labels) =>
    labels.flatMap((label, start) => {
      const length = [...labels.slice(start), undefined].findIndex((other) => other !== label);
      return label === 'rest' || label === labels[start - 1] ? [] : { label, start, end: start + length };
    });
  const wrong = runsOf(commands).filter(({ label, start, end }) => !truths.slice(start, end).includes(label));
  const delays = runsOf(truths)
    .map(({ label, start, end }) => 50 * [...commands.slice(start, end), label].indexOf(label))
    .sort((a, b) => a - b);
  return {
    right: commands.filter((command, i) => command === truths[i]).length / commands.length,
    wrongPerMinute: wrong.length / ((50 * commands.length) / 60_000),
    movements: 9,
    onsetDelayMs: delays[4],
  };
}

it.each([
  ['its own decoder', CONTROL],
  ['rejection and a vote', EXPERIMENT],
])('agrees between a run, predict --commands and a stream, for a model with %s', async (_, spec) => {
  const { id } = await site.run(datasetId, spec);
  const [model] = (await client.listModels({ runId: id })).models;
  const { stdout } = await site.sinew('predict', model.id, join(folder, recording.path), '--commands');
  const [header, ...rows] = stdout.trim().split(/\r?\n/);
  expect(header).toBe('startMs,endMs,label,confidence,command');
  const printed = rows.map((row) => row.split(',')[4]);
  expect(printed).not.toEqual(rows.map((row) => row.split(',')[2]));
  expect(await streamed({ model: model.id })).toEqual(printed);

  const { scores, points } = await client.getRunCommands({ id });
  expect(scores).toMatchObject(measuresOf(printed));
  const steadiest = points.at(-1);
  expect(steadiest.scores.onsetDelayMs).toBeGreaterThan(points[0].scores.onsetDelayMs);
  expect(steadiest.scores).toMatchObject(
    measuresOf(await streamed({ model: model.id, actions: { steps: [steadiest.step] } })),
  );
});

it('streams nothing where a recording also trains', async () => {
  const { id } = await site.run(datasetId, { ...EXPERIMENT, split: { per: 'subject', test: { repetition: ['3'] } } });
  expect((await client.getRunCommands({ id })).scores).toBeUndefined();
});

it('warns of a model with no rest class when it is promoted, given to a device or streamed', async () => {
  const { id } = await site.run(datasetId, { ...EXPERIMENT, segments: { from: 'labels', rest: 'exclude' } });
  const [{ id: model }] = (await client.listModels({ runId: id })).models;
  const warning = expect.stringContaining('has no rest class');
  expect((await site.sinew('models', 'promote', model, 'live')).stderr).toEqual(warning);
  expect((await client.createDevice({ name: 'arm', model })).device.warnings).toEqual([warning]);
  expect((await client.updateDevice({ device: 'arm', model })).warnings).toEqual([warning]);
  const device = await connectDevice(site.token, { model }).opened();
  await device.end();
  expect(device.all('notices')).toMatchObject([{ kind: 'model-warning', text: warning }]);
  expect((await client.getModel({ model: 'small-1@1' })).warnings).toEqual([]);
});
