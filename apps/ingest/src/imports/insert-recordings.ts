import { randomUUID } from 'node:crypto';
import type { Rows, Transaction } from '@sinew/platform';

const BATCH_CHARACTERS = 4 << 20;

/** Sends the rows as JSON for Postgres to unpack. Prisma's `createMany` holds the event loop for about a millisecond a row. */
export async function insertRecordings(
  transaction: Transaction,
  rows: readonly Rows.Prisma.RecordingCreateManyInput[],
): Promise<void> {
  // The names are the keys of our own rows. Columns that they leave out take their defaults.
  const columns = ['id', ...new Set(rows.flatMap((row) => Object.keys(row)))].map((name) => `"${name}"`).join();
  const insert = `INSERT INTO "Recording" (${columns}) SELECT ${columns} FROM jsonb_populate_recordset(NULL::"Recording", $1::jsonb)`;
  let batch: string[] = [];
  let characters = 0;
  for (const [at, row] of rows.entries()) {
    const text = JSON.stringify({ id: randomUUID(), ...row });
    batch.push(text);
    characters += text.length;
    if (characters < BATCH_CHARACTERS && at < rows.length - 1) continue;
    await transaction.$executeRawUnsafe(insert, `[${batch.join()}]`);
    batch = [];
    characters = 0;
  }
}
