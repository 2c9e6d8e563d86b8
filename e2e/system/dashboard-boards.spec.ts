import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { cytonPacket } from '@sinew/devices/testing';
import { SimulatedArm } from '@sinew/signal';
import { describeInBrowser, openPage } from '../support/browser.js';
import { eventually, newSite, platform, syntheticFolder } from '../support/platform.js';

const STAND_INS = fileURLToPath(new URL('../support/board-stand-ins.js', import.meta.url));
/** OpenBCI gives 0.02235 µV a count. */
const COUNTS_A_MILLIVOLT = 1000 / 0.02235;

describeInBrowser('boards in the dashboard', () => {
  let site, page, problems, button, link, panel, close, expectAccessible;
  let stop, running, gesture;

  const hardware = (method, ...args) =>
    page.evaluate(([name, given]) => globalThis.hardware[name](...given), [method, args]);
  const writtenTo = (name) => page.evaluate((key) => sessionStorage.getItem(key) ?? '', name);
  const expectHand = (line) => eventually(async () => expect((await writtenTo('hand')).split('\n').at(-2)).toBe(line));

  /** A wearer who holds `gesture` and follows the device's cues. `send` is given pairs of samples in real time. */
  function wear(device, arm, send) {
    const { signal } = stop;
    let cued = '';
    const follow = async () => {
      for await (const { cue } of site.client.watchDevice({ device }, { signal })) cued = cue?.label ?? cued;
    };
    const move = async () => {
      const { sampleRateHz } = arm.acquisition.channels[0];
      for (let clockMs = performance.now(); !signal.aborted; await setTimeout(40)) {
        clockMs = Math.max(clockMs, performance.now() - 200);
        const count = 2 * Math.floor(((performance.now() - clockMs) * sampleRateHz) / 2000);
        clockMs += (1000 * count) / sampleRateHz;
        if (count === 0) continue;
        const chunk = arm.next(cued || gesture, count);
        await send(Array.from(chunk[0], (_, at) => chunk.map((channel) => channel[at])));
      }
    };
    running = Promise.allSettled([follow(), move()]);
  }

  async function addDevice(name, kind) {
    await button('Add a device').click();
    await page.getByLabel('Name').fill(name);
    await page.getByRole('combobox', { name: 'Board' }).selectOption(kind);
  }

  async function planCues() {
    await link('Calibrate').click();
    for (let extra = 0; extra < 2; extra++) await page.getByRole('combobox', { name: 'Gestures' }).press('Backspace');
    await page.getByLabel('Repetitions').fill('2');
  }

  beforeAll(async () => {
    site = await newSite();
    ({ page, problems, button, link, panel, close, expectAccessible } = await openPage());
    await page.addInitScript({ path: STAND_INS });
    await page.goto(platform.url + (await site.client.createSignInLink()).path);
    await link('Live').waitFor();
  });
  beforeEach(async () => {
    stop = new AbortController();
    gesture = 'rest';
    await page.goto(`${platform.url}/live`);
  });
  afterEach(async () => {
    stop.abort();
    await running;
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(() => close());

  it('goes from a Cyton through calibration to a moving hand, which rests whenever anything is lost', async () => {
    await addDevice('cyton', 'cyton');
    await page.getByLabel('Channels').fill('4');
    await expectAccessible();
    await button('Connect').click();
    const begin = 'scx1060100Xx2060100Xx3060100Xx4060100Xx5160000Xx6160000Xx7160000Xx8160000Xb';
    await eventually(async () => expect(await writtenTo('board')).toContain(begin));
    let counter = 0;
    let isLoose = true;
    let toDamage = 0;
    wear('cyton', new SimulatedArm({ channels: 4, sampleRateHz: 250 }), (samples) => {
      const packets = samples.map((sample) => {
        const counts = sample.map((millivolts) => Math.round(millivolts * COUNTS_A_MILLIVOLT));
        if (isLoose) counts[3] = 2 ** 23 - 1;
        return cytonPacket(counter++ % 256, [...counts, 0, 0, 0, 0]).subarray(toDamage-- > 0 ? 5 : 0);
      });
      return hardware('send', 'board', Buffer.concat(packets).toString('latin1'));
    });
    await panel('Board').getByText('4: saturated').waitFor();
    await panel('Board').getByText('1: good').waitFor();
    await panel('Board')
      .getByText(/^\d+ Hz$/)
      .waitFor();
    await panel('Signal').getByText('4 channels at 250 Hz, drawn without offsets').waitFor();
    isLoose = false;
    await panel('Board').getByText('4: good').waitFor();

    await planCues();
    await page.getByLabel('Hold (s)').fill('1.2');
    await page.getByLabel('Rest (s)').fill('1');
    await button('Start calibration').click();
    await panel('Calibrating').getByText('Repetition 2').waitFor();
    await page.getByText('The device now runs cyton@1').waitFor();
    await link('Monitor').click();
    await page.evaluate('hardware.pick = "hand"');
    await button('Connect an actuator').click();
    await expectHand('rest');
    gesture = 'fist';
    await page.getByRole('img', { name: 'A hand: fist' }).waitFor();
    await expectHand('fist');
    await expectAccessible();

    toDamage = 3;
    await panel('Board').getByText('3 samples: packets were missing or damaged').waitFor();
    await panel('Notices').getByText('No window spans the gap').first().waitFor();

    await hardware('unplug', 'board');
    await expectHand('rest');
    await page.getByText('The board is unplugged').waitFor();
    await page.getByRole('img', { name: 'A hand: at rest' }).waitFor();
    await hardware('plugIn', 'board');
    await expectHand('fist');

    const beforeDrop = await writtenTo('hand');
    await hardware('dropLink');
    await eventually(async () => expect(await writtenTo('hand')).toContain(`${beforeDrop}rest\nfist\n`));

    await hardware('hide', true);
    await expectHand('rest');
    await eventually(async () => expect((await site.client.getDevice({ device: 'cyton' })).connected).toBe(false));
    await hardware('hide', false);
    await expectHand('fist');

    await page.reload();
    await expectHand('rest');
    await button('Connect a board').waitFor();
  }, 240_000);

  it('records a labelled data set from a Myo, and goes on after it was out of reach', async () => {
    await addDevice('armband', 'myo');
    await button('Connect').click();
    await panel('Board').waitFor();
    const begin = '\x09\x01\x01\x01\x03\x02\x00\x00';
    expect(await writtenTo('myo')).toBe(begin);
    let turn = 0;
    wear('armband', new SimulatedArm({ sampleRateHz: 200 }), (samples) => {
      const bytes = samples
        .flat()
        .map((millivolts) => Math.max(-128, Math.min(127, Math.round(100 * millivolts))) & 255);
      const notifications = Array.from({ length: samples.length / 2 }, (_, at) => [
        `0${(turn++ % 4) + 1}05`,
        bytes.slice(16 * at, 16 * at + 16),
      ]);
      return page.evaluate((all) => all.forEach((one) => globalThis.hardware.notify(...one)), notifications);
    });
    await panel('Board').getByText('8: good').waitFor();
    turn++;
    await panel('Board').getByText('2 samples: notifications were missing').waitFor();
    await hardware('reach', false);
    await page.getByText('The armband is out of reach').waitFor();
    await hardware('reach', true);
    await eventually(async () => expect(await writtenTo('myo')).toBe(begin + begin));

    await planCues();
    await page.getByLabel('Hold (s)').fill('0.25');
    await page.getByLabel('Rest (s)').fill('0.25');
    await page.getByLabel('Subject').fill('S7');
    await page.getByLabel('Only record').check();
    await button('Start recording').click();
    const datasetId = (await link('a labelled data set').getAttribute('href')).split('/').at(-1);
    const { recordings } = await site.client.listRecordings({ datasetId });
    expect(recordings[0]).toMatchObject({ subject: 'S7', acquisition: { layout: 'ring' } });
    expect(new Set(recordings.flatMap(({ labels }) => labels.map(({ label }) => label)))).toEqual(
      new Set(['rest', 'fist', 'open']),
    );
    expect((await site.client.getDevice({ device: 'armband' })).model).toBe('');
    await button('Disconnect').click();
    await eventually(async () =>
      expect(await writtenTo('myo')).toBe(`${begin}${begin}\x01\x03\x00\x00\x00\x09\x01\x00`),
    );
  }, 120_000);

  it('says what to use in a browser without the interfaces', async () => {
    await page.evaluate(
      'for (const one of [navigator, Navigator.prototype]) { delete one.serial; delete one.bluetooth; }',
    );
    await addDevice('elsewhere', 'myo');
    await page.getByText('This browser has no Web Bluetooth. Use Chrome or Edge').waitFor();
    await page.getByRole('combobox', { name: 'Board' }).selectOption('bitalino');
    await page.getByText('This browser has no Web Serial').waitFor();
    expect(await button('Connect').isDisabled()).toBe(true);
    await button('Use the bridge instead').click();
    await page.getByText('Its token is shown this once').waitFor();
  });

  it("replays a recording to a model, and tries one on the simulated arm, changing no device's model", async () => {
    await site.run((await site.importFolder(syntheticFolder({ subjects: 2 }))).datasetId);
    await site.client.createDevice({ name: 'simulated arm', model: 'small-2' });
    await page.goto(`${platform.url}/models/versions?name=small-1`);
    await button('Replay a recording').click();
    await button('Replay').click();
    await panel('Class probabilities').getByText('small-1, version 1').waitFor();
    await panel('Replay').getByText('fist', { exact: true }).waitFor();
    await page.getByRole('img', { name: 'A hand: fist' }).waitFor();
    await expectAccessible();
    await button('Stop').click();
    await page.getByText('It is not streaming').waitFor();

    await page.goBack();
    await button('Try on a simulated device').click();
    await panel('Class probabilities').getByText('small-1, version 1').waitFor();
    await button('Stop').click();
    await page.getByText('It is not streaming').waitFor();
    expect((await site.client.getDevice({ device: 'simulated arm' })).model).toBe('small-2');
    expect((await site.client.getDevice({ device: 'replay' })).model).toBe('');
  }, 120_000);
});
