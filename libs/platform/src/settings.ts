import { availableParallelism, networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { type App, APPS } from '@sinew/contracts';
import { check, InputError, parseSize, suggest } from '@sinew/core';
import { z } from 'zod';
import { readMemorySettings } from './memory-settings.js';
import { type MqttSettings, readMqttSettings } from './mqtt-settings.js';
import type { StoreSettings } from './storage/index.js';
import { readTlsSettings, type TlsSettings, TLS_VARIABLES } from './tls-settings.js';

export interface Settings {
  /** The address that servers bind to. */
  readonly host: string;
  /** REST listens here, and each app's gRPC on one of the next ports. 0 picks free ports for all. */
  readonly port: number;
  /** Holds whatever is not given a server of its own: the embedded database and the folder store. */
  readonly dataDir: string;
  /** Whether writes to the data directory wait for the disk. A platform that will be thrown away need not. */
  readonly durable: boolean;
  readonly databaseUrl?: string;
  readonly store: StoreSettings;
  readonly mqtt: MqttSettings;
  /** Where apps of other processes listen, as gRPC targets. */
  readonly addresses: Partial<Record<App, string>>;
  /** By which other machines reach this process, and no other replica. */
  readonly advertisedHost: string;
  /** By which devices outside a deployment reach the gateway's ports. */
  readonly publicGatewayHost?: string;
  /** How long work under way may go on once the process is told to stop. */
  readonly drainSeconds: number;
  /** Processes for heavy work. */
  readonly workers: number;
  /** What those processes may hold together. */
  readonly workMemoryBytes: number;
  /** What the loaded models that no stream runs may hold together. */
  readonly modelMemoryBytes: number;
  /** What each site may keep of objects that can be made again, within its quota. */
  readonly cacheBytes: number;
  readonly logLevel: string;
  readonly tls?: TlsSettings;
  /** For the sites that have none of their own. 0 is no limit. */
  readonly limits: { readonly requestsPerMinute: number; readonly storageQuotaBytes: number };
  /** Where this process serves its metrics with no token, if anywhere. */
  readonly metricsPort?: number;
  readonly traces?: { readonly url: string; readonly sampleFraction: number; readonly serviceName?: string };
  /** What is allowed, but looks like a mistake. */
  readonly warnings: readonly string[];
}

const text = z.string().optional();
const httpUrl = z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL.' }).optional();
const environmentSchema = z.object({
  DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/, error: 'must be a postgres:// URL.' }).optional(),
  S3_ENDPOINT: httpUrl,
  S3_BUCKET: z.string().default('sinew'),
  S3_REGION: z.string().default('us-east-1'),
  S3_ACCESS_KEY: text,
  S3_SECRET_KEY: text,
  SINEW_ADVERTISED_HOST: text,
  SINEW_PUBLIC_GATEWAY_HOST: z
    .union([z.hostname(), z.ipv6()], { error: 'must be a host name or an IP address, with no port.' })
    .optional(),
  SINEW_DRAIN_SECONDS: z.coerce.number().min(0).max(86_400).default(20),
  SINEW_WORKERS: z.coerce.number().int().min(1).default(Math.min(8, availableParallelism())),
  SINEW_WORK_MEMORY: text,
  SINEW_MODEL_MEMORY: text,
  SINEW_CACHE_SIZE: z.string().default('10GB'),
  SINEW_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('warn'),
  SINEW_REQUESTS_PER_MINUTE: z.coerce.number().int().min(0).default(0),
  SINEW_STORAGE_QUOTA: z.string().default('0'),
  SINEW_METRICS_PORT: z.coerce.number().int().min(0).max(65_535).optional(),
  OTEL_EXPORTER_OTLP_ENDPOINT: httpUrl,
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: httpUrl,
  OTEL_TRACES_SAMPLER_ARG: z.coerce.number().min(0).max(1).default(1),
  OTEL_SERVICE_NAME: text,
});

export function readSettings(
  options: Pick<Settings, 'host' | 'port' | 'dataDir' | 'durable'>,
  env: NodeJS.ProcessEnv,
): Settings {
  const given = Object.fromEntries(Object.entries(env).filter(([, value]) => value !== ''));
  const read = check(environmentSchema, given, 'environment');
  const tls = readTlsSettings(given);
  const isLoopback = /^(127\.|::1$|localhost$)/.test(options.host);
  const exposed = `${options.host} is served without TLS, so tokens travel in the clear unless a proxy adds it. Set SINEW_TLS_CERT and SINEW_TLS_KEY.`;
  return {
    ...options,
    databaseUrl: read.DATABASE_URL,
    store: storeSettings(read, options),
    mqtt: readMqttSettings(given, options.port),
    addresses: Object.fromEntries(APPS.map((app) => [app, given[addressVariableOf(app)]])),
    advertisedHost: read.SINEW_ADVERTISED_HOST ?? ownHost(options.host),
    publicGatewayHost: read.SINEW_PUBLIC_GATEWAY_HOST,
    drainSeconds: options.durable ? read.SINEW_DRAIN_SECONDS : 0,
    workers: read.SINEW_WORKERS,
    ...readMemorySettings(read),
    cacheBytes: parseSize(read.SINEW_CACHE_SIZE, 'environment, SINEW_CACHE_SIZE'),
    logLevel: read.SINEW_LOG_LEVEL,
    tls,
    limits: {
      requestsPerMinute: read.SINEW_REQUESTS_PER_MINUTE,
      storageQuotaBytes: parseSize(read.SINEW_STORAGE_QUOTA, 'environment, SINEW_STORAGE_QUOTA'),
    },
    metricsPort: read.SINEW_METRICS_PORT,
    traces: traceSettings(read),
    warnings: [...unknownVariables(given), ...(tls || isLoopback ? [] : [exposed])],
  };
}

function traceSettings(env: z.output<typeof environmentSchema>): Settings['traces'] {
  const url = env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT ?? env.OTEL_EXPORTER_OTLP_ENDPOINT?.replace(/\/*$/, '/v1/traces');
  return url ? { url, sampleFraction: env.OTEL_TRACES_SAMPLER_ARG, serviceName: env.OTEL_SERVICE_NAME } : undefined;
}

/** These are no error, as other programs set such names too: Kubernetes does for every Service called sinew-…. */
function unknownVariables(env: NodeJS.ProcessEnv): string[] {
  const readElsewhere = ['SINEW_SERVER', 'SINEW_TOKEN', 'SINEW_MQTT_PORT', ...TLS_VARIABLES];
  const known = [...Object.keys(environmentSchema.shape), ...APPS.map(addressVariableOf), ...readElsewhere];
  return Object.keys(env)
    .filter((name) => name.startsWith('SINEW_') && !known.includes(name))
    .filter((name) => !/_SERVICE_|_PORT_\d/.test(name) && !env[name]?.startsWith('tcp://'))
    .map((name) => `${name} is not a setting, and has no effect. ${suggest(name, known)}`);
}

function storeSettings(
  env: z.output<typeof environmentSchema>,
  { dataDir, durable }: Pick<Settings, 'dataDir' | 'durable'>,
): StoreSettings {
  const { S3_ENDPOINT: endpoint, S3_ACCESS_KEY: accessKey, S3_SECRET_KEY: secretKey } = env;
  if (!endpoint && !accessKey && !secretKey) return { type: 'folder', path: join(dataDir, 'objects'), durable };
  if (!endpoint || !accessKey || !secretKey) {
    throw new InputError('environment', 'S3_ENDPOINT, S3_ACCESS_KEY and S3_SECRET_KEY must be set together.');
  }
  return { type: 's3', endpoint, accessKey, secretKey, bucket: env.S3_BUCKET, region: env.S3_REGION };
}

function ownHost(bound: string): string {
  if (bound !== '0.0.0.0' && bound !== '::') return bound;
  const interfaces = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  return interfaces.find(({ family, internal }) => family === 'IPv4' && !internal)?.address ?? '127.0.0.1';
}

export function addressVariableOf(app: App): string {
  return `SINEW_${app.toUpperCase().replace('-', '_')}_ADDRESS`;
}

export function grpcPortOf(app: App, { port }: Pick<Settings, 'port'>): number {
  return port === 0 ? 0 : port + 1 + APPS.indexOf(app);
}

/** `HOST:PORT` by which this machine reaches a server that is bound to `host`. */
export function reachableAddress(host: string, port: number): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return joinHostPort(reachable, port);
}

/** A gRPC target or MQTT URL of the gateway, as a device outside the deployment reaches it. */
export function publicGatewayAddress(address: string, { publicGatewayHost }: Settings): string {
  const [, scheme = '', port] = /^(mqtts?:\/\/)?.*:(\d+)$/.exec(address) ?? [];
  return publicGatewayHost && port ? scheme + joinHostPort(publicGatewayHost, Number(port)) : address;
}

export function joinHostPort(host: string, port: number): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}
