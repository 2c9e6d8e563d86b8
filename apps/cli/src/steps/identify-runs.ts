import { mkdtempDisposableSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Experiment, type Identified, identifyContaminants } from '@sinew/pipeline';
import type { Recording } from '@sinew/signal';
import { interrupt } from '../interrupt.js';
import { ProgressBar } from '../output/progress.js';
import { identifyFold } from './identify-fold.task.js';

/** What each experiment's treatment named. Folds and experiments share a worker for each core. */
export async function identifyRuns(
  experiments: readonly Experiment[],
  recordings: readonly Recording[],
  protocol: { snrsDb: readonly number[]; episodes: number },
): Promise<Identified[][]> {
  const [{ Workers }, { readSettings }] = await Promise.all([
    import('@sinew/platform'),
    import('@sinew/platform/embedded'),
  ]);
  await using held = new AsyncDisposableStack();
  const { path } = held.use(mkdtempDisposableSync(join(tmpdir(), 'sinew-')));
  const { SINEW_WORKERS, SINEW_WORK_MEMORY } = process.env;
  const options = { host: '127.0.0.1', port: 0, dataDir: path, durable: false };
  const workers = new Workers(readSettings(options, { SINEW_WORKERS, SINEW_WORK_MEMORY }));
  held.defer(() => workers.close());
  const progress = held.use(new ProgressBar());
  const shares = new Map<Experiment, number>();

  return await workers.map(experiments, async (batch) => {
    const found: Identified[][] = [];
    for (const experiment of batch) {
      const onFold = (done: number, total: number): void => {
        shares.set(experiment, done / total);
        const percent = Math.floor((100 * [...shares.values()].reduce((a, b) => a + b)) / experiments.length);
        progress.show({ step: 'fitting folds', done: percent, total: 100 });
      };
      found.push(
        await identifyContaminants(experiment, recordings, {
          ...protocol,
          onFold,
          runFold: (fold) => workers.run(identifyFold, fold, interrupt),
        }),
      );
    }
    return found;
  });
}
