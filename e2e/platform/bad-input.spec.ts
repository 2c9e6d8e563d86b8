import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Peers } from '@sinew/platform/grpc-client';
import {
  BY_SESSION,
  eventually,
  EXPERIMENT,
  folderWith,
  newSite,
  platform,
  sinew,
  syntheticFolder,
} from '../support/platform.js';

const edit = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));

afterAll(async () => expect((await fetch(`${platform.url}/v2/health/ready`)).status).toBe(200));

describe('an import that fails', () => {
  const manifest = (change) => (folder) => edit(join(folder, 'dataset.yaml'), change);
  it.each([
    [
      'a misspelt key',
      manifest((text) => text.replace('mainsHz', 'mainHz')),
      'dataset.yaml, line 5: unknown option "mainHz". Did you mean "mainsHz"?',
    ],
    [
      'a pattern that matches nothing',
      manifest((text) => text.replace('.csv', '.txt')),
      /^dataset.yaml, files: .* matches nothing .* subject1\/session1.csv/,
    ],
    [
      'no rate',
      manifest((text) => text.replace(/sampleRateHz.*\n/, '')),
      /^subject1\/session1.csv: .*no sampling rate/,
    ],
    [
      'a wrong restLabel',
      manifest((text) => text.replace(': rest', ': rst')),
      'dataset.yaml, restLabel: no label is named "rst". Did you mean "rest"?',
    ],
    [
      'a cut file',
      (folder) => appendFileSync(join(folder, 'subject2/session2.csv'), '0.1,0.2'),
      /^subject2\/session2.csv, line 13502: 2 columns where the rows above have 5/,
    ],
  ])('names the place and cause of %s, and leaves nothing', async (_, spoil, message) => {
    const [site, folder] = [await newSite(), syntheticFolder()];
    spoil(folder);
    const { state, error, errorKind } = await site.importFolder(folder);
    expect([state, errorKind]).toEqual(['failed', 'invalid']);
    expect(error).toMatch(message);
    expect(site.objects()).toEqual([]);
    expect((await site.client.listDatasets()).datasets).toEqual([]);
  });

  it('says that an upload is no zip', async () => {
    const site = await newSite();
    expect((await site.importZip(Buffer.from('1,2,3\n'))).error).toMatch(/^test.zip: not a zip/);
    expect(site.objects()).toEqual([]);
  });
});

describe('with a data set and its models', () => {
  let site;
  beforeAll(async () => {
    site = await newSite();
    await site.run((await site.importFolder(syntheticFolder())).datasetId);
  });

  it('refuses an unknown option with its line, before starting anything', async () => {
    const file = join(
      folderWith({
        'e.yaml': 'split: { leaveOneOut: session }\nwindow:\n  lengthMs: 200\n  stepMs: 50\n  stepMS: 9\n',
      }),
      'e.yaml',
    );
    expect(await sinew(['run', file, '--data', 'none.zip'])).toEqual({
      code: 2,
      stdout: '',
      stderr: `${file}, line 5, window: unknown option "stepMS". Did you mean "stepMs"?\n`,
    });
    await expect(site.run('small', { ...EXPERIMENT, classifier: 'ldaa' })).rejects.toThrow(
      /^spec, classifier.type: "ldaa" is not known. Did you mean "lda"/,
    );
  });

  it.each([
    [
      { split: { ...BY_SESSION, test: { session: [3] } } },
      /^split.test.session: no segment has session "3".* has: 1, 2/,
    ],
    [{ split: { ...BY_SESSION, test: { session: [1] } } }, /is in both train and test/],
    [{ window: { lengthMs: 5000, stepMs: 50 } }, /^subject \d: the training part has no segment as long as a window/],
    [
      { filters: [{ type: 'lowpass', cutoffHz: 600 }] },
      /^lowpass, cutoffHz: 600 Hz is not below half the sampling rate/,
    ],
  ])('fails the run of %j, and keeps no result or model of it', async (change, message) => {
    const { id, state, error, errorKind } = await site.run('small', { ...EXPERIMENT, ...change });
    expect([state, errorKind]).toEqual(['failed', 'invalid']);
    expect(error).toMatch(message);
    expect((await site.client.listResults({ runId: id })).results).toEqual([]);
    await eventually(() => expect(site.objects().filter((key) => key.includes(id))).toEqual([]));
  });

  it('refuses the wrong channel count in a file, a request and a stream', async () => {
    const file = join(folderWith({ 'three.csv': '1,2,3\n'.repeat(300) }), 'three.csv');
    const { code, stderr } = await site.sinew('predict', 'small-1', file);
    expect(code).toBe(2);
    expect(stderr).toContain(`${file}: 3 channels, where the model has 4.`);
    const request = { model: 'small-1', sampleRateHz: 1000, channels: [{ samples: [1] }] };
    await expect(site.client.predict(request)).rejects.toThrow('channels: 1 channels, where the model has 4.');

    const peers = new Peers(platform.grpc);
    const requests = ReadableStream.from([{ start: { model: 'small-1', channels: 3, sampleRateHz: 1000 } }]);
    await expect(Array.fromAsync(peers.as(site).stream(requests))).rejects.toThrow(
      'start: 3 channels, where the model has 4.',
    );
    peers.close();
  });

  it('refuses a damaged model file', async () => {
    const data = await (await site.client.downloadModel({ model: 'small-1' })).bytes();
    await expect(site.client.uploadModel({ name: 'cut', data: data.slice(0, -9) })).rejects.toThrow(
      /^cut: .*cut off or damaged/,
    );
  });

  it.each([
    ['GET', '/v1/runs?pageSize=many', undefined, 400, 'query, pageSize: "many" is not a number.'],
    ['GET', '/v1/runs?orderBy=acuracy', undefined, 400, 'Did you mean "accuracy"?'],
    ['GET', '/v1/runs?pageToken=x', undefined, 400, 'pageToken: is not'],
    ['GET', '/v1/runs/a%00b', undefined, 400, 'id: holds a NUL character.'],
    ['GET', '/v1/nothing', undefined, 404, '/v1/nothing'],
    ['POST', '/v1/tokens', '{"name":', 400, 'not valid JSON'],
    ['POST', '/v1/tokens', '{"name":"a","rol":"admin"}', 400, 'Did you mean "role"?'],
  ])('answers %s %s with problem details', async (method, path, body, status, detail) => {
    const response = await fetch(platform.url + path, {
      method,
      body,
      headers: { authorization: `Bearer ${site.token}` },
    });
    expect(response.headers.get('content-type')).toContain('application/problem+json');
    expect(await response.json()).toMatchObject({ status, detail: expect.stringContaining(detail) });
  });
});
