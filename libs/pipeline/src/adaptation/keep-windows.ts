import { rowsByClass, spread, takeTraining, type TrainingSet } from '@sinew/learning';
import type { KeptWindows } from './schemas.js';

/** A model keeps about this many training windows, and of a rare class at least the second number. */
const [MAX_KEPT, MIN_KEPT] = [3000, 100];

export function keepWindows(training: TrainingSet, seed: number): KeptWindows {
  const share = MAX_KEPT / training.features.rows;
  const rows = rowsByClass(training).flatMap((own) => spread(own, Math.max(MIN_KEPT, Math.round(share * own.length))));
  const { features, labels, groups } = takeTraining(
    training,
    rows.sort((a, b) => a - b),
  );
  return { features, labels, groups, seed };
}
