// Exported models on an emulated Cortex-M4F, at 10 channels and 1 kHz with a step of 25 ms. It counts instructions, so load on the
// machine does not change it. A time is that of the costliest step at 80 million instructions a second.
import { existsSync } from 'node:fs';
import { exportAsC } from '@sinew/codegen';
import { loadDataset } from '@sinew/formats';
import { resolveExperiment, runExperiment } from '@sinew/pipeline';
import { joinSignals, simulateRecordings } from '@sinew/signal';
import { runOnCortexM4 } from '../embedded/cortex-m4.ts';
import { REAL } from '../support/learning.ts';
import { quantile, row, type Row } from '../support/measure.ts';

const INSTRUCTIONS_PER_MS = 80_000;
const STEP_MS = 25;
const MAX_SAMPLES = 55_000;

export default async function suite(): Promise<Row[]> {
  const isReal = existsSync(REAL);
  if (!isReal) console.error(`${REAL} is not there, so the signal is synthetic.`);
  const all = isReal ? (await loadDataset(REAL)).recordings : simulateRecordings({ subjects: 1, channels: 10 });
  const recordings = all.filter(({ subject }) => subject === all[0].subject);
  const session = isReal ? 'test' : '2';
  const tested = recordings.filter((recording) => recording.session === session).map(({ samples }) => samples);
  const signal = joinSignals(tested, 10).map((channel) => channel.subarray(0, MAX_SAMPLES));

  const rows: Row[] = [];
  for (const preset of ['embedded', 'hudgins-lda']) {
    const keys = { filters: [{ type: 'highpass', cutoffHz: 20 }], window: { lengthMs: 250, stepMs: STEP_MS } };
    const experiment = resolveExperiment({ preset, ...keys, split: { test: { session } } }, preset);
    const [{ model }] = (await runExperiment(experiment, recordings)).models;
    const { files, footprint } = exportAsC(model, preset);
    const { labels, instructions, ...measured } = runOnCortexM4(files, signal);
    const expected = model.predict(signal);
    const maxInstructions = Math.max(...instructions);
    rows.push(
      row(preset, maxInstructions / INSTRUCTIONS_PER_MS, 'the step', STEP_MS, {
        maxInstructions,
        medianInstructions: quantile(instructions, 0.5),
        windows: expected.length,
        sameLabels: expected.filter(({ label }, at) => label === model.data.labels[labels[at]]).length,
        ...measured,
        statedFlashBytes: footprint.flashBytes,
        statedRamBytes: footprint.ramBytes,
        multiplications: footprint.multiplications,
      }),
    );
  }
  return rows;
}
