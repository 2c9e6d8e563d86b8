import { type App, APPS } from '@sinew/contracts';
import { InputError } from '@sinew/core';
import { embeddedUrlOf, lockDataDir, prepareDataDir, type Settings, startPostgres } from '../embedded/index.js';
import type { Service } from './service.js';
import type { StartedApps } from './start-apps.js';

export interface PlatformOptions {
  readonly settings: Settings;
  /** Default: all. */
  readonly apps?: readonly App[];
  /** The name of the site that a first start makes. Default "main". */
  readonly firstSite?: string;
}

export type Platform = StartedApps & AsyncDisposable;

/** Opens the stores and starts the apps, each of which `load` gives. */
export async function launch(
  { settings, apps = APPS, firstSite = 'main' }: PlatformOptions,
  load: (app: App) => Promise<Service>,
): Promise<Platform> {
  await using closers = new AsyncDisposableStack();
  const { dataDir } = settings;
  if (!settings.databaseUrl || settings.store.type === 'folder') prepareDataDir(dataDir);

  // The process that serves `api` runs the embedded database, and the others on its data directory join that.
  const openDatabase = async (): Promise<string> => {
    if (settings.databaseUrl) return settings.databaseUrl;
    if (apps.includes('api')) {
      closers.use(await lockDataDir(dataDir));
      return closers.use(await startPostgres(dataDir, settings)).url;
    }
    const url = embeddedUrlOf(dataDir);
    if (!url)
      throw new InputError(dataDir, 'has no database yet. Start `sinew serve api` on it first, or set DATABASE_URL.');
    return url;
  };
  const [databaseUrl, { startApps }, services] = await Promise.all([
    openDatabase(),
    import('./start-apps.js'),
    Promise.all(apps.map(async (app) => ({ app, ...(await load(app)) }))),
  ]);
  const started = await startApps({ services, settings, databaseUrl, firstSite }, closers);
  const running = closers.move();
  return { ...started, [Symbol.asyncDispose]: () => running.disposeAsync() };
}
