import { type Column, InputError, type Matrix } from '@sinew/core';
import { packedLength, whitenedLogs } from '@sinew/kernels';
import { covarianceBlocksOf, matricesOf } from '../transforms/tangent-space.js';

/** How hard the wearer contracts varies more than which muscles do, so it counts for less. */
const LEVEL_WEIGHT = 0.5;
/** Beyond this many columns a pattern keeps the diagonals alone, which bounds the work. */
const MAX_COLUMNS = 600;

/**
 * Windows as the logarithms of their covariance matrices. That is the tangent space at the identity: it needs no mean, which
 * uneven signal would bias, and a turn of the band only reorders its columns.
 */
export interface Patterns {
  readonly columns: readonly Column[];
  /** In order. */
  readonly channels: readonly number[];
  readonly rows: readonly Float32Array[];
  /** Each window's mean log power, which no turn changes. */
  readonly levels: readonly number[];
}

export function patternsOf(features: Matrix, columns: readonly Column[]): Patterns {
  const block = covarianceBlocksOf(columns).at(0);
  if (!block) throw new InputError('adaptation', 'it reads the feature COV. Add that to the features.');
  const { first, size, bands } = block;
  const width = bands * packedLength(size);
  const identity = new Float32Array(size * size).map((_, at) => Number(at % (size + 1) === 0));
  const logs = whitenedLogs(matricesOf(features, block), size, identity);

  const all = columns.slice(first, first + width);
  const isDiagonal = all.map(({ channels }) => channels[0] === channels[1]);
  const kept = [...all.keys()].filter((j) => width <= MAX_COLUMNS || isDiagonal[j]);
  const unsplit = kept.filter((j) => isDiagonal[j] && all[j].band === 0);
  const levels = Array.from(
    { length: features.rows },
    (_, row) => unsplit.reduce((sum, j) => sum + logs[row * width + j], 0) / size,
  );
  const rows = levels.map((level, row) => {
    const pattern = new Float32Array(kept.length);
    kept.forEach((j, at) => (pattern[at] = logs[row * width + j] - (isDiagonal[j] ? (1 - LEVEL_WEIGHT) * level : 0)));
    return pattern;
  });
  return { columns: kept.map((j) => all[j]), channels: unsplit.map((j) => all[j].channels[0]), rows, levels };
}
