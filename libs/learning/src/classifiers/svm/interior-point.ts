// A primal-dual interior-point method for the linear SVM (Ferris and Munson, 2002). Each step solves a system as large as
// the number of columns, so columns of very different sizes, on which SMO crawls, cost it nothing.
import { dot } from '@sinew/core';
import { choleskyOf } from '@sinew/kernels';
import { solveCholesky } from '../../numerics/cholesky.js';

const MAX_STEPS = 100;
/** Of the duality gap, as a share of the objective. */
const TOLERANCE = 1e-5;
/** Each step aims at this share of the gap that it starts from. */
const CENTRING = 0.15;
/** A step goes at most this share of the way to a bound. */
const REACH = 0.99;

export interface LinearMachine {
  readonly weights: Float64Array;
  readonly bias: number;
  /** Each row's decision value, times the sign of its class. */
  readonly margins: Float64Array;
}

/**
 * Minimises ½|w|² + cost × the summed hinge loss, or gives nothing where it cannot. Each of `signed` is a row with a 1
 * after it, times the sign of its class.
 */
export function solveLinear(signed: readonly Float64Array[], cost: number): LinearMachine | undefined {
  const rows = signed.length;
  const size = signed[0].length;
  const solution = new Float64Array(size);
  // The multipliers stay between 0 and `cost`. A loss is how far a row may lie inside its margin, and a surplus how far outside.
  const multipliers = new Float64Array(rows).fill(cost / 2);
  const losses = new Float64Array(rows).fill(2);
  const surpluses = new Float64Array(rows).fill(1);
  /** What is left of the first point's violation of the linear conditions. */
  let violation = 1;

  for (let step = 0; step < MAX_STEPS; step++) {
    const margins = Float64Array.from(signed, (row) => dot(row, solution));
    const weights = solution.subarray(0, -1);
    const gap = multipliers.reduce((sum, own, i) => sum + own * surpluses[i] + (cost - own) * losses[i], 0);
    const objective = dot(weights, weights) / 2 + cost * losses.reduce((sum, loss) => sum + loss);
    if (gap <= TOLERANCE * objective && violation < 1e-9) return { weights, bias: solution[size - 1], margins };

    const aim = (CENTRING * gap) / (2 * rows);
    const gains = multipliers.map((own, i) => 1 / (losses[i] / (cost - own) + surpluses[i] / own));
    const wants = multipliers.map((own, i) => 1 - margins[i] - aim / (cost - own) + aim / own);
    const pulls = multipliers.map((own, i) => own + gains[i] * wants[i]);
    const direction = newtonDirection(signed, solution, gains, pulls);
    if (!direction) return undefined;

    const multiplierSteps = gains.map((gain, i) => gain * (wants[i] - dot(signed[i], direction)));
    const lossSteps = losses.map((loss, i) => (aim + loss * multiplierSteps[i]) / (cost - multipliers[i]) - loss);
    const surplusSteps = surpluses.map((surplus, i) => (aim - surplus * multiplierSteps[i]) / multipliers[i] - surplus);
    let steepest = REACH;
    for (let i = 0; i < rows; i++) {
      const towardsBound = Math.max(-multiplierSteps[i] / multipliers[i], multiplierSteps[i] / (cost - multipliers[i]));
      steepest = Math.max(steepest, towardsBound, -lossSteps[i] / losses[i], -surplusSteps[i] / surpluses[i]);
    }
    const length = REACH / steepest;
    const move = (values: Float64Array, steps: Float64Array): void =>
      steps.forEach((change, at) => (values[at] += length * change));
    move(solution, direction);
    move(multipliers, multiplierSteps);
    move(losses, lossSteps);
    move(surpluses, surplusSteps);
    violation *= 1 - length;
  }
  return undefined;
}

/** Solves (H + Zᵀ diag(gains) Z) d = Zᵀ pulls − H solution, where H is the identity with a 0 for the bias. */
function newtonDirection(
  signed: readonly Float64Array[],
  solution: Float64Array,
  gains: Float64Array,
  pulls: Float64Array,
): Float64Array | undefined {
  const size = solution.length;
  const system = new Float64Array(size * size);
  const right = new Float64Array(size);
  for (let j = 0; j < size - 1; j++) {
    system[j * size + j] = 1;
    right[j] = -solution[j];
  }
  signed.forEach((row, i) => {
    for (let j = 0; j < size; j++) {
      right[j] += pulls[i] * row[j];
      const weighted = gains[i] * row[j];
      for (let k = 0; k <= j; k++) system[j * size + k] += weighted * row[k];
    }
  });
  for (let j = 0; j < size; j++) {
    // Keeps the system definite where large columns repeat one another.
    system[j * size + j] *= 1 + 1e-13;
    for (let k = 0; k < j; k++) system[k * size + j] = system[j * size + k];
  }
  const lower = choleskyOf(system, size);
  return lower && solveCholesky(lower, right);
}
