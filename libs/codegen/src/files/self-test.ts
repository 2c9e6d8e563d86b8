import type { Model } from '@sinew/pipeline';
import type { CompiledModel } from '../compile-model.js';
import { floatLiteral, initialiser } from '../literals.js';

const WINDOWS = 6;
/** Powers of two, so that the signal is the same to the bit in C. They span volts to the counts of a converter. */
const AMPLITUDES = Array.from({ length: 17 }, (_, at) => 4 ** (at - 10));
/** Of a probability, or of a target's range. */
const TOLERANCE = 0.01;

/** Synthetic noise whose strength differs by channel, as `sinew_self_test` makes it. */
function noiseOf(channels: number, samples: number, amplitude: number): Float32Array[] {
  const signal = Array.from({ length: channels }, () => new Float32Array(samples));
  let state = 1;
  for (let i = 0; i < samples; i++) {
    for (let c = 0; c < channels; c++) {
      state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
      signal[c][i] = (((state >>> 16) - 32_768) * (1 + (c % 3)) * amplitude) / 32_768;
    }
  }
  return signal;
}

/** The expected outputs come from Sinew's own runner, at the amplitude where they say most about the arithmetic. */
export function selfTestOf(model: Model, { data, program }: CompiledModel): string {
  const { targets, acquisition } = data;
  const samples = program.window + (WINDOWS - 1) * program.step;
  // A probability of 0 or 1, or a value far outside its range, would hide a fault.
  const extremeness = (output: number, at: number): number => {
    if (!targets) return output ** 2;
    const { min, max } = targets[at % targets.length];
    return Math.abs(output - (min + max) / 2) / (max - min || 1);
  };
  const trials = AMPLITUDES.map((amplitude) => {
    const predictions = model.predict(noiseOf(acquisition.channels.length, samples, amplitude));
    const outputs = predictions.flatMap(({ values, probabilities }) => [...(values ?? probabilities)]);
    return { amplitude, outputs, score: outputs.reduce((sum, output, at) => sum + extremeness(output, at), 0) };
  });
  const { amplitude, outputs } = trials.reduce((best, trial) => (trial.score < best.score ? trial : best));
  const ranges = targets?.map(({ min, max }) => max - min) ?? data.labels.map(() => 1);

  return `/* Checks this build against the outputs that Sinew gave for the same synthetic signal. */
#include "sinew_model.h"

#include <math.h>

static const float expected[${WINDOWS} * SINEW_OUTPUTS] = ${initialiser(outputs.map(floatLiteral))};

static const float tolerances[SINEW_OUTPUTS] = ${initialiser(ranges.map((range) => floatLiteral(TOLERANCE * range)))};

int sinew_self_test(sinew_model *model) {
  uint32_t state = 1;
  int checked = 0, matched = 0;
  sinew_init(model);
  for (int32_t i = 0; i < ${samples}; i++) {
    float sample[SINEW_CHANNELS];
    sinew_prediction prediction;
    for (int c = 0; c < SINEW_CHANNELS; c++) {
      state = state * 1664525u + 1013904223u;
      sample[c] = (float)(((int32_t)(state >> 16) - 32768) * (1 + c % 3)) * ${floatLiteral(amplitude / 32_768)};
    }
    if (sinew_push(model, sample, &prediction) != SINEW_PREDICTED) continue;
    for (int k = 0; k < SINEW_OUTPUTS; k++) matched += fabsf(prediction.outputs[k] - expected[checked++]) <= tolerances[k];
  }
  sinew_init(model);
  return ${WINDOWS} * SINEW_OUTPUTS - matched;
}
`;
}
