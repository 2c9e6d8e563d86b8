import * as statistics from '@sinew/core/statistics';

/** Our time beside a peer's, both taken in this run. A suite may add keys of its own. */
export interface Row {
  readonly name: string;
  readonly oursMs: number;
  readonly peer: string;
  readonly peerMs: number;
  readonly speedup: number;
  readonly [more: string]: unknown;
}

export function row(name: string, oursMs: number, peer: string, peerMs: number, more: object = {}): Row {
  return { name, oursMs, peer, peerMs, speedup: peerMs / oursMs, ...more };
}

/** Always a time that was measured, and the longer of two. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  return statistics.quantile(values, fraction, 'higher');
}

/** The median time of `work`, after runs that warm it up. */
export async function medianMs(work: () => unknown, { runs = 5, warmUps = 1 } = {}): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < warmUps + runs; run++) {
    const began = performance.now();
    await work();
    times.push(performance.now() - began);
  }
  return quantile(times.slice(warmUps), 0.5);
}
