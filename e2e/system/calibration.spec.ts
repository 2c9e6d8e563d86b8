import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { presets } from '@sinew/pipeline';
import { parse } from 'yaml';
import { connectDevice } from '../support/device.js';
import { eventually, folderWith, newSite } from '../support/platform.js';

const LIVE_TRAINER = fileURLToPath(new URL('../../examples/lasso-2019-live.yaml', import.meta.url));
const START = { unit: 'mV', synthetic: true, lossless: true, mainsHz: 50 };
const CUES = { gestures: ['fist', 'open'], repetitions: 3, holdMs: 1200, restMs: 800 };
let site, client;

beforeAll(async () => {
  site = await newSite();
  ({ client } = site);
});

async function calibrate(device, request) {
  const { id } = await client.startCalibration({ ...CUES, ...request });
  await device.followCues();
  return (await Array.fromAsync(client.watchCalibration({ id }))).at(-1);
}

async function attempt(device, gesture, request) {
  // Frames of the attempt before may still be on their way.
  await device.answered();
  device.gesture = gesture;
  device.keepSending(5);
  return client.tryOut(request).finally(device.stopSending);
}

/**
 * Gives each gesture two channels of its own. The study's best features are counts that any strong contraction saturates, so
 * they confuse the simulator's usual fist and open hand, and an attempt's answer would depend on when it began.
 */
function separateGestures({ arm }) {
  const next = arm.next.bind(arm);
  const weakened = { fist: [2, 3], open: [0, 1] };
  arm.next = (gesture, samples) =>
    next(gesture, samples).map((channel, c) =>
      weakened[gesture]?.includes(c) ? channel.map((value) => 0.08 * value) : channel,
    );
}

async function expectToStream(secret) {
  const device = await connectDevice(secret, START).opened();
  device.hold('open', 60);
  await device.answered();
  expect(device.all('predictions').at(-1).label).toBe('open');
  expect(await device.end()).toBeUndefined();
}

it("runs Lasso's live trainer beside the stream's model, and plots an attempt among its training points", async () => {
  const { secret } = await client.createDevice({ name: 'arm' });
  const device = await connectDevice(secret, START).opened();
  await calibrate(device, { device: 'arm', spec: { preset: 'hudgins-lda' } });
  separateGestures(device);
  const done = await calibrate(device, {
    device: 'arm',
    repetitions: 5,
    spec: parse(readFileSync(LIVE_TRAINER, 'utf8')),
  });
  expect(done).toMatchObject({ state: 'succeeded', error: '', model: done.candidates[0].model });
  expect(done.candidates.map(({ name }) => name).sort()).toEqual(['kNN', 'network']);
  expect(await client.getModel({ model: 'arm@live' })).toMatchObject({ version: 1 });

  for (const { model, tryOutOnly } of done.candidates) {
    expect([model, tryOutOnly]).toEqual([expect.stringMatching(/^arm-try-out-run[12]@1$/), true]);
    expect(await attempt(device, 'fist', { device: 'arm', model })).toMatchObject({ label: 'fist', model });
  }
  const { label, model, plot } = await attempt(device, 'open', { device: 'arm', plot: true });
  expect([label, model, plot.features.length]).toEqual(['open', done.model, 3]);
  const distanceTo = ({ values }) => Math.hypot(...values.map((value, at) => value / plot.attempt[at] - 1));
  expect(plot.training.toSorted((a, b) => distanceTo(a) - distanceTo(b))[0].label).toBe('open');

  const file = join(folderWith({}), 'attempt.svg');
  device.keepSending(5);
  expect((await site.sinew('calibrate', 'arm', '--try-out', '--plot', file)).stdout).toMatch(/^open /);
  expect(readFileSync(file, 'utf8')).toContain(plot.features[0]);
  device.stopSending();

  await client.updateDevice({ device: 'arm', model: 'arm@live' });
  expect(await attempt(device, 'open', { device: 'arm', attemptMs: 300 })).toMatchObject({ model: 'arm@1' });
  await device.end();
  await expectToStream(secret);
});

it('refuses before the first cue what the device or the cues cannot train', async () => {
  const { secret } = await client.createDevice({ name: 'plain' });
  const device = await connectDevice(secret, START).opened();
  const refusals = [
    [{ preset: 'pires-2023' }, 'no channel is of kind "fmg"'],
    [{ preset: 'tosin-2023' }, 'needs 12.5 s of movement'],
    [{ window: { lengthMs: 1500, stepMs: 50 } }, 'more than the 960 ms'],
    [{ split: { leaveOneOut: 'subject' } }, 'subject'],
    [{ sweep: { seed: [...Array(11).keys()] } }, 'at most 10'],
  ];
  for (const [spec, problem] of refusals)
    await expect(client.startCalibration({ ...CUES, device: 'plain', spec })).rejects.toThrow(problem);
  expect(device.all('cue')).toEqual([]);
  await device.end();
});

// Set EVERY_PRESET to train them all, which takes minutes.
describe('a calibration', () => {
  it.each(process.env.EVERY_PRESET ? presets.map(({ name }) => name) : ['cunha-2015', 'pires-2023-fmg'])(
    'with %s is refused before the first cue, or leaves the device working',
    async (preset) => {
      const { secret } = await client.createDevice({ name: preset });
      const device = await connectDevice(secret, START).opened();
      const longer = preset === 'tosin-2023' ? { holdMs: 4500 } : {};
      const done = await calibrate(device, { device: preset, spec: { preset }, ...longer }).catch((error) => error);
      if (done instanceof Error) {
        expect([done.message, device.all('cue')]).toEqual([expect.stringContaining('cannot be trained'), []]);
        await device.end();
        return;
      }
      expect(done).toMatchObject({ state: 'succeeded', error: '' });
      // Try-out names a gesture, which a regression model does not.
      if (presets.find(({ name }) => name === preset).keys.task !== 'regression')
        await eventually(async () =>
          expect(await attempt(device, 'open', { device: preset })).toMatchObject({ label: 'open', model: done.model }),
        );
      await device.end();
      const again = await connectDevice(secret, START).opened();
      again.hold('open', 60);
      await again.answered();
      expect(again.all('predictions').length > 0).toBe(!done.candidates[0].tryOutOnly);
      expect(await again.end()).toBeUndefined();
    },
    600_000,
  );
});
