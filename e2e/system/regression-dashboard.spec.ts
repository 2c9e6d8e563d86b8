import { describeInBrowser, openPage } from '../support/browser.js';
import { BY_SESSION, eventually, newSite, platform, syntheticFolder } from '../support/platform.js';

describeInBrowser('regression in the dashboard', () => {
  let site, run, page, problems, link, button, panel, close, expectAccessible;

  beforeAll(async () => {
    site = await newSite();
    const { datasetId } = await site.importFolder(syntheticFolder({ continuous: true }));
    run = await site.run(datasetId, { preset: 'linear-regression', split: BY_SESSION });
    await site.run(datasetId);
    ({ page, problems, link, button, panel, close, expectAccessible } = await openPage());
    await page.goto(platform.url + (await site.client.createSignInLink()).path);
    await link('small').waitFor();
  }, 240_000);
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(() => close());

  it('lists its R² beside the accuracy of a classifier', async () => {
    await page.goto(`${platform.url}/runs`);
    await panel('Leaderboard')
      .getByText(String(Number(run.scores.metrics.r2.toPrecision(3))))
      .waitFor();
    expect(await panel('Leaderboard').innerText()).toMatch(/Accuracy\s+R²/);
  });

  it('shows each target, and true against predicted values with two hands', async () => {
    await page.goto(`${platform.url}/runs/${run.id}`);
    await panel('R² by subject').waitFor();
    await link('Targets').click();
    await panel('R² by target').waitFor();
    await link('grip').click();
    await panel('True and predicted').locator('polyline').nth(1).waitFor();
    const hand = page.getByRole('img', { name: 'A hand: True' });
    const atRest = await hand.innerHTML();
    await page.getByRole('slider', { name: 'Test window' }).focus();
    for (let step = 0; step < 14; step++) await page.keyboard.press('ArrowRight');
    await eventually(async () => expect(await hand.innerHTML()).not.toBe(atRest));
    await expectAccessible();
  });

  it('moves the live hand, and calibrates by a moving bar', async () => {
    const { device } = await site.client.createDevice({ name: 'arm', model: 'small-1@1' });
    await site.client.simulate({ device: device.id, gesture: 'fist', effort: 0.7 });
    try {
      await page.goto(`${platform.url}/live/${device.id}`);
      await page.getByRole('img', { name: 'A hand: continuous' }).waitFor();
      expect(await panel('Predicted values').innerText()).toContain('grip (N)');
      await link('Calibrate').click();
      await page.getByLabel('Preset').selectOption('linear-regression');
      await button('Start calibration').click();
      await page.getByText('Follow the bar').waitFor();
      await button('Cancel').click();
      await button('Start calibration').waitFor();
    } finally {
      await site.client.stopSimulation({ device: device.id });
    }
  });
});
