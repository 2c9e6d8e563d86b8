// Walks every gRPC method in proto/ and every route in the OpenAPI document. A new method fails here until a file in
// cases/ has a request for it.
import { globSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createClient } from '@sinew/client';
import { rpcs } from '@sinew/contracts';
import { Peers } from '@sinew/platform/grpc-client';
import { newSite, platform, syntheticFolder } from '../support/platform.js';

const PUBLIC_ROUTES = ['GET /v1/openapi.json', 'GET /v2/health/live', 'GET /v2/health/ready'];
const PUBLIC_METHODS = ['serverLive', 'serverReady'];
/** Written by hand over methods that are walked here. e2e/live/open-inference.spec.ts holds them to roles and sites. */
const OPEN_INFERENCE = /^\/v2($|\/models\/)/;
/** Likewise, and held to roles and sites by e2e/ingest/uploads.spec.ts. */
const TUS = /^\/v1\/tus/;
const ID = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;
const here = fileURLToPath(new URL('.', import.meta.url));
const peers = new Peers(platform.grpc);
const cases = {};
let owner, stranger, operations, things;

async function* only(message) {
  yield message;
}

/** The outcome of a call: the text of all that it answered, or the kind of its error. */
async function attempt(transport, rpc, token) {
  try {
    const api = transport === 'REST' ? createClient({ url: platform.url, token }) : peers.as({ token });
    const request = cases[rpc.name];
    const answer = await api[rpc.name](transport === 'gRPC' && rpc.definition.requestStream ? only(request) : request);
    if (answer instanceof Response) return { text: await answer.text() };
    return { text: JSON.stringify(Symbol.asyncIterator in answer ? await Array.fromAsync(answer) : answer) };
  } catch (error) {
    return { refusal: error.kind ?? error };
  }
}

const transportsOf = (rpc) => (rpc.route ? ['gRPC', 'REST'] : ['gRPC']);
const calls = rpcs
  .filter(({ name }) => !PUBLIC_METHODS.includes(name))
  .flatMap((rpc) => transportsOf(rpc).map((transport) => ({ transport, rpc, name: `${transport} ${rpc.name}` })));

/** All that the owner can read, but for what reading itself adds to. */
async function ownerView() {
  const readers = rpcs.filter(
    ({ name, route }) => route?.verb === 'GET' && route.kind === 'json' && !/audit/i.test(name),
  );
  const answers = await Promise.all(readers.map(async (rpc) => [rpc.name, await attempt('gRPC', rpc, owner.token)]));
  const view = Object.fromEntries(answers);
  view.getUsage.text = view.getUsage.text?.replace(/"cachedBytes":\d+/, '');
  return { ...view, objects: owner.objects() };
}

beforeAll(async () => {
  [owner, stranger] = [await newSite(), await newSite()];
  const folder = syntheticFolder();
  const { id: importId, datasetId } = await owner.importFolder(folder);
  const run = await owner.run(datasetId);
  things = {
    site: owner,
    grpc: peers.as(owner),
    folder,
    importId,
    run,
    dataset: await owner.client.getDataset({ dataset: datasetId }),
    recording: (await owner.client.listRecordings({ datasetId })).recordings[0],
    model: await owner.client.getModel({ model: 'small-1' }),
  };
  for (const file of readdirSync(join(here, 'cases'))) {
    Object.assign(cases, await (await import(join(here, 'cases', file))).default(things));
  }
  const { paths } = await (await fetch(`${platform.url}/v1/openapi.json`)).json();
  operations = Object.entries(paths).flatMap(([path, verbs]) =>
    Object.keys(verbs).map((verb) => ({ verb: verb.toUpperCase(), path })),
  );
});

afterAll(() => peers.close());

it('has a case for every method in the proto files, and finds each routed one in the OpenAPI document', () => {
  const sources = globSync(join(here, '../../proto/**/*.proto')).map((file) => readFileSync(file, 'utf8'));
  const declared = [...sources.join('\n').matchAll(/^\s*rpc (\w)(\w*)/gm)]
    .map(([, first, rest]) => first.toLowerCase() + rest)
    .sort();
  expect(rpcs.map(({ name }) => name).sort()).toEqual(declared);
  expect(Object.keys(cases).sort()).toEqual(declared);
  const shapeOf = ({ verb, path }) => `${verb} ${path.replace(/\{\w+\}/g, '{}')}`;
  const routed = rpcs.flatMap(({ route }) => (route ? [shapeOf(route)] : []));
  expect(
    operations
      .filter(({ path }) => !OPEN_INFERENCE.test(path) && !TUS.test(path))
      .map(shapeOf)
      .sort(),
  ).toEqual([...routed, ...PUBLIC_ROUTES].sort());
});

it('answers no route without a token, but for health and the description', async () => {
  for (const { verb, path } of operations) {
    const { status } = await fetch(platform.url + path.replace(/\{\w+\}/g, 'x'), { method: verb });
    expect([verb, path, status]).toEqual([verb, path, PUBLIC_ROUTES.includes(`${verb} ${path}`) ? 200 : 401]);
  }
});

it('answers no method without a token, or with a made-up or revoked one', async () => {
  const revoked = await owner.client.createToken({ name: 'revoked', role: 'admin' });
  await owner.client.revokeToken({ id: revoked.token.id });
  for (const token of ['', 'sinew_made-up', `job.${owner.id}.${Date.now() + 60_000}.made-up`, revoked.secret]) {
    for (const { transport, rpc, name } of calls) {
      expect([name, await attempt(transport, rpc, token)]).toEqual([name, { refusal: 'unauthenticated' }]);
    }
  }
});

it.each([
  ['viewer', ['any-token', 'viewer']],
  ['device', ['any-token', 'device']],
  ['member', ['any-token', 'viewer', 'device', 'member']],
  ['admin', ['any-token', 'viewer', 'device', 'member', 'admin']],
])('forbids a %s every method outside its role', async (role, allowed) => {
  const { secret } = await owner.client.createToken({ name: role, role });
  for (const { transport, rpc, name } of calls.filter((call) => !allowed.includes(call.rpc.access))) {
    expect([name, await attempt(transport, rpc, secret)]).toEqual([name, { refusal: 'forbidden' }]);
  }
});

it("lets another site neither read nor change anything of the owner's", async () => {
  const before = await ownerView();
  const ownerIds = new Set(JSON.stringify([before, cases]).match(ID));
  for (const { transport, rpc, name } of calls.filter((call) => call.rpc.access !== 'operator')) {
    const { text = '', refusal } = await attempt(transport, rpc, stranger.token);
    const namesOwned = JSON.stringify(cases[rpc.name])
      .match(ID)
      ?.some((id) => ownerIds.has(id));
    // A list may take another site's id as a filter that matches nothing.
    if (namesOwned && !(rpc.name.startsWith('list') && !refusal)) expect([name, refusal]).toEqual([name, 'not-found']);
    expect([name, (text.match(ID) ?? []).filter((id) => ownerIds.has(id))]).toEqual([name, []]);
  }
  expect(await ownerView()).toEqual(before);
});

describe('a site with which the data set and the model are shared', () => {
  /** All that a share allows. Any other method that names something of the owner's must be refused. */
  const ALLOWED =
    `getDataset listRecordings getRecording batchGetRecordings getImportReport exportRecording exportDataset
    getSignalView getSpectrum
    getQuality segmentRecordings detectSegments createSegmentation computeFeatures previewSplit createExperiment
    getModel checkModel downloadModel exportModel predict modelReady modelMetadata modelInfer stream createDevice`.split(
      /\s+/,
    );
  const idsIn = (value) => JSON.stringify(value).match(ID) ?? [];
  const walked = calls.filter(({ rpc }) => rpc.access !== 'operator');
  let partner, shares, ownerIds, sharedIds;

  /** The names of the calls that name something of the owner's and are served, and the owner's ids that came back. */
  async function walk() {
    const [served, seen] = [new Set(), new Set()];
    for (const { transport, rpc, name } of walked) {
      const { text = '', refusal } = await attempt(transport, rpc, partner.token);
      for (const id of idsIn(text)) if (ownerIds.has(id)) seen.add(id);
      if (!idsIn(cases[rpc.name]).some((id) => ownerIds.has(id))) continue;
      if (!refusal) served.add(rpc.name);
      else if (!(rpc.name === 'createDevice' && refusal === 'conflict')) {
        expect([name, refusal]).toEqual([name, expect.stringMatching(/^(not-found|forbidden)$/)]);
      }
    }
    return { served, seen: [...seen] };
  }

  beforeAll(async () => {
    partner = await newSite();
    ownerIds = new Set(idsIn([await ownerView(), cases]));
    const { recordings } = await owner.client.listRecordings({ datasetId: things.dataset.id });
    sharedIds = [owner.name, things.dataset.id, things.model.id, ...recordings.map(({ id }) => id)];
    shares = [
      await owner.client.createShare({ site: partner.name, dataset: things.dataset.id }),
      await owner.client.createShare({ site: partner.name, model: things.model.id }),
    ];
  });

  it("reads those two, reads nothing else, and changes nothing of the owner's", async () => {
    // The preview of an erasure is meant to show the partner's runs.
    const withoutCaches = ({ objects, previewErasure: _, ...view }) => [
      view,
      objects.filter((key) => !/recordings\/\d+\/(?!signal)/.test(key)),
    ];
    const before = withoutCaches(await ownerView());
    const { served, seen } = await walk();
    // Lists may take an id as a filter.
    const others = [...served].filter((name) => !ALLOWED.includes(name) && !name.startsWith('list'));
    expect([others, ALLOWED.filter((name) => !served.has(name))]).toEqual([[], []]);
    // Storage keys begin with the owner's id, and a model's goes on with that of its run.
    expect(seen.filter((id) => ![...sharedIds, owner.id, things.run.id].includes(id))).toEqual([]);
    expect(withoutCaches(await ownerView())).toEqual(before);
  });

  it('gives a third site nothing', async () => {
    for (const { transport, rpc, name } of walked.filter((call) => ALLOWED.includes(call.rpc.name))) {
      expect([name, await attempt(transport, rpc, stranger.token)]).toEqual([name, { refusal: 'not-found' }]);
    }
  });

  it('is a stranger again once the shares are revoked', async () => {
    for (const { id } of shares) await owner.client.revokeShare({ id });
    const { served, seen } = await walk();
    expect([...served].filter((name) => !name.startsWith('list') || name === 'listRecordings')).toEqual([]);
    // Its own experiments, devices and shares still name what they were made on.
    expect(seen.filter((id) => ![owner.name, things.dataset.id, things.model.id].includes(id))).toEqual([]);
  });
});

it('serves the same requests to the owner, so none was refused for being wrong', async () => {
  const lateness = ({ name, route }) => (name === 'deleteDataset' ? 2 : route?.verb === 'DELETE' ? 1 : 0);
  for (const rpc of rpcs.filter(({ access }) => access !== 'operator').sort((a, b) => lateness(a) - lateness(b))) {
    expect([rpc.name, (await attempt(transportsOf(rpc).at(-1), rpc, owner.token)).refusal]).toEqual([
      rpc.name,
      undefined,
    ]);
  }
});
