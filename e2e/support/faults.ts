import { setTimeout } from 'node:timers/promises';
import { eventually } from './platform.js';
import { whileStalled } from './serve.js';

/** The queue whose jobs keep each service busy. Ingest and training hold those jobs, and the others serve their calls. */
const QUEUES = { api: 'import', ingest: 'import', segmentation: 'plan', feature: 'fold', training: 'fold' };
const JOB_HOLDERS = ['ingest', 'training'];
const IDLE_APPS = ['inference', 'device-gateway'];

/** The seeds that text such as `1-25` or `3,7` names. */
export function seedsIn(text) {
  return text.split(',').flatMap((part) => {
    const [first, last = first] = part.split('-').map(Number);
    if (!(first <= last)) throw new Error(`FAULT_SEED: "${text}" is neither a seed nor a range such as 1-25.`);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

/**
 * Kills, stalls and outages for the replicas in `stack`, in a random order, and at most `perKind` of each. A fault calls
 * `startRound` for fresh work, and strikes while that is under way.
 */
export function drawFaults(stack, random, startRound, perKind = Infinity) {
  /** Starts rounds until one has a job running in the queue, and gives that job. */
  async function freshJob(queue) {
    while (true) {
      const since = new Date();
      const round = { hasEnded: false };
      const ending = startRound().finally(() => (round.hasEnded = true));
      ending.catch(() => undefined);
      while (!round.hasEnded) {
        const sql = `SELECT id FROM pgboss.job WHERE name = $1 AND state = 'active' AND created_on > $2 LIMIT 1`;
        const [job] = await stack.query(sql, queue, since);
        if (job) return job;
        await setTimeout(50);
      }
      await ending;
    }
  }

  /** A replica that has work under way, or else any. */
  async function busyReplica(app) {
    await freshJob(QUEUES[app]);
    await setTimeout(random.below(200));
    const order = random.shuffle([0, 1]);
    const busy = JOB_HOLDERS.includes(app)
      ? new RegExp(`^sinew_jobs_open\\{queue="${QUEUES[app]}"\\} [1-9]`, 'm')
      : /^sinew_grpc_calls_open\{.*\} [1-9]/m;
    for (const replica of order)
      if (busy.test(await (await fetch(stack.replicas[app][replica].metrics)).text())) return replica;
    return order[0];
  }

  const kill = (app) => async () => {
    const replica = IDLE_APPS.includes(app) ? random.below(2) : await busyReplica(app);
    await stack.replicas[app][replica].stop('SIGKILL');
    await stack.start(app, replica);
  };

  /** The stalled replica comes back while the other one is at the job that it had. */
  const stallUntilTakeover = (app) => async () => {
    for (let isTaken = false; !isTaken; ) {
      const { pid } = stack.replicas[app][await busyReplica(app)];
      isTaken = await whileStalled(pid, async () => {
        const held = await stack.query(
          `SELECT id, retry_count FROM pgboss.job WHERE name = $1 AND state = 'active'`,
          QUEUES[app],
        );
        while (true) {
          const now = await stack.query(
            'SELECT id, retry_count, state FROM pgboss.job WHERE id = ANY($1)',
            held.map(({ id }) => id),
          );
          if (now.some((job) => job.retry_count > held.find(({ id }) => id === job.id).retry_count)) break;
          if (now.every(({ state }) => state === 'completed')) return false;
          await setTimeout(200);
        }
        await setTimeout(random.below(1000));
        return true;
      });
    }
  };

  const stall = (app) => async () =>
    whileStalled(stack.replicas[app][await busyReplica(app)].pid, () => setTimeout(2000 + random.below(4000)));

  const upsetStore = (state) => async () => {
    await freshJob(random.shuffle(['import', 'fold'])[0]);
    const before = stack.store.refused[state];
    stack.store.set(state);
    try {
      // Its upload meets the fault even if the job has written all that it had to.
      startRound().catch(() => undefined);
      await eventually(() => expect(stack.store.refused[state]).toBeGreaterThan(before + 3), 120);
      await setTimeout(random.below(1000));
    } finally {
      stack.store.set('up');
    }
  };

  const named = (verb, make, apps) => random.shuffle([...apps]).map((app) => ({ name: `${verb} ${app}`, strike: make(app) }));
  const kinds = [
    [...named('kill', kill, Object.keys(QUEUES)), ...named('kill', kill, IDLE_APPS)],
    named('stall', stallUntilTakeover, JOB_HOLDERS),
    named('stall', stall, ['api', 'segmentation', 'feature']),
    random.shuffle([
      { name: 'restart Postgres', strike: () => freshJob('fold').then(stack.database.restart) },
      ...named('store', upsetStore, ['down', 'full']),
    ]),
  ];
  return random.shuffle(kinds.flatMap((faults) => faults.slice(0, perKind)));
}
