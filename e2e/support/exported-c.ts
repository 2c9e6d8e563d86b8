import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { exportAsC } from '@sinew/codegen';
import { interleave } from '@sinew/signal';
import { folderWith } from './platform.js';

export const STRICT = '-Wall -Wextra -Wpedantic -Werror';
export const SANITIZED = `${STRICT} -O0 -fsanitize=address,undefined -fno-sanitize-recover=all`;

/** Reads raw floats, and writes each window's features, outputs and commands as raw floats. It fails if the self-test does. */
const PROBE = `#include <stdio.h>
#include "src/sinew_model.c"
#include "src/sinew_self_test.c"

int main(void) {
  static sinew_model model;
  float sample[SINEW_CHANNELS];
  sinew_prediction prediction;
  if (sinew_self_test(&model) != 0) return 3;
  while (fread(sample, sizeof sample, 1, stdin) == 1) {
    if (sinew_push(&model, sample, &prediction) != SINEW_PREDICTED) continue;
    fwrite(model.features, sizeof model.features, 1, stdout);
    fwrite(prediction.outputs, sizeof prediction.outputs, 1, stdout);
#if SINEW_IS_REGRESSOR
    fwrite(prediction.positions, sizeof prediction.positions, 1, stdout);
#else
    const float decision[2] = {(float)prediction.label, (float)prediction.command};
    fwrite(decision, sizeof decision, 1, stdout);
#endif
  }
  return 0;
}
`;

/** Exports a model, builds it under the sanitizers, and gives what it makes of each window of a signal. */
export function runAsC(model, signal) {
  const { files } = exportAsC(model, 'model');
  const cwd = folderWith({ ...files, 'probe.c': PROBE });
  execFileSync('gcc', ['-std=c99', ...SANITIZED.split(' '), 'probe.c', '-o', 'probe', '-lm'], { cwd });
  const env = { ASAN_OPTIONS: 'detect_leaks=0' };
  const bytes = execFileSync(join(cwd, 'probe'), { input: interleave(signal), env, maxBuffer: 1 << 28 });
  const values = new Float32Array(Uint8Array.from(bytes).buffer);

  const { labels, targets } = model.data;
  const features = Number(/SINEW_FEATURES (\d+)/.exec(files['src/sinew_model.h'])[1]);
  const outputs = targets?.length ?? labels.length;
  const width = features + outputs + (targets?.length ?? 2);
  return Array.from({ length: values.length / width }, (_, at) => {
    const row = values.subarray(at * width, (at + 1) * width);
    const last = row.subarray(features + outputs);
    return {
      features: row.subarray(0, features),
      outputs: row.subarray(features, features + outputs),
      ...(targets ? { positions: last } : { label: labels[last[0]], gesture: labels[last[1]] ?? '' }),
    };
  });
}

export function csvOf(signal) {
  return Array.from(signal[0], (_, i) => `${signal.map((channel) => channel[i]).join(',')}\n`).join('');
}
