import { arraySchema, type Matrix } from '@sinew/core';
import { median } from '@sinew/core/statistics';
import { z } from 'zod';
import { type Classifier, defineClassifier, type FittedClassifier } from '../estimator.js';
import { columnScaling } from '../numerics/moments.js';
import { logPriorsOf, priorsOption, softmaxOfRows } from '../numerics/probabilities.js';
import { classCounts, rowsByClass } from '../rows.js';

/** The least deviation of a class, as a share of its column's. */
const NARROWEST = 1e-3;
/** A kernel density is tabulated at this many points, which reach this many bandwidths past its extremes. */
const [POINTS, REACH] = [256, 4];

/** Each array has an entry for each column that varies, and within it for each class. */
const state = z.object({
  columns: arraySchema('Int32Array'),
  logPriors: arraySchema('Float64Array').refine(({ length }) => length > 0),
  /** A Gaussian's mean, or the first point of a table. */
  origins: arraySchema('Float64Array'),
  /** A Gaussian's deviation, or a kernel's bandwidth. */
  widths: arraySchema('Float64Array'),
  tables: z.object({ steps: arraySchema('Float64Array'), logDensities: arraySchema('Float32Array') }).optional(),
});

type State = z.output<typeof state>;

export const naiveBayes: Classifier = defineClassifier({
  name: 'naive-bayes',
  summary: 'Takes the features to be independent within a class.',
  version: 1,
  options: z.object({
    density: z.enum(['gaussian', 'kernel']).default('gaussian').describe('Of one feature in one class'),
    priors: priorsOption.default('empirical'),
  }),
  state,
  fit(training, { density, priors }) {
    const [{ columns: width, data }, { scales }] = [training.features, columnScaling(training.features)];
    const [columns, byClass] = [[...scales.keys()].filter((j) => scales[j] > 0), rowsByClass(training)];
    const cells = columns.flatMap((j) =>
      byClass.map((rows) => {
        const values = new Float32Array(rows.length).map((_, at) => data[rows[at] * width + j]);
        const gaussian = gaussianOf(values, NARROWEST / scales[j]);
        return density === 'kernel' ? tabulate(values, gaussian.width) : { ...gaussian, step: 0, logDensities: [] };
      }),
    );
    const steps = Float64Array.from(cells, ({ step }) => step);
    return {
      columns: Int32Array.from(columns),
      logPriors: logPriorsOf(classCounts(training), priors),
      origins: Float64Array.from(cells, ({ origin }) => origin),
      widths: Float64Array.from(cells, (cell) => cell.width),
      tables:
        density === 'kernel'
          ? { steps, logDensities: new Float32Array(cells.flatMap(({ logDensities }) => logDensities)) }
          : undefined,
    };
  },
  load,
});

function gaussianOf(values: Float32Array, narrowest: number): { origin: number; width: number } {
  const { means, scales } = columnScaling({ rows: values.length, columns: 1, data: values });
  return { origin: means[0], width: Math.max(narrowest, scales[0] > 0 ? 1 / scales[0] : 0) };
}

/** A Gaussian kernel density with Silverman's bandwidth, from the median absolute deviation or else from `deviation`. */
function tabulate(
  values: Float32Array,
  deviation: number,
): { origin: number; width: number; step: number; logDensities: number[] } {
  const middle = median(values);
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const robust = median(values.map((value) => Math.abs(value - middle))) / 0.6745 || deviation;
  const width = Math.max(robust * (4 / (3 * values.length)) ** 0.2, (most - least) / POINTS);
  const [origin, step] = [least - REACH * width, (most - least + 2 * REACH * width) / (POINTS - 1)];
  const masses = new Float64Array(POINTS);
  for (const value of values) {
    const at = (value - origin) / step;
    masses[Math.floor(at)] += 1 - (at % 1);
    masses[Math.ceil(at)] += at % 1;
  }
  const bell = masses.map((_, apart) => Math.exp(-(((apart * step) / width) ** 2) / 2));
  const logDensities = Array.from(masses, (_, point) => {
    let sum = 1e-300;
    for (let at = 0; at < POINTS; at++) sum += masses[at] * bell[Math.abs(at - point)];
    return Math.log(sum / (values.length * width));
  });
  return { origin, width, step, logDensities };
}

/** Adds the log density of a value of the `j`th column that varies to each class's score, from `at` on. */
type Scorer = (value: number, j: number, scores: Float64Array, at: number) => void;

function gaussianScorer({ logPriors: { length: classes }, origins, widths }: State): Scorer {
  const [logWidths, sharpness] = [widths.map(Math.log), widths.map((width) => 0.5 / width ** 2)];
  return (value, j, scores, at) => {
    for (let cell = j * classes; cell < (j + 1) * classes; cell++, at++) {
      const offset = value - origins[cell];
      scores[at] -= logWidths[cell] + offset * offset * sharpness[cell];
    }
  };
}

function tableScorer(
  { logPriors: { length: classes }, origins, widths }: State,
  { steps, logDensities }: NonNullable<State['tables']>,
): Scorer {
  return (value, j, scores, at) => {
    for (let cell = j * classes; cell < (j + 1) * classes; cell++, at++) {
      const place = (value - origins[cell]) / steps[cell];
      const inside = Math.min(POINTS - 1, Math.max(0, place));
      const point = Math.min(POINTS - 2, Math.floor(inside));
      const below = logDensities[cell * POINTS + point];
      const rise = (inside - point) * (logDensities[cell * POINTS + point + 1] - below);
      // Past the table it falls as the kernel of the outermost row does.
      const beyond = (Math.abs(place - inside) * steps[cell]) / widths[cell];
      scores[at] += below + rise - beyond * (REACH + beyond / 2);
    }
  };
}

function load(fitted: State): FittedClassifier {
  const { columns, logPriors, tables } = fitted;
  const [classes, score] = [logPriors.length, tables ? tableScorer(fitted, tables) : gaussianScorer(fitted)];
  return {
    predict({ rows, columns: width, data }): Matrix {
      const scores = new Float64Array(rows * classes);
      for (let row = 0; row < rows; row++) {
        scores.set(logPriors, row * classes);
        for (let j = 0; j < columns.length; j++) score(data[row * width + columns[j]], j, scores, row * classes);
      }
      return softmaxOfRows(scores, classes);
    },
  };
}
