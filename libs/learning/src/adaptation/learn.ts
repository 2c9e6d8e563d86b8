// The first memory, from labelled windows. Several days of one wearer and one day each of many people are treated alike.
import { createMatrix, type Matrix, rowOf, stackRows } from '@sinew/core';
import { sum } from '@sinew/core/statistics';
import { packedLength } from '@sinew/kernels';
import type { TrainingSet } from '../estimator.js';
import { multiplierOf, squaredDistance, weightedSum, whitenerOf } from '../numerics/products.js';
import { classCounts, spread, takeRows } from '../rows.js';
import { meansOf } from './holds.js';
import { blendSpread, centred, covarianceOf, gesturesOf, type Memory, shrunk, spreadsOf } from './memory.js';
import type { Patterns } from './patterns.js';
import { inverseOf, type Placement, UNMOVED } from './ring.js';

/** Features give about −85 for the logarithm of nothing. Patterns are kept within `FLOOR_MARGIN` of the least other value. */
const NOTHING = -60;
const FLOOR_MARGIN = 2;
/** Until sittings have shown how they differ, drift is these shares of a class's spread, a half turn and the classes' spread. */
const FIRST_DRIFT = { spread: 0.3, turn: 0.1, classes: 0.03, weight: 2 };
/** The share that a wearer's own training keeps in what is expected. */
const ANCHOR = 0.3;
/** What other people's statistics count for beside the wearer's own, in sittings and in windows. */
const COHORT = { sittings: 0.25, windows: 20 };
const MAX_SITTING_ROWS = 3000;
const ALIGNMENT_ROUNDS = 4;

interface Sitting {
  readonly rows: Matrix;
  readonly labels: Int32Array;
  readonly centres: Matrix;
  readonly sizes: Float64Array;
}

export function learnMemory(training: Pick<TrainingSet, 'features' | 'labels' | 'groups'>, patterns: Patterns): Memory {
  const { classes } = patterns.setup;
  const { subject, session } = training.groups;
  const { floor, sittings: worn } = sittingsOf(training, patterns);
  const placements = align(worn, patterns);
  const sittings = worn.map((sitting, at) => movedSitting(sitting, inverseOf(placements[at]), patterns));
  const trained = meanCentresOf(sittings);
  const { spreads, windows } = spreadsWithin(sittings);
  const isCohort = subject.some((each) => each !== subject[0]);
  const counts = classCounts({ ...training, classes });
  return {
    version: 1,
    floor,
    trained,
    anchor: isCohort ? 0 : ANCHOR,
    priors: Float32Array.from(counts, (count) => count / session.length),
    usual: trained,
    usualWeights: new Float32Array(classes).fill(isCohort ? COHORT.sittings : sittings.length),
    spreads,
    spreadWeights: isCohort ? windows.fill(COHORT.windows) : windows,
    drift: driftBetween(sittings, { trained, spreads }, patterns),
    driftWeight: FIRST_DRIFT.weight + (isCohort ? 0 : sittings.length - 1),
    placements: [...Map.groupBy(placements, ({ turn, flipped }) => `${turn} ${flipped}`).values()].map((same) => ({
      ...same[0],
      weight: same.length,
    })),
    sittings: 0,
  };
}

function sittingsOf(
  { features, labels, groups }: Pick<TrainingSet, 'features' | 'labels' | 'groups'>,
  patterns: Patterns,
): { floor: number; sittings: Sitting[] } {
  const parts = [...Map.groupBy(labels.keys(), (row) => `${groups.subject[row]} ${groups.session[row]}`).values()].map(
    (all) => {
      const byClass = [...Map.groupBy(all, (row) => labels[row]).values()];
      const kept = byClass.flatMap((own) => spread(own, Math.ceil(MAX_SITTING_ROWS / byClass.length)));
      return {
        rows: patterns.of(takeRows(features, kept), NOTHING),
        labels: Int32Array.from(kept, (row) => labels[row]),
      };
    },
  );
  let least = 0;
  for (const { rows } of parts) for (const value of rows.data) if (value > NOTHING && value < least) least = value;
  const floor = least - FLOOR_MARGIN;
  const sittings = parts.map((part) => {
    const { data } = part.rows;
    for (let at = 0; at < data.length; at++) if (data[at] < floor) data[at] = floor;
    const { means, sizes } = meansOf(part.rows, part.labels, patterns.setup.classes);
    return { ...part, centres: means, sizes };
  });
  return { floor, sittings };
}

function movedSitting(sitting: Sitting, placement: Placement, patterns: Patterns): Sitting {
  const move = (rows: Matrix): Matrix => patterns.moved(rows, placement);
  return { ...sitting, rows: move(sitting.rows), centres: move(sitting.centres) };
}

/** Each class's mean over the sittings that hold it. */
function meanCentresOf(sittings: readonly Pick<Sitting, 'centres' | 'sizes'>[]): Matrix {
  const { rows, columns } = sittings[0].centres;
  const classes = sittings.flatMap(({ sizes }) => Array.from(sizes, (size, k) => (size > 0 ? k : -1)));
  const centres = sittings.map((sitting) => sitting.centres);
  return meansOf(stackRows(centres, columns), classes, rows).means;
}

function spreadsWithin(sittings: readonly Sitting[]): { spreads: Matrix; windows: Float32Array } {
  const { rows: classes, columns } = sittings[0].centres;
  const spreads = createMatrix(classes, packedLength(columns));
  const windows = new Float32Array(classes);
  for (const { rows, labels, centres, sizes } of sittings) {
    sizes.forEach((size, k) => {
      if (size === 0) return;
      windows[k] += size;
      blendSpread(rowOf(spreads, k), covarianceOf(rows, rowOf(centres, k), labels, k), size / windows[k]);
    });
  }
  return { spreads, windows };
}

/** How a sitting's centres differ from `usual`, less the shift that its gestures share. Zero for the classes that it lacks. */
function departuresOf(
  { centres, sizes }: Pick<Sitting, 'centres' | 'sizes'>,
  usual: Matrix,
  patterns: Patterns,
): Matrix {
  const seen = gesturesOf(patterns).map((isGesture, k) => isGesture * Number(sizes[k] > 0));
  const departures = centred(
    weightedSum([
      [1, centres],
      [-1, usual],
    ]),
    seen,
  );
  sizes.forEach((size, k) => size > 0 || rowOf(departures, k).fill(0));
  return departures;
}

/** Each sitting's placement against the others'. The commonest one is called unmoved. */
function align(sittings: readonly Sitting[], patterns: Patterns): Placement[] {
  const { placements } = patterns;
  if (sittings.length === 1 || placements.length === 1) return sittings.map(() => UNMOVED);
  const gestures = gesturesOf(patterns);
  const trained = meanCentresOf(sittings);
  const { pooled } = spreadsOf({ trained, ...spreadsWithin(sittings) });
  const apart = sittings.map(
    (sitting) => [1 / sittings.length, covarianceOf(departuresOf(sitting, trained, patterns))] as const,
  );
  const whiten = multiplierOf(whitenerOf(shrunk(weightedSum([[1, pooled], ...apart]))));
  const views = sittings.map(({ centres, sizes }) =>
    placements.map((placement) => ({ placement, sizes, centres: patterns.moved(centres, inverseOf(placement)) })),
  );
  const closestTo = (usual: Matrix): (typeof views)[number] =>
    views.map((own) => {
      const costs = own.map((view) => {
        const { data } = whiten(departuresOf(view, usual, patterns));
        const isTelling = sum(Array.from(gestures, (isGesture, k) => isGesture * Number(view.sizes[k] > 0))) > 1;
        const isUnmoved = view.placement.turn === 0 && !view.placement.flipped;
        return isTelling ? squaredDistance(data, new Float32Array(data.length)) : Number(!isUnmoved);
      });
      return own[costs.indexOf(Math.min(...costs))];
    });
  const fullest = sittings.reduce((best, each) =>
    each.sizes.filter(Boolean).length > best.sizes.filter(Boolean).length ? each : best,
  );
  let chosen = closestTo(fullest.sizes.every(Boolean) ? fullest.centres : trained);
  for (let round = 1; round < ALIGNMENT_ROUNDS; round++) chosen = closestTo(meanCentresOf(chosen));
  const [[{ placement: commonest }]] = [...Map.groupBy(chosen, ({ placement }) => placement).values()].sort(
    (a, b) => b.length - a.length,
  );
  return closestTo(patterns.moved(meanCentresOf(chosen), commonest)).map(({ placement }) => placement);
}

function driftBetween(
  sittings: readonly Sitting[],
  memory: Pick<Memory, 'trained' | 'spreads'>,
  patterns: Patterns,
): Matrix {
  const { trained } = memory;
  const halfTurns = (patterns.isRing ? [-0.5, 0.5] : []).map((turn) => {
    const change = weightedSum([
      [1, patterns.moved(trained, { turn, flipped: false })],
      [-1, trained],
    ]);
    return [FIRST_DRIFT.turn / 2, covarianceOf(change)] as const;
  });
  const assumed = weightedSum([
    [FIRST_DRIFT.spread, spreadsOf(memory).pooled],
    [FIRST_DRIFT.classes, covarianceOf(centred(trained, gesturesOf(patterns)))],
    ...halfTurns,
  ]);
  const total = FIRST_DRIFT.weight + sittings.length - 1;
  return weightedSum([
    [FIRST_DRIFT.weight / total, assumed],
    ...sittings.map((sitting) => [1 / total, covarianceOf(departuresOf(sitting, trained, patterns))] as const),
  ]);
}
