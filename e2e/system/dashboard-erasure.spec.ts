import { describeInBrowser, openPage } from '../support/browser.js';
import { EXPERIMENT, lastOf, newSite, platform, syntheticFolder } from '../support/platform.js';

describeInBrowser('the dashboard after an erasure', () => {
  it('marks the model, and offers to refit or delete it in place of promoting it', async () => {
    const site = await newSite();
    const { datasetId } = await site.importFolder(syntheticFolder());
    await site.run(datasetId, { ...EXPERIMENT, split: { test: { session: ['2'] } } });
    await site.client.eraseSubject({ dataset: datasetId, subject: '2' });
    const { page, problems, button, link, close } = await openPage();
    try {
      await page.goto(platform.url + (await site.client.createSignInLink()).path);
      await page.getByRole('navigation', { name: 'Sections' }).getByRole('link', { name: 'Models' }).click();
      await page.getByText('subject erased').waitFor();
      await link('small').click();
      await button('Refit').waitFor();
      expect(await button('Promote').count()).toBe(0);
      await button('Refit').click();
      await page.waitForURL(/\/runs\//);
      await lastOf(site.client.watchRun({ id: page.url().split('/').at(-1) }));
      await page.goBack();
      await page.reload();
      await button('Promote').waitFor();
      await button('Delete').click();
      await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
      await button('Refit').waitFor({ state: 'detached' });
      expect((await site.client.listModels()).models).toMatchObject([{ version: 2 }]);
      expect(problems).toEqual([]);
    } finally {
      await close();
    }
  });
});
