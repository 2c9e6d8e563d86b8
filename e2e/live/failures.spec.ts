import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { embeddedUrlOf } from '@sinew/platform/embedded';
import { connectAsync } from 'mqtt';
import { connectDevice } from '../support/device.js';
import { eventually, folderWith, newSite, platform, sinew, syntheticFolder } from '../support/platform.js';
import { findProgram, itWith } from '../support/programs.js';
import { freePortBlock, serve } from '../support/serve.js';

const folder = syntheticFolder({ subjects: 1 });
const closers = [];
let site;

/** Another process for one of the shared platform's services. */
async function serveBeside(app, port, env = {}) {
  const args = [app, '--port', String(port), '--data-dir', platform.dataDir];
  const server = await serve(args, { SINEW_TRAINING_ADDRESS: platform.grpc.training, ...env });
  closers.push(server.stop);
  return server;
}

beforeAll(async () => {
  site = await newSite();
  await site.run((await site.importFolder(folder)).datasetId);
});

afterAll(() => Promise.all(closers.map((close) => close())));

it('gives a device rest while inference is dead, and predictions on the same connection once it is back', async () => {
  const port = await freePortBlock();
  const [inference, gateway] = await Promise.all(['inference', 'device-gateway'].map((app) => serveBeside(app, port)));
  const device = (await connectDevice(site.token, { model: 'small-1' }, gateway).opened()).keepSending();
  const commands = (command) => eventually(() => expect(device.all('command').at(-1)).toMatchObject(command));
  device.gesture = 'fist';
  await commands({ gesture: 'fist' });
  await inference.stop('SIGKILL');
  await commands({ text: 'rest', reason: 'model-unavailable' });
  await serveBeside('inference', port);
  await commands({ gesture: 'fist' });
  expect(device.all('notices').map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['model-unavailable', 'model-restored']),
  );
  expect(await device.end()).toBeUndefined();
});

it('goes on with the model that it kept after a refused switch, once inference has started again', async () => {
  const { client } = site;
  const port = await freePortBlock();
  const [inference, gateway] = await Promise.all(['inference', 'device-gateway'].map((app) => serveBeside(app, port)));
  const kept = await client.setAlias({ model: 'small-1@1', alias: 'live' });
  const device = (await connectDevice(site.token, { model: 'small-1@live' }, gateway).opened()).keepSending();
  const refusals = () => device.all('notices').filter(({ kind }) => kind === 'model-refused');
  const { id: runId } = await site.run(
    (await site.importFolder(syntheticFolder({ subjects: 1, channels: 3 }))).datasetId,
  );
  const [unfit] = (await client.listModels({ runId })).models;
  await client.setAlias({ model: unfit.id, alias: 'live' });
  await eventually(() => expect(refusals()).toHaveLength(1));

  await inference.stop('SIGKILL');
  device.gesture = 'fist';
  await serveBeside('inference', port);
  await eventually(() => expect(device.all('command').at(-1)).toMatchObject({ gesture: 'fist' }));
  expect(device.all('model').map(({ id }) => id)).toEqual([kept.id, kept.id]);
  await eventually(() => expect(refusals()).toHaveLength(2));

  await client.deleteModel({ model: unfit.id });
  expect(await device.end()).toBeUndefined();
});

itWith('mosquitto', 'replays through Mosquitto, where an onlooker can read nothing', async () => {
  const [port, work] = [await freePortBlock(), folderWith()];
  const at = (name) => join(work, name);
  writeFileSync(at('acl'), readFileSync(new URL('../../examples/devices/mosquitto.acl', import.meta.url)));
  execFileSync(findProgram('mosquitto_passwd'), ['-c', '-b', at('passwords'), 'sinew-gateway', 'secret']);
  for (const name of ['acl', 'passwords']) chmodSync(at(name), 0o600);
  // Under root, Mosquitto would become a user who cannot read this folder.
  const settings = [`listener ${port} 127.0.0.1`, 'user root', 'allow_anonymous true', 'set_tcp_nodelay true'];
  writeFileSync(at('conf'), [...settings, `acl_file ${at('acl')}`, `password_file ${at('passwords')}`, ''].join('\n'));
  const broker = spawn(findProgram('mosquitto'), ['-c', at('conf')], { stdio: 'ignore' });
  closers.push(() => broker.kill() && once(broker, 'exit'));

  const url = `mqtt://127.0.0.1:${port}`;
  const onlooker = await eventually(() => connectAsync(url, { reconnectPeriod: 0 }));
  const overheard = [];
  await onlooker.on('message', (topic) => overheard.push(topic)).subscribeAsync(['#', 'sinew/+/responses']);
  const env = {
    SINEW_INFERENCE_ADDRESS: platform.grpc.inference,
    MQTT_URL: url.replace('//', '//sinew-gateway:secret@'),
  };
  const gateway = await serveBeside('device-gateway', 0, env);
  const api = await serveBeside('api', 0, {
    SINEW_DEVICE_GATEWAY_ADDRESS: gateway.grpc['device-gateway'],
    DATABASE_URL: embeddedUrlOf(platform.dataDir),
  });

  const args = ['small-1', join(folder, 'subject1', 'session2.csv')];
  const replayed = await sinew(['replay', ...args, '--fast', '--transport', 'mqtt'], {
    SINEW_SERVER: api.url,
    SINEW_TOKEN: site.token,
  });
  await onlooker.endAsync();
  expect(replayed).toMatchObject({ code: 0, stdout: (await site.sinew('predict', ...args)).stdout });
  expect(overheard).toEqual([]);
});
