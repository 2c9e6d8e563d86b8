import { describeInBrowser, openPage } from '../support/browser.js';
import { eventually, newSite, platform, syntheticFolder } from '../support/platform.js';

describeInBrowser("a run's commands", () => {
  it('gives a device the point that is clicked on the plot of delay against wrong commands', async () => {
    const site = await newSite();
    const { datasetId } = await site.importFolder(syntheticFolder({ subjects: 1 }));
    const { id } = await site.run(datasetId);
    await site.client.createDevice({ name: 'arm', actions: { steps: ['vote', 'proportional'] } });
    const { page, problems, button, close, expectAccessible } = await openPage();
    try {
      await page.goto(platform.url + (await site.client.createSignInLink()).path);
      await page.waitForURL('**/datasets');
      await page.goto(`${platform.url}/runs/${id}/commands`);
      await page.getByRole('img', { name: 'Delay against wrong commands' }).locator('g[cursor]').last().click();
      await page.getByLabel('Device', { exact: true }).selectOption({ label: 'arm' });
      await expectAccessible();
      await button('Use this point').click();
      const { step } = (await site.client.getRunCommands({ id })).points.at(-1);
      await eventually(async () =>
        expect((await site.client.getDevice({ device: 'arm' })).actions.steps).toMatchObject([
          step,
          { type: 'proportional' },
        ]),
      );
      expect(problems).toEqual([]);
    } finally {
      await close();
    }
  });
});
