// A study across sites, as the dashboard shows it.
import { describeInBrowser, openPage } from '../support/browser.js';
import { eventually, EXPERIMENT, lastOf, newSite, platform, syntheticFolder } from '../support/platform.js';

const BY_SITE = { ...EXPERIMENT, split: { leaveOneOut: 'site', sameSubjects: false } };

describeInBrowser('a study in the dashboard', () => {
  let north, south, own, shared, share, runId, browser, page, button, link, panel;
  const open = (path) => page.goto(platform.url + path);

  beforeAll(async () => {
    [north, south] = [await newSite(), await newSite()];
    shared = (await north.importFolder(syntheticFolder())).datasetId;
    own = (await south.importFolder(syntheticFolder({ seed: 2 }))).datasetId;
    share = await north.client.createShare({ site: south.name, dataset: shared });
    [runId] = (await south.client.createExperiment({ dataset: own, otherDatasets: [shared], spec: BY_SITE })).runIds;
    await lastOf(south.client.watchRun({ id: runId }));
    browser = await openPage();
    ({ page, button, link, panel } = browser);
    await open((await south.client.createSignInLink()).path);
    await link('small').waitFor();
  });
  // The browser logs each refusal of the API, and some are meant.
  afterEach(() => expect(browser.problems.splice(0).filter((text) => !/status of 40[04]/.test(text))).toEqual([]));
  afterAll(() => browser.close());

  it('keeps a run whole after its share ends, and asks before it runs again without that site', async () => {
    const before = await south.client.getRunSites({ id: runId });
    expect(before.sites.map(({ site }) => site).sort()).toEqual([north.name, south.name].sort());
    await north.client.revokeShare({ id: share.id });
    try {
      expect(await south.client.getRunSites({ id: runId })).toEqual(before);
      const { recordings } = await south.client.getRunPredictions({ id: runId });
      await open(`/runs/${runId}/predictions?recording=${recordings.find(({ site }) => site === north.name).id}`);
      await panel('Predictions').getByRole('cell', { name: 'fist' }).first().waitFor();

      await link('Change and run again').click();
      await page.getByText(`This site cannot read ${north.name}/small`).waitFor();
      expect(await button('Run experiment').isDisabled()).toBe(true);
      await button('Go on without').click();
      await eventually(async () => expect(await button('Run experiment').isDisabled()).toBe(false));
    } finally {
      share = await north.client.createShare({ site: south.name, dataset: shared });
    }
  });

  it('assumes nothing of subjects with the same name, and can keep them apart', async () => {
    await open(`/experiments/new?dataset=${own}&with=${shared}&spec=preset: hudgins-lda%0Asplit: {leaveOneOut: site}`);
    const question = page.getByLabel('Subjects of the same name');
    expect(await question.inputValue()).toBe('');
    await page.getByText('shares the subject names').waitFor();
    await question.selectOption('Are different people');
    await button('Run experiment').click();
    await panel('Accuracy by site').waitFor();
    const { results } = await south.client.listResults({ runId: new URL(page.url()).pathname.split('/')[2] });
    expect(results).toHaveLength(4);
  });

  it('keeps segment edits across pages, undoes a drag at once, and offers the saved version', async () => {
    await south.client.createSegmentation({ dataset: own, name: 'checked', method: { from: 'labels' } });
    const [{ id }] = (await south.client.listRecordings({ datasetId: own })).recordings;
    await open(`/recordings/${id}?segments=checked`);
    await page.getByRole('button', { name: /^Segment 1,/ }).click();
    await button('Delete segment').click();
    const edge = page.getByRole('slider', { name: 'Start of segment 1', exact: true });
    await edge.hover();
    const { x, y } = await edge.boundingBox();
    await page.mouse.down();
    await page.mouse.move(x - 20, y, { steps: 4 });
    await page.mouse.up();
    await button('Save 2 changes').waitFor();

    await link('Models').click();
    const isWarned = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))";
    expect(await page.evaluate(isWarned)).toBe(true);
    await link('subject1/session1.csv (checked)').click();
    await button('Discard').click();
    await button('Undo').click();
    await button('Save 2 changes').waitFor();
    await page.keyboard.press('Control+z');
    await button('Save 1 change').waitFor();
    await button('Redo').click();
    await button('Save 2 changes').click();
    await page.getByText('Saved as version 2').waitFor();
    expect(await page.evaluate(isWarned)).toBe(false);

    await open(`/experiments/new?dataset=${own}`);
    await page.getByLabel('Kept segments').selectOption('checked, version 2');
    expect(await page.getByRole('textbox', { name: 'experiment.yaml' }).inputValue()).toContain(
      'segments: {from: stored, name: checked, version: 2}',
    );
  });

  it('downloads every page of a list, and an interval as two numbers', async () => {
    const linesOf = async (name) =>
      (await browser.download(button(`Download ${name} as CSV`))).text.trim().split(/\r?\n/);
    const many = { subjects: 26, repetitions: 1, gestures: ['fist'], seed: 3 };
    const { datasetId } = await south.importFolder(syntheticFolder(many, 'many'));
    await open(`/datasets/${datasetId}`);
    await button('Next page').click();
    expect(await linesOf('Recordings')).toHaveLength(1 + 52);
    await link('Quality').click();
    expect(await linesOf('Quality')).toHaveLength(1 + 52);

    const { experimentId, scores } = await south.client.getRun({ id: runId });
    await open(`/runs?experiment=${experimentId}`);
    const [names, cells] = (await linesOf('Leaderboard')).map((line) => line.split(','));
    const boundAt = (end) => Number(cells[names.indexOf(`95% interval ${end}`)]);
    expect({ low: boundAt('low'), high: boundAt('high') }).toEqual(scores.intervals.metrics.accuracy);
  });

  it("names each recording's data set and site in Predictions", async () => {
    await open(`/runs/${runId}/predictions`);
    const choice = page.getByRole('combobox', { name: 'Recording' });
    await choice.waitFor();
    expect(await choice.locator('option').allTextContents()).toEqual(
      expect.arrayContaining(['small: subject1/session1.csv', `${north.name}/small: subject1/session1.csv`]),
    );
  });

  it("names what the audit log's ids stand for, but nothing that another site kept to itself", async () => {
    const { datasetId } = await north.importFolder(syntheticFolder({ subjects: 1, repetitions: 1 }, 'private'));
    await expect(south.client.getDataset({ dataset: datasetId })).rejects.toMatchObject({ kind: 'not-found' });
    const { events } = await south.client.listAuditEvents({ target: datasetId });
    expect(events.map(({ targetNames }) => targetNames)).toEqual([{}]);

    await open('/site/audit');
    const row = page.getByRole('row', { name: /Create experiment/ }).last();
    for (const name of ['small', `${north.name}/small`]) await row.getByRole('button', { name, exact: true }).waitFor();
  });

  it('says why a model does not follow a turned band, and moves a slider with its label', async () => {
    await south.run(own);
    const device = (await south.client.createDevice({ name: 'arm', model: 'small-1' })).device.id;
    await south.client.simulate({ device });
    try {
      await open(`/live/${device}`);
      const band = page.getByRole('slider', { name: 'Turn of the band in electrodes' });
      await band.press('ArrowRight');
      await page.getByText('Band turned: 22.5°').waitFor();
      await page.getByText('This model does not adapt').waitFor();
      await south.client.simulate({ device, turnElectrodes: 2 });
      await button('fist').click();
      await page.getByText('Band turned: 180°').waitFor();
      expect(await band.getAttribute('aria-valuenow')).toBe('2');
    } finally {
      await south.client.stopSimulation({ device });
    }
  });

  it('shows every section and tab at 390 px', async () => {
    await page.setViewportSize({ width: 390, height: 800 });
    await open(`/runs/${runId}`);
    await link('Settings').waitFor();
    const links = await page.locator('.sidebar nav a, .tabs a').all();
    expect(links).toHaveLength(12);
    for (const one of links) {
      const { x, width } = await one.boundingBox();
      expect(x + width).toBeLessThanOrEqual(390);
    }
    await browser.expectAccessible();
  });
});
