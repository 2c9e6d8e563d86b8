// An attempt that kills its process leaves no error, only silence. These notes, in the job's own data, tell such attempts from
// those that fell silent and lived, as in a stalled process, a sleeping laptop or an outage of the database.
import type { JobWithMetadata } from 'pg-boss';
import type { Database } from '../database/database.js';

/** The output that pg-boss gives a job when it takes it from a silent worker. */
const SILENCE = 'job heartbeat timeout';

/** Notes whether the attempt before this one fell silent, and gives how many of the job's attempts were never heard of again. */
export async function countCutOffs(database: Database, job: JobWithMetadata): Promise<number> {
  if ((job.output as { value?: { message?: string } } | null)?.value?.message !== SILENCE) return 0;
  const note = JSON.stringify({ [job.retryCount - 1]: 'silent' });
  const rows = await database.$queryRaw<{ attempts: Record<string, string> }[]>`
    UPDATE pgboss.job SET data = jsonb_set(data, '{attempts}', ${note}::jsonb || coalesce(data -> 'attempts', '{}'))
    WHERE name = ${job.name} AND id = ${job.id}::uuid RETURNING data -> 'attempts' AS attempts`;
  return Object.values(rows.at(0)?.attempts ?? {}).filter((fate) => fate === 'silent').length;
}

/** Notes that this attempt's process outlived its claim on the job. */
export async function noteSurvival(database: Database, job: JobWithMetadata): Promise<void> {
  const note = JSON.stringify({ [job.retryCount]: 'survived' });
  await database.$executeRaw`
    UPDATE pgboss.job SET data = jsonb_set(data, '{attempts}', coalesce(data -> 'attempts', '{}') || ${note}::jsonb)
    WHERE name = ${job.name} AND id = ${job.id}::uuid`;
}
