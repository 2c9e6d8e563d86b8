// An electrode's gain changes with skin, sweat and pressure. A model that has seen such changes holds up better on another day.
import { createMatrix, type Matrix, Random, rowOf } from '@sinew/core';
import type { TrainingSet } from '@sinew/learning';
import { type Acquisition, lengthOf, toSamples } from '@sinew/signal';
import { tabulate } from '../front-end/feature-table.js';
import type { FrontEndSpec, PipelineSpec } from '../model/spec.js';

/** The probe is this much longer than a window, so that filters settle. */
const PROBE_MS = 2000;

/** The training set as if each window's channels had been recorded with gains of their own. */
export function withGainJitter(
  spec: PipelineSpec,
  acquisition: Acquisition,
  training: TrainingSet,
  seed: number,
): TrainingSet {
  const { gainJitter = 0 } = spec;
  if (gainJitter === 0) return training;
  const { columns, features } = training;
  const random = new Random(seed, 'gain jitter');
  const degrees = degreesOf(spec, acquisition);
  const isLog = columns.map(({ name }) => name.startsWith('ln '));
  const logGains = new Float64Array(acquisition.channels.length);
  const jittered: Matrix = createMatrix(features.rows, features.columns);
  for (let row = 0, at = 0; row < features.rows; row++) {
    for (let c = 0; c < logGains.length; c++) logGains[c] = gainJitter * random.normal();
    for (let j = 0; j < columns.length; j++, at++) {
      const { channels } = columns[j];
      let shift = 0;
      for (const channel of channels) shift += (degrees[j] * logGains[channel]) / channels.length;
      jittered.data[at] = isLog[j] ? features.data[at] + shift : features.data[at] * Math.exp(shift);
    }
  }
  return { ...training, features: jittered };
}

/** The power of the gain by which each column grows: 1 for MAV, 2 for a covariance, 0 for a count. It is measured on noise. */
function degreesOf(spec: FrontEndSpec, acquisition: Acquisition): number[] {
  const random = new Random('gain probe');
  const durationMs = PROBE_MS + (spec.window === 'segment' ? 0 : spec.window.lengthMs);
  const draw = (): number => (acquisition.signal === 'raw' ? random.normal() : Math.abs(random.normal()));
  const noise = acquisition.channels.map(({ sampleRateHz }) =>
    Float32Array.from({ length: toSamples(durationMs, sampleRateHz) }, draw),
  );
  const [plain, doubled] = [1, 2].map((gain) => {
    const samples = noise.map((channel) => channel.map((value) => gain * value));
    return tabulate(spec, { acquisition, samples }, [{ start: 0, end: lengthOf(samples) }]);
  });
  const before = rowOf(plain.values, plain.values.rows - 1);
  const after = rowOf(doubled.values, doubled.values.rows - 1);
  return plain.columns.map(({ name }, j) => {
    const degree = (name.startsWith('ln ') ? after[j] - before[j] : Math.log(after[j] / before[j])) / Math.LN2;
    return Number.isFinite(degree) ? Math.round(2 * degree) / 2 : 0;
  });
}
