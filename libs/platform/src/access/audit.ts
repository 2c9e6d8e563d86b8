import { randomUUID } from 'node:crypto';
import type { Rpc } from '@sinew/contracts';
import { LRUCache } from 'lru-cache';
import type { Database } from '../database/database.js';
import { log } from '../log.js';
import { currentRequest } from '../telemetry/request-context.js';
import type { Caller, Refusal } from './guard.js';

const REPEAT_MS = 60_000;
const MAX_REMEMBERED = 50_000;
const [MAX_TARGETS, LONGEST_TARGET] = [100, 200];
/** The fields that say what a call is about. No other part of a message is kept. */
const NAMING_FIELD = /^(ids?|\w+Ids?|dataset|otherDatasets|model|modelName|device|name|alias|subject|site)$/;

export interface AuditEntry {
  readonly caller: Caller;
  readonly action: string;
  readonly changes: boolean;
  readonly targets: readonly string[];
  readonly outcome: string;
}

/** Writes the audit log. */
export class Audit {
  /** The entries of the last minute. */
  private readonly recent = new LRUCache<string, Promise<unknown>>({ max: MAX_REMEMBERED, ttl: REPEAT_MS });

  constructor(private readonly database: Database) {}

  /** Records a read or a refusal in a site's log, unless the same was recorded within a minute. */
  async record(entry: AuditEntry, siteId: string = entry.caller.siteId): Promise<void> {
    const { caller, action, targets, outcome } = entry;
    const key = JSON.stringify([siteId, caller.tokenId ?? caller.siteId, action, targets, outcome]);
    let written = this.recent.get(key);
    if (!written) {
      written = this.insert(entry, siteId);
      this.recent.set(key, written);
    }
    await written.catch((error: unknown) => {
      this.recent.delete(key);
      throw error;
    });
  }

  async recordRefusal({ caller, kind }: Refusal, { name, changes }: Pick<Rpc, 'name' | 'changes'>): Promise<void> {
    await this.record({ caller, action: name, changes, targets: [], outcome: kind }).catch((error: unknown) =>
      log.warn({ err: error }, 'A refusal was not recorded'),
    );
  }

  /** Records a change before it is made, so that no crash can hide one. The function given back records its end. */
  async begin(
    entry: Omit<AuditEntry, 'outcome'>,
  ): Promise<(end: Pick<AuditEntry, 'targets' | 'outcome'>) => Promise<void>> {
    const id = await this.insert({ ...entry, outcome: 'started' }, entry.caller.siteId);
    return async ({ targets, outcome }) => {
      // The change is made, and the caller must hear so.
      await this.database.auditEvent
        .updateMany({ where: { id }, data: { targets: [...targets], outcome } })
        .catch((error: unknown) => log.warn({ err: error }, "A change's outcome was not recorded"));
    };
  }

  private async insert({ caller, action, changes, targets, outcome }: AuditEntry, siteId: string): Promise<string> {
    const tokenId = siteId === caller.siteId ? caller.tokenId : undefined;
    const id = randomUUID();
    await this.database.$executeRaw`
      INSERT INTO "AuditEvent" (id, "siteId", site, "tokenId", "tokenName", action, changes, targets, outcome, "requestId")
      SELECT ${id}, ${siteId}, name, ${tokenId ?? ''}, ${caller.tokenName ?? ''}, ${action}, ${changes},
        ${targets}::text[], ${outcome}, ${currentRequest()?.requestId ?? ''} FROM "Site" WHERE id = ${caller.siteId}`;
    return id;
  }

  /** The ids and names in messages, and in the single messages inside them. */
  static targetsIn(...messages: unknown[]): string[] {
    const targets = new Set(messages.flatMap((message) => namesIn(message, 1)));
    return [...targets].slice(0, MAX_TARGETS);
  }
}

function namesIn(message: unknown, depth: number): string[] {
  if (typeof message !== 'object' || message === null || Array.isArray(message) || ArrayBuffer.isView(message))
    return [];
  return Object.entries(message).flatMap(([field, value]: [string, unknown]) => {
    const texts = [value].flat().filter((item) => typeof item === 'string');
    if (NAMING_FIELD.test(field) && texts.length > 0) {
      return texts.filter(Boolean).map((text) => text.slice(0, LONGEST_TARGET).replaceAll('\0', '').toWellFormed());
    }
    return depth > 0 && /^(start|token|site|device)$/.test(field) ? namesIn(value, depth - 1) : [];
  });
}
