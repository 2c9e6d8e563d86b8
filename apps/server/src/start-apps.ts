import { ApiModule, SessionsService, SitesService, startRestServer } from '@sinew/api';
import type { App } from '@sinew/contracts';
import { DeviceGatewayModule } from '@sinew/device-gateway';
import { FeatureModule } from '@sinew/feature';
import { InferenceModule } from '@sinew/inference';
import { IngestModule } from '@sinew/ingest';
import { buildApp, type BuiltApp, log, openInfrastructure, type Settings, startTelemetry } from '@sinew/platform';
import { SegmentationModule } from '@sinew/segmentation';
import { TrainingModule } from '@sinew/training';

const MODULES = {
  api: ApiModule,
  ingest: IngestModule,
  segmentation: SegmentationModule,
  feature: FeatureModule,
  training: TrainingModule,
  inference: InferenceModule,
  'device-gateway': DeviceGatewayModule,
} satisfies Record<App, unknown>;

export interface StartedApps {
  /** Of the REST API, where `api` is among the apps. */
  readonly url?: string;
  /** The first admin's, on the first start. */
  readonly token?: string;
  /** Makes a one-time link to the dashboard for the first operator, where `api` is among the apps. */
  readonly signInLink?: () => Promise<string | undefined>;
  /** Where each app of this process serves gRPC. */
  readonly grpc: Partial<Record<App, string>>;
  /** Where SINEW_METRICS_PORT is set. */
  readonly metrics?: string;
}

/** Starts apps in this process, leaving their stopping to `closers`. */
export async function startApps(
  {
    apps,
    settings,
    databaseUrl,
    firstSite,
  }: { apps: readonly App[]; settings: Settings; databaseUrl: string; firstSite: string },
  closers: AsyncDisposableStack,
): Promise<StartedApps> {
  log.level = settings.logLevel;
  const infrastructure = await openInfrastructure(settings, databaseUrl, closers);
  const metrics = await startTelemetry(apps, infrastructure, closers);
  const built = new Map<App, BuiltApp>();
  for (const app of apps) {
    built.set(
      app,
      closers.adopt(await buildApp(app, MODULES[app], infrastructure), async (started) => {
        await started.drain();
        await started.nest.close();
      }),
    );
  }
  // Jobs call other apps, so they begin last and end first.
  const jobs = closers.adopt(infrastructure.jobs, (queues) => queues.close());
  await jobs.prepare();
  for (const app of built.values()) await app.listen();
  await jobs.work();

  const grpc = infrastructure.peers.ownAddresses;
  const api = built.get('api');
  const rest = api && closers.use(await startRestServer(infrastructure));
  closers.defer(() => {
    infrastructure.drain.begin();
    setTimeout(() => log.warn(`Finishing the work under way, for up to ${settings.drainSeconds} s`), 3000).unref();
  });
  if (!api || !rest) return { grpc, metrics };
  const { url } = rest;
  const signInLink = async (): Promise<string | undefined> => {
    const link = await api.nest.get(SessionsService).createOperatorLink();
    return link && url + link.path;
  };
  return { url, token: await api.nest.get(SitesService).createFirst(firstSite), signInLink, grpc, metrics };
}
