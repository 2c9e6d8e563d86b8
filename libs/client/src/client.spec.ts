import { runInNewContext } from 'node:vm';
import { createClient } from './client.js';

function clientAnswering(respond) {
  const requests = [];
  const fetch = async (url, init) => (requests.push({ url, ...init }), respond());
  return { client: createClient({ url: 'http://sinew.test/', token: 'secret', fetch }), requests };
}

const events =
  (...chunks) =>
  () =>
    new Response(ReadableStream.from(chunks.map((chunk) => Buffer.from(chunk))));

it("keeps users' text as text in a path and a query", async () => {
  const { client, requests } = clientAnswering(() => Response.json({}));
  await client.listRecordings({ datasetId: 'a/b?c', subject: 'x&y=z', pageSize: 5 });
  expect(requests[0].url).toBe('http://sinew.test/v1/datasets/a%2Fb%3Fc/recordings?subject=x%26y%3Dz&pageSize=5');
  expect(requests[0].headers.get('authorization')).toBe('Bearer secret');
});

it('reads events that arrive in pieces, past keep-alive comments', async () => {
  const { client } = clientAnswering(
    events('data: {"state":"run', 'ning"}\n', '\n:\n\ndata: {"state":"failed"}\n\nevent: end\ndata: {}\n\n'),
  );
  expect(await Array.fromAsync(client.watchRun({ id: '1' }))).toEqual([{ state: 'running' }, { state: 'failed' }]);
});

it('reads events whose line ends a proxy has changed', async () => {
  const { client } = clientAnswering(events('data:{"state":"failed"}\r\n\r', '\nevent: end\r\ndata: {}\r\n\r\n'));
  expect(await Array.fromAsync(client.watchRun({ id: '1' }))).toEqual([{ state: 'failed' }]);
});

it.each([
  ['stops short', 'data: {}\n\n', 'unavailable'],
  ['reports a problem', 'event: problem\ndata: {"kind":"unauthenticated","detail":"Revoked."}\n\n', 'unauthenticated'],
])('fails on an event stream that %s', async (_, text, kind) => {
  await expect(Array.fromAsync(clientAnswering(events(text)).client.watchRun({ id: '1' }))).rejects.toMatchObject({
    kind,
  });
});

it("explains a proxy's page in place of problem details", async () => {
  const { client } = clientAnswering(() => new Response('<html>', { status: 502 }));
  await expect(client.listRuns()).rejects.toThrow('http://sinew.test/ answered with status 502.');
});

it.each([200, 503])('takes a body that breaks off after status %d for an outage', async (status) => {
  const body = new ReadableStream({ pull: (controller) => controller.error(runInNewContext('new TypeError()')) });
  const { client } = clientAnswering(() => new Response(body, { status }));
  await expect(client.listDatasets()).rejects.toMatchObject({ kind: 'unavailable' });
});
