import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { APPS, rpcs } from '@sinew/contracts';
import { platform } from '../support/platform.js';

const BUF = fileURLToPath(new URL('../../node_modules/.bin/buf', import.meta.url));

/** A client that knows nothing of the proto files, and must ask the server. */
async function bufCurl(app, path, ...options) {
  const url = `http://${platform.grpc[app]}${path}`;
  return (await promisify(execFile)(BUF, ['curl', '--protocol', 'grpc', '--http2-prior-knowledge', ...options, url]))
    .stdout;
}

it.each(APPS)('%s lists its methods by reflection and reports its health', async (app) => {
  const own = rpcs.filter((rpc) => rpc.app === app).map(({ grpcPath }) => grpcPath.slice(1));
  expect((await bufCurl(app, '', '--list-methods')).split('\n')).toEqual(expect.arrayContaining(own));
  expect(JSON.parse(await bufCurl(app, '/grpc.health.v1.Health/Check'))).toEqual({ status: 'SERVING' });
});

it('serves a call made by reflection alone', async () => {
  const answer = await bufCurl(
    'api',
    '/sinew.v1.IdentityService/GetCaller',
    '-H',
    `Authorization: Bearer ${platform.token}`,
  );
  expect(JSON.parse(answer)).toMatchObject({ role: 'admin', site: { name: 'main' } });
});
