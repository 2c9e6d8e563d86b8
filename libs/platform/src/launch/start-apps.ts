import type { App } from '@sinew/contracts';
import { buildApp, type BuiltApp } from '../build-app.js';
import { openInfrastructure } from '../infrastructure.js';
import { log } from '../log.js';
import type { Settings } from '../settings.js';
import { startTelemetry } from '../telemetry/start-telemetry.js';
import type { FrontDoor, Service } from './service.js';

/** It has a front door where `api` is among the apps. */
export interface StartedApps extends Partial<FrontDoor> {
  /** Where each app of this process serves gRPC. */
  readonly grpc: Partial<Record<App, string>>;
  /** Where SINEW_METRICS_PORT is set. */
  readonly metrics?: string;
}

interface Plan {
  readonly services: readonly (Service & { readonly app: App })[];
  readonly settings: Settings;
  readonly databaseUrl: string;
  readonly firstSite: string;
}

/** Starts apps in this process, leaving their stopping to `closers`. */
export async function startApps(
  { services, settings, databaseUrl, firstSite }: Plan,
  closers: AsyncDisposableStack,
): Promise<StartedApps> {
  log.level = settings.logLevel;
  const infrastructure = await openInfrastructure(settings, databaseUrl, closers);
  const metrics = await startTelemetry(
    services.map(({ app }) => app),
    infrastructure,
    closers,
  );
  const built = new Map<Service, BuiltApp>();
  for (const service of services) {
    built.set(
      service,
      closers.adopt(await buildApp(service.app, service.module, infrastructure), async (started) => {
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

  let frontDoor: FrontDoor | undefined;
  for (const [{ openFrontDoor }, { nest }] of built)
    frontDoor ??= await openFrontDoor?.({ nest, infrastructure, firstSite }, closers);
  closers.defer(() => {
    infrastructure.drain.begin();
    // A temporary platform waits for no work, though removing its files may take a while.
    if (settings.drainSeconds === 0) return;
    setTimeout(() => log.warn(`Finishing the work under way, for up to ${settings.drainSeconds} s`), 3000).unref();
  });
  return { ...frontDoor, grpc: infrastructure.peers.ownAddresses, metrics };
}
