import { PrismaPg } from '@prisma/adapter-pg';
import { codeOf, SinewError } from '@sinew/core';
import type pg from 'pg';
import { type Prisma, PrismaClient } from '../generated/prisma/client.js';
import { log } from '../log.js';

export type Transaction = Prisma.TransactionClient;

/**
 * The adapter reads and writes times without their offset, so any other zone would shift them. PgBouncer carries this
 * setting over to whichever server connection a client gets. A start-up option would be refused or dropped there, and
 * replaced by any `options` in the URL.
 */
const useUtc = (client: pg.ClientBase): Promise<unknown> => client.query("SET TIME ZONE 'UTC'");

export class Database extends PrismaClient {
  static connect(connectionString: string): Database {
    // The error carries its whole client, keys and all. The pool ends before its sockets do, so one that was closing is no loss.
    const onPoolError = ({ message, client }: Error & { client?: { _ending?: boolean } }): void => {
      if (!client?._ending) log.warn(`A database connection was lost: ${message}`);
    };
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, though its types do not say so.
    const adapter = new PrismaPg({ connectionString, max: 10, onConnect: useUtc }, { onPoolError });
    return new Database({ adapter, transactionOptions: { maxWait: 30_000, timeout: 120_000 } });
  }
}

/** Holds other transactions that ask for the same lock until this one ends. */
export async function lock(transaction: Transaction, name: string): Promise<void> {
  await transaction.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`;
}

export function isUniqueViolation(error: unknown): boolean {
  return codeOf(error) === 'P2002';
}

/** The row, or the answer that a missing row and another site's row both get. */
export function found<Row>(row: Row | null | undefined, kind: string, reference: string): Row {
  if (row === null || row === undefined) {
    throw new SinewError('not-found', `This site has no ${kind} "${reference.slice(0, 200)}".`);
  }
  return row;
}

/** Plain data for a Json column. */
export function toJson(value: object): Prisma.InputJsonValue {
  return value;
}
