// Processes that fall silent and come back, and jobs whose process does not.
import { setTimeout } from 'node:timers/promises';
import { InputError } from '@sinew/core';
import { Database, Drain, Jobs, withinRequest } from '@sinew/platform';
import { embeddedUrlOf } from '@sinew/platform/embedded';
import { connectDevice } from '../support/device.js';
import { eventually, newSite, platform, syntheticFolder } from '../support/platform.js';
import { serve, whileStalled } from '../support/serve.js';

describe('a gateway that is stalled', () => {
  const env = Object.fromEntries(
    ['training', 'inference'].map((app) => [`SINEW_${app.toUpperCase()}_ADDRESS`, platform.grpc[app]]),
  );
  let site, first;
  const register = async (name) => (await site.client.createDevice({ name, model: 'small-1' })).secret;
  const commanding = async (device, gesture) => {
    device.gesture = gesture;
    device.keepSending();
    await eventually(() => expect(device.all('command').at(-1)).toMatchObject({ gesture }), 60);
    return device;
  };

  beforeAll(async () => {
    site = await newSite();
    first = await serve(['device-gateway', '--port', '0', '--data-dir', platform.dataDir], env);
    await site.run((await site.importFolder(syntheticFolder({ subjects: 1 }))).datasetId);
  });
  afterAll(() => first.stop());

  it('sends nothing more to a device that has connected to another meanwhile', async () => {
    const token = await register('moved');
    const old = await commanding(connectDevice(token, {}, first), 'fist');
    let moved, heard;
    await whileStalled(first.pid, async () => {
      moved = await commanding(connectDevice(token, {}), 'open');
      heard = old.responses.length;
    });
    await eventually(() => expect(old.isOpen).toBe(false));
    expect(await old.ended).toMatchObject({ kind: 'conflict' });
    expect(old.responses.slice(heard)).toEqual([]);
    expect(await moved.end()).toBeUndefined();
  });

  it('tells a device to connect again if another took it for some other call', async () => {
    const old = await commanding(connectDevice(await register('changed'), {}, first), 'fist');
    await whileStalled(first.pid, () => site.client.updateDevice({ device: 'changed', actions: {} }));
    await eventually(() => expect(old.isOpen).toBe(false));
    expect(await old.ended).toMatchObject({ kind: 'unavailable' });
  });

  it('goes on with a device that nobody took', async () => {
    const device = await commanding(connectDevice(await register('kept'), {}, first), 'fist');
    await whileStalled(first.pid, () => setTimeout(2500));
    device.stopSending();
    await commanding(device, 'open');
    expect(await device.end()).toBeUndefined();
  });
});

describe('a queue', () => {
  const url = embeddedUrlOf(platform.dataDir);
  let database, jobs;
  const attempts = [];
  const abandoned = [];
  const queue = `test-${Date.now()}`;
  const handler = {
    queue,
    concurrency: 1,
    isWanted: async () => true,
    abandon: async ({ name }, { message }) => void abandoned.push({ name, message }),
    run: ({ name }, signal) =>
      new Promise((resolve, reject) => {
        attempts.push({ name, resolve, reject });
        signal.addEventListener('abort', () => reject(signal.reason));
      }),
  };
  const send = (requestId, ...names) =>
    withinRequest({ requestId }, () =>
      database.$transaction((transaction) =>
        jobs.send(
          handler,
          names.map((name) => ({ siteId: 'one', name })),
          transaction,
        ),
      ),
    );
  const nthAttempt = async (name, nth) => {
    const own = () => attempts.filter((attempt) => attempt.name === name);
    await eventually(() => expect(own()).toHaveLength(nth), 60);
    return own().at(-1);
  };
  /** Leaves the job as a worker does that took it and has said nothing since. */
  const silence = (name) => database.$executeRaw`
    UPDATE pgboss.job SET heartbeat_on = now() - interval '1 hour', heartbeat_seconds = 0
    WHERE name = ${queue} AND data ->> 'name' = ${name}`;

  beforeAll(async () => {
    database = Database.connect(url);
    jobs = new Jobs(url, database, new Drain(0));
    jobs.register(handler);
    await jobs.prepare();
    await jobs.work();
  });
  afterAll(async () => {
    await jobs.close();
    await database.$disconnect();
  });

  it("starts a small request's jobs while a long one of the same site holds every lane", async () => {
    await send('long', 'long1', 'long2');
    const long = await nthAttempt('long1', 1);
    await send('small', 'small1', 'small2');
    for (const name of ['small1', 'small2']) (await nthAttempt(name, 1)).resolve();
    expect(attempts.map(({ name }) => name)).toEqual(['long1', 'small1', 'small2']);
    long.resolve();
    (await nthAttempt('long2', 1)).resolve();
  });

  it('fails for good a job whose process has died twice, but not one whose process fell silent twice and lived', async () => {
    // An attempt that is never settled and does not hear that it lost its job stands for one whose process is dead.
    const { run } = handler;
    handler.run = (data, signal) => run(data, data.name === 'fatal' ? new AbortController().signal : signal);
    await send('a', 'fatal');
    for (const nth of [1, 2]) {
      await nthAttempt('fatal', nth);
      await silence('fatal');
    }
    await eventually(
      () => expect(abandoned).toEqual([{ name: 'fatal', message: expect.stringContaining('cut off twice') }]),
      60,
    );
    for (const attempt of attempts) attempt.resolve();

    await send('b', 'stalled');
    for (const nth of [1, 2]) {
      const attempt = await nthAttempt('stalled', nth);
      await silence('stalled');
      attempt.reject(await untilTaken('stalled'));
    }
    (await nthAttempt('stalled', 3)).resolve();
    expect(abandoned).toHaveLength(1);
  });

  /** Waits until the job has been taken from its worker, and gives an error that would fail it for good if it had not. */
  async function untilTaken(name) {
    const states = () => database.$queryRaw`
      SELECT state::text FROM pgboss.job WHERE name = ${queue} AND data ->> 'name' = ${name}`;
    await eventually(async () => expect(await states()).toEqual([{ state: 'retry' }]), 60);
    return new InputError('upload', 'its parts have gone.');
  }
});
