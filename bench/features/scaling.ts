import { execFileSync } from 'node:child_process';
import { mkdtempDisposable } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Workers } from '@sinew/platform';
import { sliceSignal } from '@sinew/signal';
import { medianMs, quantile, type Row, row } from '../support/measure.ts';
import { FILTERS, makeTables, RATE_HZ, SECONDS, tableOf, workloadOf } from './workload.ts';

const RECORDINGS = 16;

function memoryAt(seconds: number): { outputMb: number; workingMb: number } {
  const printed = execFileSync(
    process.execPath,
    ['--expose-gc', join(import.meta.dirname, 'growth.ts'), String(seconds)],
    { encoding: 'utf8' },
  );
  return JSON.parse(printed) as ReturnType<typeof memoryAt>;
}

/** Time that grows in step with the signal gives a speedup near 1. */
export async function measureGrowth(): Promise<Row> {
  const [short, long] = [memoryAt(SECONDS), memoryAt(10 * SECONDS)];
  const whole = workloadOf(10 * SECONDS);
  const tenth = { ...whole, samples: sliceSignal(whole.samples, 0, SECONDS * RATE_HZ) };
  const longMs = await medianMs(() => tableOf(whole, ['TDAR'], FILTERS));
  const shortMs = await medianMs(() => tableOf(tenth, ['TDAR'], FILTERS), { runs: 15 });
  return row('ten times the signal', longMs, 'itself on 300 s, times 10', 10 * shortMs, {
    ...long,
    tenthWorkingMb: short.workingMb,
  });
}

/** The services' own pool of workers, dealing out recordings as the feature service does. */
export async function measureWorkers(): Promise<Row> {
  await using folder = await mkdtempDisposable(join(tmpdir(), 'sinew-'));
  const store = { type: 'folder', path: folder.path, durable: false } as const;
  const pools = [1, 2].map((workers) => new Workers({ workers, workMemoryBytes: Infinity, store }));
  const { signal } = new AbortController();
  const times: number[][] = [[], []];
  // In turn, so that both meet the same machine.
  for (let round = 0; round < 6; round++) {
    for (const [index, pool] of pools.entries()) {
      const work = (): Promise<number[]> =>
        pool.map(Array(RECORDINGS).fill(0), (batch) => pool.run(makeTables, batch, signal));
      times[index].push(await medianMs(work, { runs: 1, warmUps: 0 }));
    }
  }
  await Promise.all(pools.map((pool) => pool.close()));
  const [oneMs, twoMs] = times.map((own) => quantile(own.slice(1), 0.5));
  return row('two workers', twoMs, 'one worker', oneMs, { target: 1.6 });
}
