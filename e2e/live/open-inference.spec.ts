import { Peers } from '@sinew/platform/grpc-client';
import { SimulatedArm } from '@sinew/signal';
import { newSite, platform, syntheticFolder } from '../support/platform.js';

const channels = new SimulatedArm({ channels: 4 }).next('fist', 300).map((channel) => [...channel]);
const signal = { name: 'signal', datatype: 'FP32', shape: [4, 300], data: channels };
const peers = new Peers(platform.grpc);
let site, expected;

async function call(path, body, token = site.token) {
  const init = {
    method: body ? 'POST' : 'GET',
    body: JSON.stringify(body),
    headers: { authorization: `Bearer ${token}` },
  };
  const response = await fetch(`${platform.url}/v2${path}`, init);
  return { status: response.status, ...(await response.json()) };
}

beforeAll(async () => {
  site = await newSite();
  await site.run((await site.importFolder(syntheticFolder({ subjects: 1 }))).datasetId);
  const request = { model: 'small-1', sampleRateHz: 1000, channels: channels.map((samples) => ({ samples })) };
  expected = (await site.client.predict(request)).predictions;
});

afterAll(() => peers.close());

it('describes the server and a model', async () => {
  expect(await call('')).toMatchObject({ name: 'sinew', extensions: ['binary_tensor_data'] });
  expect(await call('/models/small-1/versions/1/ready')).toEqual({ status: 200, name: 'small-1', ready: true });
  const { inputs, outputs } = await call('/models/small-1');
  expect(inputs).toEqual([{ name: 'signal', datatype: 'FP32', shape: [4, -1] }]);
  expect(outputs).toContainEqual({ name: 'probabilities', datatype: 'FP32', shape: [-1, 4] });
  expect([await peers.as({ token: '' }).serverLive({}), await peers.as({ token: '' }).serverReady({})]).toEqual([
    { live: true },
    { ready: true },
  ]);
});

it.each([[channels], [channels.flat()]])('gives the predictions of /v1 over REST (%#)', async (data) => {
  const outputs = [{ name: 'startMs' }, { name: 'label' }];
  expect(await call('/models/small-1/infer', { id: '7', inputs: [{ ...signal, data }], outputs })).toEqual({
    status: 200,
    model_name: 'small-1',
    model_version: '1',
    id: '7',
    outputs: [
      { name: 'startMs', datatype: 'FP64', shape: [3], data: [0, 50, 100] },
      { name: 'label', datatype: 'BYTES', shape: [3], data: expected.map(({ label }) => label) },
    ],
  });
});

describe('the binary tensor extension', () => {
  const raw = Buffer.from(Float32Array.from(channels.flat()).buffer);
  const input = { name: 'signal', shape: [4, 300], datatype: 'FP32', parameters: { binary_data_size: raw.length } };

  /** Sends and reads as tritonclient does, with no content type. */
  async function infer(request, tensors = raw, jsonLength) {
    const head = Buffer.from(JSON.stringify(request));
    const response = await fetch(`${platform.url}/v2/models/small-1/infer`, {
      method: 'POST',
      body: Buffer.concat([head, tensors]),
      headers: { authorization: `Bearer ${site.token}`, 'inference-header-content-length': jsonLength ?? head.length },
    });
    const body = Buffer.from(await response.arrayBuffer());
    let offset = Number(response.headers.get('inference-header-content-length') ?? body.length);
    const { outputs = [], error } = JSON.parse(body.subarray(0, offset));
    const valueOf = ({ data, parameters }) => data ?? body.subarray(offset, (offset += parameters.binary_data_size));
    return { error, ...Object.fromEntries(outputs.map((output) => [output.name, valueOf(output)])) };
  }
  const STARTS = Buffer.from(Float64Array.of(0, 50, 100).buffer);

  it("answers tritonclient's default request with every output in binary", async () => {
    const { label, startMs } = await infer({ inputs: [input], parameters: { binary_data_output: true } });
    expect(String(label)).toBe(
      expected.map(({ label }) => `${String.fromCharCode(label.length)}\0\0\0${label}`).join(''),
    );
    expect(startMs).toEqual(STARTS);
  });

  it.each([
    ['binary', input, raw],
    ['JSON', signal, Buffer.alloc(0)],
  ])('gives each output in the form that is asked of it, for an input in %s', async (_, tensor, bytes) => {
    const outputs = [{ name: 'label', parameters: { binary_data: false } }, { name: 'startMs' }];
    expect(await infer({ inputs: [tensor], outputs, parameters: { binary_data_output: true } }, bytes)).toEqual({
      label: expected.map(({ label }) => label),
      startMs: STARTS,
    });
  });

  it.each([
    [input, raw.subarray(1), undefined, 'where its JSON and binary tensors come to'],
    [input, raw, 10 ** 6, 'must be the size of the JSON'],
    [input, raw, 10, 'it is not JSON'],
    [{ ...input, data: channels }, raw, undefined, 'give either `data` or'],
    [{ ...input, shape: [4, 299] }, raw, undefined, '1200 values, where its shape needs 1196.'],
  ])('refuses a body whose sizes disagree (%#)', async (tensor, bytes, jsonLength, error) => {
    expect((await infer({ inputs: [tensor] }, bytes, jsonLength)).error).toContain(error);
  });
});

it('answers raw contents with raw contents over gRPC', async () => {
  const { rawOutputContents } = await peers.as(site).modelInfer({
    modelName: 'small-1',
    inputs: [signal],
    rawInputContents: [new Uint8Array(Float32Array.from(channels.flat()).buffer)],
  });
  const labels = expected.map(({ label }) => `${String.fromCharCode(label.length)}\0\0\0${label}`);
  expect(Buffer.from(rawOutputContents[0]).toString()).toBe(labels.join(''));
  expect([...new Float32Array(new Uint8Array(rawOutputContents[1]).buffer)]).toEqual(
    expected.map(({ confidence }) => confidence),
  );
});

it.each([
  [{ shape: [300, 4] }, 'its shape is [300, 4], where the model takes [4, samples].'],
  [{ shape: [4, 301] }, '1200 values, where its shape needs 1204.'],
  [{ datatype: 'BYTES' }, 'the datatype "BYTES" is not taken.'],
  [{ name: 'x' }, 'give one tensor, named "signal".'],
])('refuses %j with an error', async (change, error) => {
  const answer = await call('/models/small-1/infer', { inputs: [{ ...signal, ...change }] });
  expect(answer).toMatchObject({ status: 400, error: expect.stringContaining(error) });
});

it('keeps every model route from other sites, and inference from viewers', async () => {
  const [stranger, viewer] = [await newSite(), await site.client.createToken({ name: 'viewer', role: 'viewer' })];
  for (const model of ['/models/small-1', '/models/small-1/versions/1']) {
    for (const [path, body] of [[''], ['/ready'], ['/infer', { inputs: [signal] }]]) {
      expect((await call(model + path, body, stranger.token)).status).toBe(404);
      expect((await call(model + path, body, viewer.secret)).status).toBe(body ? 403 : 200);
    }
  }
});
