// Real servers for the tests in e2e/system: containers where E2E_DOCKER is set and Docker answers, and else Ceph's
// radosgw and a Postgres of the embedded kind, run apart from any platform.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { startPostgres } from '@sinew/platform/embedded';
import { parse } from 'yaml';
import { CEPH_PROGRAMS, startCeph } from './ceph.js';
import { folderWith } from './platform.js';
import { findProgram } from './programs.js';
import { freePortBlock } from './serve.js';

const { services } = parse(readFileSync(new URL('../../docker-compose.yml', import.meta.url), 'utf8'));

const hasDocker = Boolean(process.env.E2E_DOCKER) && spawnSync('docker', ['info'], { timeout: 10_000 }).status === 0;
const hasS3 = hasDocker || CEPH_PROGRAMS.every(findProgram);
const newSecret = () => randomBytes(12).toString('hex');

/** `describe`, or a skip that says so where no S3 server can be started. */
export function describeWithS3(name, tests) {
  if (!hasS3) process.stderr.write(`Skipped, as there is neither Docker nor Ceph's radosgw: ${name}\n`);
  (hasS3 ? describe : describe.skip)(name, tests);
}

/** An empty S3 server. `settings` are for `openStore`, and `env` is for `sinew`. */
export async function startS3() {
  const keys = { accessKey: newSecret(), secretKey: newSecret() };
  const { endpoint, stop } = await (hasDocker ? startS3Container(keys) : startCeph(keys));
  return {
    settings: { type: 's3', endpoint, bucket: 'sinew', region: 'us-east-1', ...keys },
    env: { S3_ENDPOINT: endpoint, S3_ACCESS_KEY: keys.accessKey, S3_SECRET_KEY: keys.secretKey },
    stop,
  };
}

/** An empty Postgres server, which keeps its address over a `restart`. `env` is for `sinew`. */
export async function startDatabase() {
  const { url, restart, stop } = await (hasDocker ? startPostgresContainer() : startPostgresProcess());
  return { url, env: { DATABASE_URL: url }, restart, stop };
}

async function startPostgresProcess() {
  const folder = folderWith();
  let server = await startPostgres(folder, { durable: false });
  const stop = () => server[Symbol.asyncDispose]();
  const restart = async () => {
    await stop();
    server = await startPostgres(folder, { durable: false });
  };
  return { url: server.url, restart, stop };
}

async function startPostgresContainer() {
  const { GenericContainer, Wait } = await import('testcontainers');
  const [password, port] = [newSecret(), await freePortBlock()];
  const container = await new GenericContainer(services.postgres.image)
    .withEnvironment({ POSTGRES_PASSWORD: password })
    .withCommand(['postgres', '-c', 'max_connections=300'])
    .withExposedPorts({ container: 5432, host: port })
    .withWaitStrategy(Wait.forSuccessfulCommand('pg_isready --host 127.0.0.1'))
    .start();
  const url = `postgres://postgres:${password}@${container.getHost()}:${port}/postgres`;
  return { url, restart: () => container.restart(), stop: () => container.stop() };
}

async function startS3Container({ accessKey, secretKey }) {
  const { GenericContainer, Wait } = await import('testcontainers');
  const container = await new GenericContainer(services.minio.image)
    .withEnvironment({ MINIO_ROOT_USER: accessKey, MINIO_ROOT_PASSWORD: secretKey })
    .withCommand(['server', '/data'])
    .withExposedPorts(9000)
    .withWaitStrategy(Wait.forHttp('/minio/health/ready', 9000))
    .start();
  return { endpoint: `http://${container.getHost()}:${container.getMappedPort(9000)}`, stop: () => container.stop() };
}
