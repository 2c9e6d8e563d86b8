import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import type { Readable } from 'node:stream';
import { codeOf } from '@sinew/core';
import { checkedKey, MissingObjectError, type ObjectContent, ObjectStore, storeIsFull } from './object-store.js';

/** A draft that has not grown for this long was left by a process that died. */
const STALE_DRAFT_MS = 3600_000;
const SYNCS_AT_ONCE = 16;

const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR', 'EISDIR'].includes(String(codeOf(error)));

/** Each object is the file at its key. */
export class FolderStore extends ObjectStore {
  private readonly drafts: string;
  /** Known to exist, as do those above it. */
  private lastFolder = '';

  constructor(
    private readonly root: string,
    private readonly durable: boolean,
  ) {
    super();
    this.drafts = join(root, '.drafts');
  }

  async prepare(): Promise<void> {
    await mkdir(this.drafts, { recursive: true, mode: 0o700 });
    for (const draft of (await readdir(this.drafts)).map((name) => join(this.drafts, name))) {
      const writtenMs = (await orNothing(stat(draft)))?.mtimeMs ?? Infinity;
      if (Date.now() - writtenMs > STALE_DRAFT_MS) await rm(draft, { force: true });
    }
  }

  async put(key: string, content: ObjectContent): Promise<void> {
    const [path, draft] = [this.pathOf(key), join(this.drafts, randomUUID())];
    try {
      await writeFile(draft, content, { flush: this.durable });
      const firstMade = await mkdir(dirname(path), { recursive: true });
      await rename(draft, path);
      if (this.durable) await syncFolders(dirname(path), dirname(firstMade ?? path));
    } catch (error) {
      await rm(draft, { force: true });
      throw explained(error);
    }
  }

  /** It blocks its thread, as a small write takes less time than handing it to another. */
  override async putUnsynced(key: string, bytes: Uint8Array): Promise<void> {
    const path = this.pathOf(key);
    try {
      if (!this.lastFolder.startsWith(dirname(path) + sep)) mkdirSync(dirname(path), { recursive: true });
      this.lastFolder = dirname(path) + sep;
      writeFileSync(path, bytes, { flag: 'wx' });
    } catch (error) {
      // What an earlier or a rival attempt wrote is replaced in one step, and a folder that has gone is made again.
      if (!['EEXIST', 'ENOENT'].includes(String(codeOf(error)))) throw explained(error);
      await this.put(key, bytes);
    }
  }

  override async sync(prefix: string): Promise<void> {
    if (!this.durable || (await syncFileSystem(this.root))) return;
    const top = this.pathOf(prefix);
    const entries = await readdir(top, { recursive: true, withFileTypes: true });
    const next = entries.values();
    const syncEntries = async (): Promise<void> => {
      for (const entry of next) {
        const path = join(entry.parentPath, entry.name);
        await (entry.isFile() ? syncPath(path, 'r+') : syncFolders(path, path));
      }
    };
    await Promise.all(Array.from({ length: SYNCS_AT_ONCE }, syncEntries));
    await syncFolders(top, this.root);
  }

  async stream(key: string): Promise<Readable> {
    // A folder opens too, and would fail only once it is read.
    if (!(await this.has(key))) throw new MissingObjectError(key);
    return (await this.reading(key, (path) => open(path))).createReadStream({ highWaterMark: 1 << 20 });
  }

  override get(key: string): Promise<Buffer> {
    return this.reading(key, (path) => readFile(path));
  }

  async sizeOf(key: string): Promise<number | undefined> {
    const found = await orNothing(stat(this.pathOf(key)));
    return found?.isFile() ? found.size : undefined;
  }

  async list(prefix: string): Promise<string[]> {
    const entries = await orNothing(readdir(this.pathOf(prefix), { recursive: true, withFileTypes: true }));
    return (entries ?? [])
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => relative(this.root, join(parentPath, name)).replaceAll(sep, '/'))
      .sort();
  }

  async remove(key: string): Promise<void> {
    await rm(this.pathOf(key), { recursive: true, force: true, maxRetries: 3 });
  }

  private pathOf(key: string): string {
    return join(this.root, checkedKey(key));
  }

  private async reading<T>(key: string, read: (path: string) => Promise<T>): Promise<T> {
    const result = await orNothing(read(this.pathOf(key)));
    if (result === undefined) throw new MissingObjectError(key);
    return result;
  }
}

/** A new name outlasts a power cut only once its folder is on the disk. Windows cannot be asked for that. */
async function syncFolders(innermost: string, outermost: string): Promise<void> {
  if (process.platform === 'win32') return;
  for (let folder = innermost; folder.length >= outermost.length; folder = dirname(folder)) await syncPath(folder, 'r');
}

async function syncPath(path: string, flags: string): Promise<void> {
  await using handle = await open(path, flags);
  await handle.sync();
}

/** Linux writes out a whole file system in one call, `syncfs`, which Node lacks. Gives false where that cannot be had. */
function syncFileSystem(path: string): Promise<boolean> {
  if (process.platform !== 'linux') return Promise.resolve(false);
  return new Promise((resolve) => execFile('sync', ['-f', path], (error) => resolve(!error)));
}

function explained(error: unknown): unknown {
  return ['ENOSPC', 'EDQUOT'].includes(String(codeOf(error))) ? storeIsFull(error) : error;
}

function orNothing<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error: unknown) => {
    if (isMissing(error)) return undefined;
    throw error;
  });
}
