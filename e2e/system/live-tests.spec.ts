import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeInBrowser, openPage } from '../support/browser.js';
import { BY_SESSION, folderWith, newSite, platform, syntheticFolder } from '../support/platform.js';

const GESTURES = ['fist', 'open', 'flexion', 'extension'];
/** Wide, slow and with time to spare, so that a busy machine's delays fail no trial. */
const EASY = { Distance: '0.8', Width: '0.5', 'Speed (/s)': '0.5', 'Dwell (s)': '0.4', 'Limit (s)': '60' };
const SLOW_MS = 300_000;

/** Fitts's throughput of a completed trial of two axes, which ends with its dwell. */
function throughputByHand({ timesMs, positions, target: [x, y] }) {
  const away = timesMs.map((_, at) => Math.sqrt((positions[2 * at] - x) ** 2 + (positions[2 * at + 1] - y) ** 2));
  expect(away[0]).toBeCloseTo(0.8, 3);
  const enteredMs = timesMs[away.findLastIndex((distance) => distance > 0.25) + 1];
  expect(timesMs.at(-1) - enteredMs).toBeGreaterThanOrEqual(400);
  return Math.log2(0.8 / 0.5 + 1) / ((enteredMs - timesMs[0]) / 1000);
}

describeInBrowser('live tests', () => {
  let site, device, target, page, problems, link, button, panel, close, expectAccessible;

  async function takeTest(tab, fields, during = async () => {}) {
    await page.goto(`${platform.url}/live/${device}/${tab}`);
    for (const [label, value] of Object.entries(fields)) await page.getByRole('textbox', { name: label }).fill(value);
    await button('Start the test').click();
    await during();
    await panel('Stored test').waitFor({ timeout: SLOW_MS });
    return site.client.getLiveTest({ id: new URL(page.url()).searchParams.get('test') });
  }

  beforeAll(async () => {
    site = await newSite();
    const { datasetId } = await site.importFolder(
      syntheticFolder({ channels: 8, gestures: GESTURES, continuous: true }),
    );
    await site.run(datasetId, { preset: 'linear-regression', split: BY_SESSION });
    await site.run((await site.importFolder(syntheticFolder({ channels: 8, gestures: GESTURES }, 'held'))).datasetId);
    device = (await site.client.createDevice({ name: 'arm', model: 'held-1@1' })).device.id;
    ({ page, problems, link, button, panel, close, expectAccessible } = await openPage());
    await page.goto(platform.url + (await site.client.createSignInLink()).path);
    await link('small').waitFor();
    await site.client.simulate({ device });
  }, SLOW_MS);
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(async () => {
    await close();
    await site.client.stopSimulation({ device });
  });

  it(
    'stores a target test, whose throughput agrees with its trajectory and survives a reload',
    async () => {
      target = await takeTest('target-test', { ...EASY, Participant: '1', Trials: '2' });
      expect(target).toMatchObject({ participant: '1', model: 'held-1@1', synthetic: true, settings: { width: 0.5 } });
      expect(target.scores).toMatchObject({ trialCount: 2, completionRate: 1 });
      const byHand = (throughputByHand(target.trials[0]) + throughputByHand(target.trials[1])) / 2;
      expect(target.scores.throughput).toBeCloseTo(byHand, 3);
      await page.reload();
      await page.getByText(`${target.scores.throughput.toFixed(2)} bit/s`).waitFor();
      await expectAccessible();
    },
    SLOW_MS,
  );

  it(
    'stores a target-achievement test with the drawn hand',
    async () => {
      const { scores } = await takeTest('achievement-test', { ...EASY, Participant: 'P2', Trials: '1' }, () =>
        page.getByRole('img', { name: 'A hand: the posture to reach' }).waitFor(),
      );
      expect(scores).toMatchObject({ trialCount: 1, completionRate: 1 });
    },
    SLOW_MS,
  );

  it(
    'stores a motion test',
    async () => {
      await page.goto(`${platform.url}/live/${device}/motion-test`);
      await page.getByLabel('Rounds').fill('1');
      await page.getByRole('combobox', { name: 'Gestures' }).click();
      await page.getByRole('option', { name: 'open' }).click();
      await button('Start the test').click();
      await panel('Trials')
        .getByRole('row', { name: /^open yes \d/ })
        .waitFor();
      const { liveTests } = await site.client.listLiveTests({ kind: 'motion' });
      expect(liveTests).toMatchObject([{ participant: 'simulated', scores: { completionRate: 1 } }]);
    },
    SLOW_MS,
  );

  it(
    'steers the cursor by a regressor',
    async () => {
      await site.client.updateDevice({ device, model: 'small-1@1' });
      const test = await takeTest('target-test', { ...EASY, Participant: '1', Trials: '1' });
      expect(test).toMatchObject({ model: 'small-1@1', settings: { controls: ['wrist −', 'wrist +'] } });
      expect(test.scores.completionRate).toBe(1);
      await site.client.stopSimulation({ device });
    },
    SLOW_MS,
  );

  it(
    'lists the tests, and exports one with the signal of all its trials',
    async () => {
      await page.goto(`${platform.url}/live-tests`);
      await page.getByLabel('Participant').selectOption('P2');
      await panel('Stored tests').getByRole('link').click();
      await page.getByRole('heading', { name: 'Target-achievement test of P2' }).waitFor();

      const folder = folderWith();
      expect(await site.sinew('live-tests', 'export', target.id, folder)).toMatchObject({ code: 0 });
      const [header, ...rows] = readFileSync(join(folder, `live-test-${target.id}-signal.csv`), 'utf8')
        .trim()
        .split('\n');
      expect(header).toMatch(/^time \(ms\),emg1 \(mV\),.*,emg8 \(mV\)$/);
      expect(parseFloat(rows[0])).toBeLessThan(target.trials[0].timesMs[0]);
      expect(parseFloat(rows.at(-1)) + 1).toBeGreaterThanOrEqual(target.trials[1].timesMs.at(-1));
      expect(parseFloat(rows.at(-1)) - parseFloat(rows[0])).toBe(rows.length - 1);
    },
    SLOW_MS,
  );

  it(
    "erases a subject's tests with them, and others by their code",
    async () => {
      const signals = () => site.objects().filter((key) => key.startsWith('live-tests'));
      const before = signals().length;
      const erasure = await site.client.eraseSubject({ dataset: 'held', subject: '1' });
      expect(erasure).toMatchObject({ liveTestIds: [target.id], keptLiveTestIds: [expect.any(String)] });
      expect(await site.sinew('live-tests', 'erase', '1', '--yes')).toMatchObject({ code: 0 });
      expect((await site.client.listLiveTests({ participant: '1' })).liveTests).toEqual([]);
      expect(signals()).toHaveLength(before - 2);
    },
    SLOW_MS,
  );
});
