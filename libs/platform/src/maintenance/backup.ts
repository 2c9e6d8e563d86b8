import { createReadStream } from 'node:fs';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { hashOf, InputError, messageOf } from '@sinew/core';
import type { Transaction } from '../database/database.js';
import type { Settings } from '../settings.js';
import { MissingObjectError, type ObjectStore, openStore } from '../storage/index.js';
import { FILES, FORMAT_VERSION, type ListedObject, type Manifest, tablesOf } from './backup-format.js';
import { checkClaims, forEach, measure, type Problem, type Watch } from './check-claims.js';
import { sortKeys, takeInventory } from './inventory.js';
import { inSnapshot, migrationsOf, openCurrent } from './stores.js';

const MAX_PASSES = 5;
const ROWS_AT_ONCE = 200;
/** Tables whose rows take megabytes are read a few at a time. */
const FEWER_ROWS: Partial<Record<string, number>> = { DeviceAdaptation: 4 };
/** Whoever held the signing keys could act for any site, and a restored platform makes its own. Devices need `mqtt`. */
const FILTERS: Partial<Record<string, string>> = {
  Secret: `WHERE name = 'mqtt'`,
  // A backup holds no caches.
  CachedObject: 'WHERE false',
};

export interface BackupSummary {
  readonly createdAt: string;
  readonly rows: number;
  readonly objects: number;
  readonly sizeBytes: number;
}

export function summaryOf({ createdAt, tables, objects }: Manifest): BackupSummary {
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  return { createdAt, rows, objects: objects.count, sizeBytes: objects.sizeBytes };
}

/**
 * Writes the rows of one instant, and the objects that they name, into an empty folder. The platform may be in use. What
 * is missing or damaged at the source is told, and does not stop the rest from being saved.
 */
export async function writeBackup(
  databaseUrl: string,
  storeSettings: Settings['store'],
  folder: string,
  watch: Watch,
): Promise<BackupSummary & { problems: Problem[] }> {
  await using closers = new AsyncDisposableStack();
  const [database, source] = [await openCurrent(databaseUrl, closers), await openStore(storeSettings)];
  await makeEmptyFolder(folder);
  const copy = await openStore({ type: 'folder', path: join(folder, FILES.objects), durable: true });
  await copy.prepare();

  const copied = new Map<string, ListedObject>();
  let earlier = hashOf([]);
  for (let pass = 1; ; pass++) {
    const createdAt = new Date().toISOString();
    const { inventory, ...dumped } = await inSnapshot(database, async (snapshot) => ({
      inventory: await takeInventory(snapshot),
      migrations: await migrationsOf(snapshot, databaseUrl),
      tables: await dumpTables(snapshot, join(folder, FILES.tables), watch),
    }));
    const { claimed } = sortKeys(inventory, await source.list('sites'));
    await mirror(source, copy, new Set([...claimed.values()].flat()), copied, watch);
    const problems = await checkClaims(copy, inventory.claims, claimed, watch);
    // What was deleted during a pass is gone from the next pass's rows too. What is lost stays lost.
    if (problems.length > 0 && hashOf(problems) !== earlier && pass < MAX_PASSES) {
      earlier = hashOf(problems);
      continue;
    }
    const objects = await listObjects([...copied.values()], folder);
    const manifest: Manifest = { version: FORMAT_VERSION, createdAt, ...dumped, objects };
    await writeFile(join(folder, FILES.manifest), `${JSON.stringify(manifest, null, 2)}\n`, { flush: true });
    return { ...summaryOf(manifest), problems };
  }
}

async function makeEmptyFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch((cause: unknown) => {
    throw new InputError(folder, `cannot be written: ${messageOf(cause)}`, { cause });
  });
  if ((await readdir(folder)).length > 0) throw new InputError(folder, 'is not empty. Give each backup a new folder.');
}

async function dumpTables(snapshot: Transaction, folder: string, { signal }: Watch): Promise<Manifest['tables']> {
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { mode: 0o700 });
  const tables: Manifest['tables'] = [];
  for (const name of await tablesOf(snapshot)) {
    let rows = 0;
    async function* lines(): AsyncGenerator<string> {
      await snapshot.$executeRawUnsafe(
        `DECLARE dump CURSOR FOR SELECT to_jsonb(t)::text AS line FROM "${name}" t ${FILTERS[name] ?? ''}`,
      );
      while (true) {
        const batch = await snapshot.$queryRawUnsafe<{ line: string }[]>(
          `FETCH ${FEWER_ROWS[name] ?? ROWS_AT_ONCE} FROM dump`,
        );
        if (batch.length === 0) break;
        rows += batch.length;
        yield batch.map(({ line }) => `${line}\n`).join('');
      }
      await snapshot.$executeRawUnsafe('CLOSE dump');
    }
    const path = join(folder, `${name}.jsonl`);
    await writeFile(path, lines(), { flush: true, signal });
    tables.push({ name, rows, sha256: (await measure(createReadStream(path))).sha256 });
  }
  return tables;
}

/** Makes `copy` hold the wanted objects and no others. An object never changes, so none is copied twice. */
async function mirror(
  source: ObjectStore,
  copy: ObjectStore,
  wanted: ReadonlySet<string>,
  copied: Map<string, ListedObject>,
  watch: Watch,
): Promise<void> {
  for (const key of [...copied.keys()].filter((held) => !wanted.has(held))) {
    await copy.remove(key);
    copied.delete(key);
  }
  const lacking = [...wanted].filter((key) => !copied.has(key));
  await forEach('copying objects', lacking, watch, async (key) => {
    try {
      await copy.put(key, await source.stream(key));
      copied.set(key, { key, ...(await measure(await copy.stream(key))) });
    } catch (error) {
      if (!(error instanceof MissingObjectError)) throw error;
    }
  });
}

async function listObjects(objects: ListedObject[], folder: string): Promise<Manifest['objects']> {
  const path = join(folder, FILES.objectList);
  await writeFile(
    path,
    objects.values().map((object) => `${JSON.stringify(object)}\n`),
    { flush: true },
  );
  const sizeBytes = objects.reduce((sum, object) => sum + object.sizeBytes, 0);
  return { count: objects.length, sizeBytes, sha256: (await measure(createReadStream(path))).sha256 };
}
