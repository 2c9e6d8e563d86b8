// What other people's clients and tools do.
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { connectAsync } from 'mqtt';
import { newSite, platform } from '../support/platform.js';

it("answers in HTTP/1.1 a request that offers h2c, as Java's client does", async () => {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const headers = {
    authorization: `Bearer ${(await newSite()).token}`,
    connection: 'Upgrade, HTTP2-Settings',
    upgrade: 'h2c',
    'http2-settings': 'AAEAAEAAAAIAAAAB',
  };
  const send = async (method, path, body) => {
    const [response] = await once(request(platform.url + path, { method, headers, agent }).end(body), 'response');
    return { status: response.statusCode, ...(await json(response)) };
  };
  expect(await send('POST', '/v1/uploads', Buffer.alloc(300_000))).toMatchObject({ status: 200, sizeBytes: 300_000 });
  expect(await send('POST', '/v1/tokens', '{"name": "java", "role": "viewer"}')).toMatchObject({
    token: { name: 'java' },
  });
  expect(await send('GET', '/v1/datasets')).toMatchObject({ status: 200, datasets: [] });
  agent.destroy();
});

it('speaks MQTT 3.1.1, and refuses MQTT 5', async () => {
  const { client, token } = await newSite();
  const { url, clientId } = await client.getMqttAccess();
  const connect = (protocolVersion) =>
    connectAsync(url, { protocolVersion, clientId, username: 'device', password: token, reconnectPeriod: 0 }, false);
  await (await connect(4)).endAsync();
  await expect(connect(5)).rejects.toThrow('protocol version');
});

it('describes each path once, with the parameters that its template names', async () => {
  const { paths } = await (await fetch(`${platform.url}/v1/openapi.json`)).json();
  const shapes = Object.keys(paths).map((path) => path.replace(/\{\w+\}/g, '{}'));
  expect(shapes).toEqual([...new Set(shapes)]);
  for (const [path, operations] of Object.entries(paths)) {
    const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name).sort();
    for (const { parameters = [] } of Object.values(operations)) {
      const declared = parameters.filter((parameter) => parameter.in === 'path').map(({ name }) => name);
      expect([path, declared.sort()]).toEqual([path, names]);
    }
  }
});
