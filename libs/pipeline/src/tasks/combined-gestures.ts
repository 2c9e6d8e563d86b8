// Two muscle groups that work at once are nearly independent sources, so the powers and covariances of their signals add.
import { type Column, createMatrix, distinct, InputError, Random, rowOf, suggest } from '@sinew/core';
import type { Example, FitInput } from '../fitting/training-set.js';
import { movementsOf } from './task-keys.js';

/**
 * Each movement's power is scaled by a log-normal factor about this, as people work less hard at each of two movements than at
 * one, and seldom evenly. The spreads are of the logarithm: for each movement, and for all of them together.
 */
const SCALE = { median: 0.65, ownSpread: 0.8, sharedSpread: 0.3 };
const ROWS_PER_SINGLE_ROW = 2;

/** The power of the signal's amplitude that each of these features grows as. */
const DEGREES = new Map([
  ...['MAV', 'IAV', 'RMS', 'SD', 'WL', 'MAVFD', 'MAVSD', 'DASDV', 'MAVPARTS', 'HISTORY', 'LS', 'LD'].map(
    (name) => [name, 1] as const,
  ),
  ['MSR', 0.5],
  ['VAR', 2],
]);

/** The training segments, with windows made from single movements for each of `labels`, in place of any that were recorded. */
export function withCombinedGestures(
  labels: readonly string[],
  { name, examples, columns, seed }: Pick<FitInput, 'name' | 'examples' | 'columns' | 'seed'>,
): Example[] {
  const singles = examples.filter(({ label, features }) => !labels.includes(label) && features.rows > 0);
  const known = distinct(singles.map(({ label }) => label));
  const random = new Random(seed, 'combine');
  const mixers = columns.map((column) => mixerOf(column, columns));
  const made = distinct(labels).flatMap((label) => {
    const [lead, ...others] = movementsOf(label).map((movement) => {
      if (known.includes(movement)) return singles.filter((example) => example.label === movement);
      throw new InputError(
        `${name}, combine`,
        `"${label}" needs "${movement}", which the training part lacks. ${suggest(movement, known)}`,
      );
    });
    return lead.map((first) => {
      const parts = [first, ...others.map((segments) => nearest(segments, first, random))];
      const features = createMatrix(ROWS_PER_SINGLE_ROW * first.features.rows, columns.length);
      for (let row = 0; row < features.rows; row++) {
        const rows = parts.map((part) => rowOf(part.features, random.below(part.features.rows)));
        const shared = SCALE.sharedSpread * random.normal();
        const scales = parts.map(() => SCALE.median * Math.exp(shared + SCALE.ownSpread * random.normal()));
        mixers.forEach((mix, j) => (features.data[row * columns.length + j] = mix(rows, scales, j)));
      }
      return { ...first, label, features };
    });
  });
  return [...singles, ...made];
}

/** One of the same repetition if there is any, so that validation inside the training part can still hold repetitions out. */
function nearest(segments: readonly Example[], to: Example, random: Random): Example {
  let closest = segments;
  for (const key of ['subject', 'session', 'repetition'] as const) {
    const alike = closest.filter((segment) => segment[key] === to[key]);
    if (alike.length > 0) closest = alike;
  }
  return closest[random.below(closest.length)];
}

type Mixer = (rows: readonly Float32Array[], scales: readonly number[], column: number) => number;

function mixerOf({ name, feature, channels: [channel] }: Column, columns: readonly Column[]): Mixer {
  const add = (scales: readonly number[], valueOf: (part: number) => number): number =>
    scales.reduce((sum, scale, part) => sum + scale * valueOf(part), 0);
  if (feature === 'COV') return (rows, scales, j) => add(scales, (part) => rows[part][j]);
  const degree = DEGREES.get(feature);
  if (degree && name.startsWith('ln '))
    return (rows, scales, j) => (degree / 2) * Math.log(add(scales, (part) => Math.exp((2 / degree) * rows[part][j])));
  if (degree) return (rows, scales, j) => add(scales, (part) => rows[part][j] ** (2 / degree)) ** (degree / 2);
  // A feature of the signal's shape follows whichever movement is the stronger on its channel.
  const power = columns.findIndex((other) => other.feature === 'COV' && other.channels.every((c) => c === channel));
  return (rows, scales, j) => {
    const weightOf = (part: number): number => (power < 0 ? 1 : rows[part][power] + 1e-30);
    return add(scales, (part) => weightOf(part) * rows[part][j]) / add(scales, weightOf);
  };
}
