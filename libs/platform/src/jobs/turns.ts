import type { Transaction } from '../database/database.js';

/**
 * Start-time fair queuing. Each job has a turn, the earliest turn is taken first, and a site has one job in each. A site
 * with nothing waiting joins the turn being served, so it never waits behind all of another's, and no worker is kept
 * idle for the sake of fairness. A job's priority in pg-boss is its turn, negated.
 */
export async function nextTurnOf(queue: string, siteId: string, transaction: Transaction): Promise<number> {
  // The first condition is that of pg-boss's index. A retry keeps its old turn, which says nothing of the present one.
  const [{ turn }] = await transaction.$queryRaw<{ turn: number }[]>`
    SELECT coalesce(max(-priority) FILTER (WHERE group_id = ${siteId}) + 1, min(-priority), 0) AS turn
    FROM pgboss.job WHERE name = ${queue} AND state < 'active' AND NOT blocked AND state = 'created' AND priority < ${AHEAD}`;
  return turn;
}

/** The priority of a job that has been let ahead, which no turn has. */
export const AHEAD = 1;

/**
 * Lets one job ahead, unless one is waiting so already: the first of a request that has none running, from the site with the
 * fewest running. So a long run cannot keep a small one from starting, and gains no more than one lane this way itself.
 */
export async function letOneAhead(queue: string, database: Transaction): Promise<void> {
  await database.$executeRaw`
    WITH running AS (
      SELECT group_id, data #>> '{origin,requestId}' AS request FROM pgboss.job WHERE name = ${queue} AND state = 'active'
    ), waiting AS (
      SELECT id, group_id, priority, created_on, data #>> '{origin,requestId}' AS request FROM pgboss.job
      WHERE name = ${queue} AND state < 'active' AND NOT blocked AND start_after <= now()
    )
    UPDATE pgboss.job SET priority = ${AHEAD} WHERE name = ${queue} AND state < 'active' AND id = (
      SELECT id FROM waiting
      WHERE NOT EXISTS (SELECT FROM waiting WHERE priority = ${AHEAD})
        AND NOT EXISTS (SELECT FROM running WHERE running.request = waiting.request AND running.group_id = waiting.group_id)
      ORDER BY (SELECT count(*) FROM running WHERE running.group_id = waiting.group_id), priority DESC, created_on LIMIT 1)`;
}
