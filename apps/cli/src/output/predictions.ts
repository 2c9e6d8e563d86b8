import { csvLine } from '@sinew/core';
import type { ModelData } from '@sinew/pipeline';

interface Printed {
  readonly startMs: number;
  readonly endMs: number;
  readonly label: string;
  readonly confidence: number;
  readonly values?: ArrayLike<number>;
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

export function printPredictionHeader({ targets }: Pick<ModelData, 'targets'>, more: readonly string[] = []): void {
  process.stdout.write(
    csvLine(['startMs', 'endMs', ...(targets?.map(({ name }) => name) ?? ['label', 'confidence']), ...more]),
  );
}

export function printPredictions(predictions: readonly Printed[], commands?: readonly string[]): void {
  const lines = predictions.map(({ startMs, endMs, label, confidence, values = [] }, row) => {
    const cells =
      values.length > 0 ? Array.from(values, (value) => Number(value.toPrecision(6))) : [label, rounded(confidence, 4)];
    return csvLine([rounded(startMs, 3), rounded(endMs, 3), ...cells, ...(commands ? [commands[row]] : [])]);
  });
  if (lines.length > 0) process.stdout.write(lines.join(''));
}
