// How the store meets answers that a test's real server does not give. The mock follows AWS's documentation.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { S3Store } from './s3-store.js';

const refusal = (status, code) => ({ status, body: `<Error><Code>${code}</Code></Error>` });
let server;
afterEach(() => server.close().closeAllConnections());

async function storeOn(answer, region = 'us-east-1') {
  const requests = [];
  server = createServer(async (request, response) => {
    const seen = { method: request.method, port: request.socket.remotePort, at: performance.now() };
    requests.push(Object.assign(seen, { body: await text(request) }));
    const { status = 200, body = '' } = answer(seen, requests.length) ?? {};
    response.writeHead(status).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  return { requests, store: new S3Store({ endpoint, region, bucket: 'sinew', accessKey: 'a', secretKey: 'b' }) };
}

it.each([
  ['AWS outside us-east-1', 'eu-west-1', /<LocationConstraint>eu-west-1</, 'IllegalLocationConstraintException'],
  ['AWS in us-east-1', 'us-east-1', /^$/, 'InvalidLocationConstraint'],
  ['a server that knows no such region', 'eu-west-1', /^$/, 'InvalidLocationConstraint'],
])('makes its bucket on %s', async (_, region, wanted, code) => {
  const { store, requests } = await storeOn(({ method, body }) => {
    if (method === 'HEAD') return { status: 404 };
    return wanted.test(body) ? undefined : refusal(400, code);
  }, region);
  await store.prepare();
  expect(requests.at(-1)).toMatchObject({ method: 'PUT', body: expect.stringMatching(wanted) });
});

it('waits longer after each SlowDown, and keeps its connection', async () => {
  const { store, requests } = await storeOn((_, count) => (count <= 3 ? refusal(503, 'SlowDown') : undefined));
  await store.put('key', Buffer.from('bytes'));
  expect(requests.map(({ body }) => body)).toEqual(Array(4).fill('bytes'));
  for (const [index, leastMs] of [45, 95, 195].entries())
    expect(requests[index + 1].at - requests[index].at).toBeGreaterThan(leastMs);
  expect(new Set(requests.map(({ port }) => port)).size).toBe(1);
});

it('does not ask again when access is refused', async () => {
  const { store, requests } = await storeOn(() => refusal(403, 'AccessDenied'));
  await expect(store.put('key', Buffer.from('bytes'))).rejects.toThrow('refuses access');
  expect(requests).toHaveLength(1);
});
