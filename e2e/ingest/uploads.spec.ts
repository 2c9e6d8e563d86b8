import { buffer } from 'node:stream/consumers';
import { listFolder, packZip } from '@sinew/formats';
import { Peers } from '@sinew/platform/grpc-client';
import { Upload } from 'tus-js-client';
import { eventually, lastOf, newSite, platform, syntheticFolder } from '../support/platform.js';

let site, zip: Buffer;
beforeAll(async () => {
  site = await newSite();
  zip = await buffer(packZip(listFolder(syntheticFolder({ subjects: 1 }))));
});

const imported = async (uploadId: string) =>
  lastOf(site.client.watchImport({ id: (await site.client.startImport({ uploadId })).id }));

function tus(method: string, path: string, headers = {}, body?, token = site.token) {
  const fixed = {
    authorization: `Bearer ${token}`,
    'tus-resumable': '1.0.0',
    ...(body && { 'content-type': 'application/offset+octet-stream' }),
  };
  return fetch(platform.url + path, { method, body, headers: { ...fixed, ...headers }, duplex: 'half' } as RequestInit);
}
const opened = async (size: number) =>
  (await tus('POST', '/v1/tus', { 'upload-length': size })).headers.get('location') ?? '';

it('takes the rest of a broken upload from a stock tus client', async () => {
  const path = await opened(zip.length);
  let pulls = 0;
  const breaking = new ReadableStream({
    async pull(controller) {
      if (pulls++ === 0) return controller.enqueue(zip.subarray(0, 100_000));
      await new Promise((resolve) => setTimeout(resolve, 1000));
      controller.error(new Error('The line broke.'));
    },
  });
  await expect(tus('PATCH', path, { 'upload-offset': 0 }, breaking)).rejects.toThrow();
  await eventually(async () => expect((await tus('HEAD', path)).headers.get('upload-offset')).toBe('100000'));
  const id = path.split('/').at(-1) ?? '';
  await expect(site.client.startImport({ uploadId: id })).rejects.toThrow('Only 100000 of');

  await new Promise((onSuccess, onError) => {
    const headers = { authorization: `Bearer ${site.token}` };
    new Upload(zip, { uploadUrl: platform.url + path, headers, chunkSize: 200_000, onSuccess, onError }).start();
  });
  expect(await imported(id)).toMatchObject({ state: 'succeeded' });
});

it('makes one data set of the same files, sent again over gRPC', async () => {
  const before = site.objects();
  const peers = new Peers(platform.grpc);
  async function* messages() {
    for (let at = 0; at < zip.length; at += 65_536) yield { data: zip.subarray(at, at + 65_536) };
  }
  const { id } = await peers
    .as(site)
    .createUpload(messages())
    .finally(() => peers.close());
  const { datasetId } = await imported(id);
  expect((await site.client.listDatasets()).datasets).toMatchObject([{ id: datasetId }]);
  await eventually(() => expect(site.objects()).toEqual(before.filter((key) => !key.startsWith('uploads'))));
});

it('answers wrong tus requests as the protocol says', async () => {
  const path = await opened(4);
  const statuses = [
    await tus('PATCH', path, { 'upload-offset': 2 }, 'ab'),
    await tus('PATCH', path, { 'upload-offset': 0 }, 'abcde'),
    await tus('PATCH', path, { 'upload-offset': 0, 'content-type': 'text/plain' }, 'ab'),
    await tus('HEAD', path, { 'tus-resumable': '0.2' }),
    await tus('POST', '/v1/tus', { 'upload-length': 2 ** 40 }),
    await tus('GET', path),
    await tus('DELETE', path),
    await tus('HEAD', path),
  ].map(({ status }) => status);
  expect(statuses).toEqual([409, 413, 415, 412, 413, 405, 204, 404]);
});

it('serves a tus client that can only POST, and gives its metadata back', async () => {
  const upload = await new Promise((resolve, onError) => {
    const started = new Upload(zip, {
      endpoint: `${platform.url}/v1/tus`,
      headers: { authorization: `Bearer ${site.token}` },
      metadata: { filename: 'é.zip', lab: 'B' },
      overridePatchMethod: true,
      onSuccess: () => resolve(started),
      onError,
    });
    started.start();
  });
  const path = new URL(upload.url).pathname;
  expect(Object.fromEntries((await tus('HEAD', path)).headers)).toMatchObject({
    'upload-offset': String(zip.length),
    'upload-metadata': 'filename w6kuemlw,lab Qg==',
  });
  expect((await tus('POST', path, { 'x-http-method-override': 'DELETE' })).status).toBe(204);
  expect((await tus('HEAD', path)).status).toBe(404);
  expect((await tus('OPTIONS', '/v1/tus')).headers.get('tus-max-size')).toBe(String(64 * 2 ** 30));
});

it('holds tus to roles and sites', async () => {
  const path = await opened(4);
  const { secret: viewer } = await site.client.createToken({ name: 'viewer', role: 'viewer' });
  for (const [token, status] of [
    [viewer, 403],
    [(await newSite()).token, 404],
  ]) {
    expect((await tus('HEAD', path, {}, undefined, token)).status).toBe(status);
    expect((await tus('PATCH', path, { 'upload-offset': 0 }, 'ab', token)).status).toBe(status);
    expect((await tus('DELETE', path, {}, undefined, token)).status).toBe(status);
  }
  expect((await tus('POST', '/v1/tus', { 'upload-length': 4 }, undefined, viewer)).status).toBe(403);
  expect((await tus('HEAD', path)).headers.get('upload-offset')).toBe('0');
});
