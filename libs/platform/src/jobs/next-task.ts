/** Workers beyond the usual number, for requests that would otherwise wait behind long work. */
export const SPARE_WORKERS = 4;

export interface TaskClaim {
  /** The request that the task serves, however many calls and jobs lie between them. */
  readonly requestId: string;
  /** The memory that it is known to need. It is 0 until the task has once been ended for lack of room. */
  readonly reservedBytes: number;
}

/**
 * The waiting task to start now, if any. The request with the fewest tasks running goes first, and one with none may take a
 * spare worker. A task with a reservation waits for that much room, and meanwhile only such requests start anything.
 */
export function nextTask<Claim extends TaskClaim>(
  waiting: readonly Claim[],
  running: readonly TaskClaim[],
  { workers, freeBytes }: { workers: number; freeBytes: number },
): Claim | undefined {
  const runningFor = ({ requestId }: TaskClaim): number =>
    running.filter((task) => task.requestId === requestId).length;
  const fits = ({ reservedBytes }: TaskClaim): boolean =>
    reservedBytes === 0 || reservedBytes <= freeBytes || running.length === 0;
  const lackingRoom = new Set(waiting.filter((task) => !fits(task)).map(({ requestId }) => requestId));
  const mayStart = (task: Claim): boolean =>
    runningFor(task) === 0 && !lackingRoom.has(task.requestId)
      ? running.length < workers + SPARE_WORKERS
      : running.length < workers && (lackingRoom.size === 0 || task.reservedBytes > 0);
  return waiting
    .filter((task) => fits(task) && mayStart(task))
    .sort((a, b) => runningFor(a) - runningFor(b))
    .at(0);
}
