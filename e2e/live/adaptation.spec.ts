import { connectDevice } from '../support/device.js';
import { BY_SESSION, eventually, newSite, syntheticFolder } from '../support/platform.js';

const ARM = { channels: 8, sampleRateHz: 200 };
const GESTURES = ['fist', 'open', 'flexion'];
const kinds = (device) => device.all('notices').map(({ kind }) => kind);
let site;

/** Makes each gesture for a second, and gives what the model made of the end of each. */
async function goThrough(device) {
  const labels = [];
  for (const gesture of GESTURES) {
    device.hold('rest', 10);
    device.hold(gesture, 40);
    await device.answered();
    labels.push(device.all('predictions').at(-1).label);
  }
  return labels;
}

const goOnUntil = (device, expectation) => eventually(() => goThrough(device).then(expectation), 90);

beforeAll(async () => {
  site = await newSite();
  const { datasetId } = await site.importFolder(syntheticFolder({ subjects: 1, ...ARM }));
  await site.run(datasetId, { preset: 'adaptive', classifier: { type: 'lda', shrinkage: 0.2 }, split: BY_SESSION });
});

it('follows a band that slips, across a dropped link, and can be undone', async () => {
  const { secret } = await site.client.createDevice({ name: 'band', model: 'small-1' });
  const stateOf = async () => (await site.client.getDevice({ device: 'band' })).adaptation;
  const first = (await connectDevice(secret, { ...ARM, lossless: true }).opened()).keepSending();
  expect(await stateOf()).toMatchObject({ state: 'off' });
  await site.client.resumeAdaptation({ device: 'band' });
  await eventually(async () => expect(await stateOf()).toMatchObject({ state: 'watching' }));
  first.stopSending();
  for (let round = 0; round < 4; round++) expect(await goThrough(first)).toEqual(GESTURES);

  first.arm.turn = 3;
  expect(await goThrough(first)).not.toEqual(GESTURES);
  await goOnUntil(first, () => expect(kinds(first)).toContain('adapted'));
  expect(kinds(first)[0]).toBe('signal-moved');
  expect(await goThrough(first)).toEqual(GESTURES);
  const starts = first.all('predictions').map(({ startMs }) => startMs);
  expect(starts).toEqual(starts.map((_, window) => 50 * window));
  expect((await site.sinew('adaptation', 'band')).stdout).toContain(
    'band: adapted. The band has turned by 3 electrodes toward the lower channels, judging by',
  );

  // Given rest alone, it could not have found the turn again.
  const second = (await connectDevice(secret, { ...ARM, lossless: true, adapt: true }).opened()).keepSending();
  second.arm.turn = 3;
  await eventually(() => expect(kinds(second)).toEqual(['adapted']));
  second.stopSending();
  expect(await goThrough(second)).toEqual(GESTURES);

  await site.sinew('adaptation', 'undo', 'band');
  expect(await goThrough(second)).not.toEqual(GESTURES);
  expect(kinds(second)).toEqual(['adapted', 'adaptation-undone']);
  const third = await connectDevice(secret, ARM).opened();
  expect(await stateOf()).toMatchObject({ state: 'off' });
  await third.end();
  await expect(site.client.undoAdaptation({ device: 'band' })).rejects.toThrow('"band" is not streaming');
});

it('goes back to the registered model when the band does', async () => {
  const device = await connectDevice(site.token, { ...ARM, model: 'small-1', lossless: true, adapt: true }).opened();
  device.arm.turn = -2;
  await goOnUntil(device, () => expect(kinds(device)).toContain('adapted'));
  device.arm.turn = 0;
  await goOnUntil(device, () => expect(kinds(device)).toContain('adaptation-undone'));
  expect(await goThrough(device)).toEqual(GESTURES);
  await device.end();
});

it('keeps a version for each sitting, which can be gone back to, and which goes with an erasure', async () => {
  const { secret } = await site.client.createDevice({ name: 'kept', model: 'small-1' });
  const versionsOf = async () => (await site.client.listAdaptations({ device: 'kept' })).versions;
  const wear = async (turn) => {
    const device = await connectDevice(secret, { ...ARM, lossless: true, adapt: true }).opened();
    device.arm.turn = turn;
    return device;
  };
  // Too little for a review of its own accord: the end of the stream brings one.
  for (const turn of [2, -2]) {
    const device = await wear(turn);
    await goThrough(device);
    await goThrough(device);
    await device.end();
  }
  expect((await versionsOf()).map(({ version, adaptation }) => [version, adaptation.turn])).toEqual([
    [2, 2],
    [1, -2],
  ]);

  const device = await wear(2);
  expect(await goThrough(device)).not.toEqual(GESTURES);
  await site.sinew('adaptation', 'revert', 'kept', '1');
  expect(await goThrough(device)).toEqual(GESTURES);
  await expect(site.client.revertAdaptation({ device: 'kept', version: 9 })).rejects.toThrow('kept version');
  expect((await site.client.forgetAdaptations({ device: 'kept' })).versions).toEqual([]);
  expect(await goThrough(device)).not.toEqual(GESTURES);

  const [adaptation] = await Promise.all([
    site.client.cueAdaptation({ device: 'kept', gestures: ['fist'] }),
    device.followCues(),
  ]);
  expect(adaptation).toMatchObject({ state: 'adapted', turn: -2 });
  expect(await goThrough(device)).toEqual(GESTURES);
  expect(await versionsOf()).toHaveLength(1);

  await site.client.eraseSubject({ dataset: 'small', subject: '1' });
  await goThrough(device);
  await device.end();
  expect(await versionsOf()).toEqual([]);
});
