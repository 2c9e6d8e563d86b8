import { once } from 'node:events';
import { SinewError } from '@sinew/core';

/** How long cleaning up may take before the process ends regardless. */
let graceMs = 20_000;
const controller = new AbortController();

/** Aborted on Ctrl-C, on a request to terminate, and when the launcher dies or closes its channel. */
export const interrupt: AbortSignal = controller.signal;

export function listenForInterrupts(): void {
  const abort = (): void => {
    controller.abort(new SinewError('cancelled', 'Interrupted.'));
    setTimeout(() => process.exit(1), graceMs).unref();
  };
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK', 'disconnect']) process.on(event, abort);
  // The launcher may have let go while this process was loading.
  if (process.send && !process.connected) abort();
}

export function allowLongerCleanUp(moreMs: number): void {
  graceMs += moreMs;
}

export async function untilInterrupted(): Promise<void> {
  if (!interrupt.aborted) await once(interrupt, 'abort');
}
