// Sequential minimal optimisation with second-order choice of the pair (Fan, Chen and Lin, 2005).

const TOLERANCE = 1e-3;
const MIN_CURVATURE = 1e-12;
/** A problem that is badly scaled stops here, and may be far from its optimum. */
const mostSteps = (rows: number): number => Math.max(20_000, 20 * rows);

/** Two classes: `positives` rows, then the negative ones. */
export interface BinaryProblem {
  readonly positives: number;
  /** The decision value that each row must reach, or a negative row stay under. By default 1 and −1. */
  readonly goals?: Float64Array;
  /** The kernel of each row with itself. */
  readonly diagonal: Float32Array;
  /** Writes the kernel of a row with every row. */
  readRow(row: number, out: Float32Array): void;
}

export interface BinaryMachine {
  /** Each row's multiplier, with the sign of its class. */
  readonly coefficients: Float64Array;
  readonly bias: number;
  /** Each training row's decision value, times the sign of its class. */
  readonly margins: Float64Array;
  readonly hasConverged: boolean;
}

export function solveBinary(problem: BinaryProblem, cost: number): BinaryMachine {
  const solver = new Solver(problem, cost);
  const steps = mostSteps(problem.diagonal.length);
  let step = 0;
  for (; step < steps && solver.choosePair(); step++) solver.movePair();
  return { ...solver.machine(), hasConverged: step < steps };
}

/** Each step raises the coefficient of the row `up`, and lowers that of the row `down` by as much. */
class Solver {
  private readonly coefficients: Float64Array;
  private readonly highest: Float64Array;
  private readonly lowest: Float64Array;
  /** Each row's goal, less its decision value without the bias. */
  private readonly residuals: Float64Array;
  private readonly upKernel: Float32Array;
  private readonly downKernel: Float32Array;
  private up = 0;
  private down = 0;

  constructor(
    private readonly problem: BinaryProblem,
    cost: number,
  ) {
    const [{ positives }, rows] = [problem, problem.diagonal.length];
    this.coefficients = new Float64Array(rows);
    this.highest = new Float64Array(rows).fill(cost, 0, positives);
    this.lowest = new Float64Array(rows).fill(-cost, positives);
    this.residuals = problem.goals?.slice() ?? new Float64Array(rows).fill(-1).fill(1, 0, positives);
    for (let row = 0; row < positives; row++) if (this.residuals[row] > this.residuals[this.up]) this.up = row;
    [this.upKernel, this.downKernel] = [new Float32Array(rows), new Float32Array(rows)];
  }

  /** Finds the `down` that gains most with `up`. False where the optimum has been reached. */
  choosePair(): boolean {
    const { coefficients, lowest, residuals, upKernel, up } = this;
    const { diagonal } = this.problem;
    this.problem.readRow(up, upKernel);
    const top = residuals[up];
    const own = diagonal[up] + MIN_CURVATURE;
    let widestGap = 0;
    let bestGain = 0;
    for (let row = 0; row < residuals.length; row++) {
      const gap = top - residuals[row];
      if (coefficients[row] <= lowest[row] || gap <= 0) continue;
      if (gap > widestGap) widestGap = gap;
      const curvature = Math.abs(own + diagonal[row] - 2 * upKernel[row]);
      if (gap * gap <= bestGain * curvature) continue;
      bestGain = (gap * gap) / curvature;
      this.down = row;
    }
    return widestGap >= TOLERANCE;
  }

  /** Moves the pair to its best within the bounds, and finds the next `up`: the greatest residual that may rise. */
  movePair(): void {
    const { coefficients, highest, lowest, residuals, upKernel, downKernel, up, down } = this;
    const { diagonal } = this.problem;
    this.problem.readRow(down, downKernel);
    const curvature = Math.max(MIN_CURVATURE, diagonal[up] + diagonal[down] - 2 * upKernel[down]);
    const roomUp = highest[up] - coefficients[up];
    const roomDown = coefficients[down] - lowest[down];
    const change = Math.min((residuals[up] - residuals[down]) / curvature, roomUp, roomDown);
    coefficients[up] = change === roomUp ? highest[up] : coefficients[up] + change;
    coefficients[down] = change === roomDown ? lowest[down] : coefficients[down] - change;
    let top = -Infinity;
    for (let row = 0; row < residuals.length; row++) {
      const residual = (residuals[row] -= change * (upKernel[row] - downKernel[row]));
      if (coefficients[row] >= highest[row] || residual <= top) continue;
      top = residual;
      this.up = row;
    }
  }

  /** The bias lies between the residuals of the rows that may rise and of those that may fall. */
  machine(): Omit<BinaryMachine, 'hasConverged'> {
    const { coefficients, lowest, residuals, up } = this;
    let bottom = Infinity;
    for (let row = 0; row < residuals.length; row++)
      if (coefficients[row] > lowest[row]) bottom = Math.min(bottom, residuals[row]);
    const bias = (residuals[up] + bottom) / 2;
    const margins = new Float64Array(residuals.length);
    for (let row = 0; row < margins.length; row++)
      margins[row] = 1 + (row < this.problem.positives ? bias - residuals[row] : residuals[row] - bias);
    return { coefficients, bias, margins };
  }
}
