import { describeWithRealData, sharedPath } from '@sinew/core/testing';
import { newSite } from '../support/platform.js';

describeWithRealData('commands on recordings from prosthesis electrodes', () => {
  let site;
  beforeAll(async () => (site = await newSite()));

  async function commandsOf(preset) {
    const data = ['--data', sharedPath('data', 'unibo.zip')];
    const { stdout } = await site.sinew(
      'run',
      sharedPath('experiments', 'unibo.yaml'),
      ...data,
      '--preset',
      preset,
      '--json',
    );
    return JSON.parse(stdout).commands;
  }

  it('scores rejection and a vote as they were measured independently, and control well above them', async () => {
    const plain = await commandsOf('accurate');
    const control = await commandsOf('control');
    expect(plain).toMatchObject({ right: expect.closeTo(0.726, 2), onsetDelayMs: 350 });
    expect(Math.abs(plain.wrongPerMinute - 4.2)).toBeLessThan(0.1);
    expect(control.right).toBeGreaterThan(plain.right + 0.08);
    expect(control.onsetDelayMs).toBeLessThanOrEqual(300);
    expect(control.wrongPerMinute).toBeLessThan(4.5);
  });
});
