// Checks the deployment files as far as can be done with no container engine and no cluster.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createClient } from '@sinew/client';
import { APPS } from '@sinew/contracts';
import { embeddedUrlOf, readSettings } from '@sinew/platform/embedded';
import { Peers } from '@sinew/platform/grpc-client';
import { parseAllDocuments } from 'yaml';
import { compose } from '../support/compose.js';
import { platform } from '../support/platform.js';
import { findProgram } from '../support/programs.js';
import { serve } from '../support/serve.js';

const cwd = fileURLToPath(new URL('../..', import.meta.url));
const IMAGE = `sinew:${JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8')).version}`;

function outputOf(program, ...args) {
  const env = { ...process.env, KUBECONFIG: devNull };
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

it('has a valid Dockerfile, whose image does not run as root', () => {
  expect(outputOf('node_modules/.bin/dockerfile-utils', 'lint', 'deploy/Dockerfile')).toBe('');
  expect(
    readFileSync(join(cwd, 'deploy/Dockerfile'), 'utf8')
      .split(/^FROM /m)
      .at(-1),
  ).toMatch(/^USER [1-9]/m);
});

it("has a valid Compose file, with this version's image and only settings that Sinew knows", () => {
  outputOf('node_modules/.bin/dclint', '--max-warnings', '0', '--config', 'deploy/dclint.yaml', 'docker-compose.yml');
  for (const { image, environment } of APPS.map((app) => compose.services[app])) {
    expect(image).toBe(IMAGE);
    const env = { ...environment, DATABASE_URL: environment.DATABASE_URL.replace(/\$\{.*\}/, 'secret') };
    expect(readSettings({ host: '127.0.0.1', port: 4700, dataDir: '', durable: true }, env).warnings).toEqual([]);
  }
});

it("pulls no image of MinIO's own, as those were withdrawn", () => {
  expect(Object.values(compose.services).filter(({ image }) => /(^|\/)minio\//.test(image))).toEqual([]);
});

it('tells clients the addresses at which Compose publishes the gateway', async () => {
  const { environment, ports } = compose.services['device-gateway'];
  const { SINEW_DEVICE_GATEWAY_ADDRESS, SINEW_PUBLIC_GATEWAY_HOST } = environment;
  const env = {
    SINEW_DEVICE_GATEWAY_ADDRESS,
    SINEW_PUBLIC_GATEWAY_HOST,
    DATABASE_URL: embeddedUrlOf(platform.dataDir),
  };
  const api = await serve(['api', '--port', '0', '--data-dir', platform.dataDir], env);
  const caller = await createClient({ url: api.url, token: platform.token }).getCaller().finally(api.stop);
  expect(ports).toContain(`${caller.grpcAddresses['device-gateway']}:4707`);
});

it("tells clients the public host of the gateway's broker", async () => {
  const env = { SINEW_PUBLIC_GATEWAY_HOST: 'devices.example.org', DATABASE_URL: embeddedUrlOf(platform.dataDir) };
  const gateway = await serve(['device-gateway', '--port', '0', '--data-dir', platform.dataDir], env);
  const peers = new Peers(gateway.grpc);
  try {
    expect((await peers.as(platform).getMqttAccess({})).url).toMatch(/^mqtt:\/\/devices\.example\.org:\d+$/);
  } finally {
    peers.close();
    await gateway.stop();
  }
});

const hasKubectl = findProgram('kubectl');
if (!hasKubectl) process.stderr.write('Skipped, as kubectl is not installed: the Kubernetes manifests\n');

(hasKubectl ? describe : describe.skip)('the Kubernetes manifests', () => {
  let resources;
  const find = (kind, name) => resources.find((each) => each.kind === kind && each.metadata.name === name);
  beforeAll(() => {
    resources = parseAllDocuments(outputOf('kubectl', 'kustomize', 'deploy/kubernetes')).map((each) => each.toJS());
  });

  it("fit the API's schemas", async () => {
    for (const resource of resources) {
      const { apiVersion, kind } = resource;
      const library = apiVersion.startsWith('keda.sh/') ? '@kubernetes-models/keda' : 'kubernetes-models';
      new (await import(`${library}/${apiVersion}/${kind}`))[kind](resource).validate();
    }
    expect(new Set(resources.map(({ kind }) => kind)).size).toBe(6);
  });

  it("let a load balancer reach the entrances' ports, and no others", () => {
    const entrances = ['sinew-web', 'sinew-devices'].flatMap((name) => find('Service', name).spec.ports);
    const open = find('NetworkPolicy', 'sinew').spec.ingress.filter(({ from }) => !from);
    expect(open.flatMap(({ ports }) => ports)).toEqual(entrances.map(({ port }) => ({ port })));
  });

  // So cluster.spec.ts, which runs what Compose would, speaks for these too.
  it.each(APPS)("run %s with Compose's command and settings, with probes and limits", (app) => {
    const { spec } = find('Deployment', `sinew-${app}`);
    const [{ image, args, envFrom, ports, ...container }] = spec.template.spec.containers;
    const { command, environment } = compose.services[app];
    expect({ image, args }).toEqual({ image: IMAGE, args: command });
    const { DATABASE_URL, S3_ENDPOINT, S3_ACCESS_KEY, S3_SECRET_KEY, ...settings } = environment;
    const inCluster = Object.entries(settings).map(([name, value]) => [
      name,
      name.endsWith('_ADDRESS') ? `sinew-${value}` : value,
    ]);
    expect(find('ConfigMap', envFrom[0].configMapRef.name).data).toEqual(Object.fromEntries(inCluster));

    const port = ports.find(({ name }) => name === 'grpc').containerPort;
    expect(Object.values(settings)).toContain(`${app}:${port}`);
    const service = { clusterIP: 'None', selector: spec.template.metadata.labels, ports: [{ port }] };
    expect(find('Service', `sinew-${app}`).spec).toMatchObject(service);
    expect(Object.keys(container)).toEqual(expect.arrayContaining(['startupProbe', 'readinessProbe', 'livenessProbe']));
    expect(Object.keys(container.resources.limits)).toEqual(['cpu', 'memory']);
    const scaler = find('ScaledObject', `sinew-${app}`) ?? find('HorizontalPodAutoscaler', `sinew-${app}`);
    expect(spec.replicas ?? scaler.spec.minReplicaCount ?? scaler.spec.minReplicas).toBeGreaterThan(1);
  });
});
