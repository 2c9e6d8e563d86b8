import { presets, resolveExperiment, runExperiment } from '@sinew/pipeline';
import { simulateRecordings, sliceSignal } from '@sinew/signal';
import { medianMs, type Row, row } from '../support/measure.ts';
import { runPeer } from '../support/python.ts';

const [CHANNELS, SAMPLES, BATCH] = [12, 400, 200];
const TARGETS_MS: Partial<Record<string, number>> = { 'hudgins-lda': 0.015, accurate: 0.5, control: 0.15 };

/** Windows that do not overlap, so that each push does the whole work of one: filters, features and classifier. */
export async function measureOneWindow(
  filters: readonly unknown[] = [],
  names: readonly string[] = Object.keys(TARGETS_MS),
): Promise<Row[]> {
  const recordings = simulateRecordings({ subjects: 1, channels: CHANNELS, sampleRateHz: 2000 });
  const chunks = Array.from({ length: BATCH }, (_, at) =>
    sliceSignal(recordings[1].samples, at * SAMPLES, (at + 1) * SAMPLES),
  );
  const peerMs = runPeer('one_window.py', ['numpy', 'sklearn']) as number;
  const rows: Row[] = [];
  for (const { name: preset } of presets.filter(({ name }) => names.includes(name))) {
    const written = { preset, filters, window: { lengthMs: 200, stepMs: 200 }, split: { test: { session: 2 } } };
    const { models } = await runExperiment(resolveExperiment(written, preset), recordings);
    const runner = models[0].model.openStream();
    const batchMs = await medianMs(() => chunks.forEach((chunk) => runner.push(chunk)), { runs: 21, warmUps: 20 });
    const name = `one window of ${CHANNELS} × ${SAMPLES}, ${preset}${filters.length > 0 ? ', filtered' : ''}`;
    rows.push(
      row(name, batchMs / BATCH, 'Hudgins and LDA in NumPy and scikit-learn', peerMs, { targetMs: TARGETS_MS[preset] }),
    );
  }
  return rows;
}
