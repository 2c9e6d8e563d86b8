import { setTimeout } from 'node:timers/promises';
import { eventually } from './platform.js';
import { whileStalled } from './serve.js';

/** The queue whose jobs keep each service busy. Ingest and training hold those jobs, and the others serve their calls. */
const QUEUES = { api: 'import', ingest: 'import', segmentation: 'plan', feature: 'fold', training: 'fold' };
const JOB_HOLDERS = ['ingest', 'training'];
/** A job whose worker is silent has been taken from it by then. */
const TAKEOVER_MS = 20_000;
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
 * Kills, stalls and outages for the replicas in `stack`, in a random order, or if `isShort` one of each. A fault calls
 * `startRound` for fresh work, and strikes while that is under way.
 */
export function drawFaults(stack, random, startRound, isShort) {
  let latestRound;

  /** Starts rounds until one has a job running in the queue, and gives that job. */
  async function freshJob(queue) {
    while (true) {
      const since = new Date();
      const round = { hasEnded: false };
      const ending = (latestRound = startRound()).finally(() => (round.hasEnded = true));
      ending.catch(() => undefined);
      while (!round.hasEnded) {
        const sql = `SELECT id FROM pgboss.job WHERE name = $1 AND state = 'active' AND created_on > $2 LIMIT 1`;
        const [job] = await stack.query(sql, queue, since);
        if (job) return job;
        await setTimeout(100);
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
    // The next fault must not find the same job, which would then have been cut off twice.
    await Promise.all([stack.start(app, replica), latestRound]);
  };

  /** The stalled replica comes back around the time at which the other one takes up the job that it had. */
  const stallUntilTakeover = (app) => async () => {
    for (let isTaken = false; !isTaken;) {
      const { pid } = stack.replicas[app][await busyReplica(app)];
      isTaken = await whileStalled(pid, async () => {
        const held = await stack.query(
          `SELECT id, retry_count FROM pgboss.job WHERE name = $1 AND state = 'active'`,
          QUEUES[app],
        );
        for (const deadlineMs = Date.now() + TAKEOVER_MS; ;) {
          const now = await stack.query(
            'SELECT id, retry_count, state FROM pgboss.job WHERE id = ANY($1)',
            held.map(({ id }) => id),
          );
          const triesOf = (job) => held.find(({ id }) => id === job.id).retry_count;
          if (now.some((job) => job.state === 'retry' || job.retry_count > triesOf(job))) break;
          if (now.every(({ state }) => state === 'completed') || Date.now() > deadlineMs) return false;
          await setTimeout(500);
        }
        await setTimeout(random.below(4000));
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
      // An upload meets the fault even if the job has written all that it had to.
      const isMet = () => expect(stack.store.refused[state]).toBeGreaterThan(before + 3);
      await eventually(isMet, 3).catch(() => void startRound().catch(() => undefined));
      await eventually(isMet, 120);
      await setTimeout(random.below(1000));
    } finally {
      stack.store.set('up');
    }
  };

  const named = (verb, make, apps) =>
    random.shuffle([...apps]).map((app) => ({ name: `${verb} ${app}`, strike: make(app) }));
  const kinds = [
    [...named('kill', kill, Object.keys(QUEUES)), ...named('kill', kill, IDLE_APPS)],
    named('stall', stallUntilTakeover, JOB_HOLDERS),
    isShort ? [] : named('stall', stall, ['api', 'segmentation', 'feature']),
    random.shuffle([
      { name: 'restart Postgres', strike: () => freshJob('fold').then(stack.database.restart) },
      ...named('store', upsetStore, ['down', 'full']),
    ]),
  ];
  return random.shuffle(kinds.flatMap((faults) => (isShort ? faults.slice(0, 1) : faults)));
}
