import { readFileSync } from 'node:fs';
import { APPS } from '@sinew/contracts';
import pg from 'pg';
import { parse } from 'yaml';
import { startDatabase, startS3 } from './servers.js';
import { freePortBlock, startSinew } from './serve.js';
import { startStoreProxy } from './store-proxy.js';

export const compose = parse(readFileSync(new URL('../../docker-compose.yml', import.meta.url), 'utf8'), {
  merge: true,
});

const DEFAULT_PORT = 4700;

/**
 * Runs each command of docker-compose.yml twice, as processes, with that file's environment. Only what names a machine
 * or a secret is changed: a container's name becomes its replicas' ports on loopback. With `together`, each replica
 * is one process that serves every app, and still calls both.
 */
export async function startComposeAsProcesses({ together = false } = {}) {
  await using closers = new AsyncDisposableStack();
  const adopt = (server) => closers.adopt(server, ({ stop }) => stop());
  const [s3, database] = [adopt(await startS3()), adopt(await startDatabase())];
  const store = adopt(await startStoreProxy(s3.settings.endpoint));
  const storesEnv = { ...database.env, ...s3.env, S3_ENDPOINT: store.endpoint };
  const blocks = new Set<number>();
  while (blocks.size < 2) blocks.add(await freePortBlock());
  const ports = [...blocks];

  const localized = (name, value, app, port) => {
    const [, host, given] = /^([\w-]+):(\d+)$/.exec(value) ?? [];
    if (host in compose.services) return `ipv4:${ports.map((first) => `127.0.0.1:${first + (given - DEFAULT_PORT)}`)}`;
    return name === 'SINEW_METRICS_PORT' ? String(port + 10 + APPS.indexOf(app)) : (storesEnv[name] ?? value);
  };
  const replicas = Object.fromEntries(APPS.map((app) => [app, []]));
  const start = async (app, replica) => {
    const [{ command, environment }, port] = [compose.services[app], ports[replica]];
    const env = Object.entries(environment).map(([name, value]) => [name, localized(name, value, app, port)]);
    const args = [...command.map((word) => (word === '0.0.0.0' ? '127.0.0.1' : word)), '--port', String(port)];
    const server = await startSinew(
      together ? args.filter((word) => word !== app) : args,
      /\n/,
      Object.fromEntries(env),
    );
    const started = { ...server, ...JSON.parse(server.output.stdout) };
    for (const served of together ? APPS : [app]) replicas[served][replica] = started;
    return started;
  };
  closers.defer(() =>
    Promise.all(
      Object.values(replicas)
        .flat()
        .map(({ stop }) => stop('SIGKILL')),
    ),
  );
  // All at once on an empty database, as Compose starts them.
  const started = await Promise.all(
    (together ? ['api'] : APPS).flatMap((app) => ports.map((_, replica) => start(app, replica))),
  );

  const pool = new pg.Pool({ connectionString: database.url, max: 2 }).on('error', () => undefined);
  closers.defer(() => pool.end());

  const running = closers.move();
  return {
    replicas,
    start,
    database,
    store,
    storesEnv,
    urls: replicas.api.map(({ url }) => url),
    firstTokens: started.flatMap(({ token }) => token ?? []),
    query: async (sql, ...values) => (await pool.query(sql, values)).rows,
    stop: () => running.disposeAsync(),
  };
}
