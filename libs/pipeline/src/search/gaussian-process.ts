// A Gaussian process with a Matérn 5/2 kernel and a length scale for each axis (Rasmussen and Williams, 2006).
import { dot } from '@sinew/core';
import { choleskyOf, inverseOfLower } from '@sinew/kernels';

export type Point = readonly number[];
/** How far apart two points are along one axis, from 0 to 1. */
export type Gap = (a: Point, b: Point, axis: number) => number;

const NOISES = [1e-6, 1e-4, 1e-2, 1e-1];
const STRETCHES = [1 / 3, 1 / 1.5, 1.5, 3];
const SWEEPS = 2;
/** The log of a length scale has a normal prior about this, with a deviation of 1. It keeps a few points from overfitting. */
const USUAL_SCALE = 0.5;

interface Shape {
  readonly scales: readonly number[];
  /** The variance of the noise, over that of the function. */
  readonly noise: number;
}

interface Conditioned {
  readonly shape: Shape;
  readonly whiten: (values: Float64Array) => Float64Array;
  readonly whitened: Float64Array;
  readonly variance: number;
  readonly logPosterior: number;
}

export type Surrogate = (point: Point) => { mean: number; deviation: number };

/** Fits values whose mean is 0. The kernel's shape is the likeliest that a search along each of its parameters finds. */
export function fitGaussianProcess(points: readonly Point[], values: Float64Array, gap: Gap): Surrogate {
  const kernel = (a: Point, b: Point, { scales }: Shape): number => {
    const distance = Math.sqrt(5 * scales.reduce((sum, scale, axis) => sum + (gap(a, b, axis) / scale) ** 2, 0));
    return (1 + distance + distance ** 2 / 3) * Math.exp(-distance);
  };
  const size = points.length;

  const condition = (shape: Shape): Conditioned => {
    const matrix = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) matrix[i * size + j] = matrix[j * size + i] = kernel(points[i], points[j], shape);
      matrix[i * size + i] = 1 + shape.noise;
    }
    const lower = choleskyOf(matrix, size);
    if (!lower) return condition({ ...shape, noise: 100 * shape.noise });
    const inverse = inverseOfLower(lower, size);
    const whiten = (given: Float64Array): Float64Array => {
      const result = new Float64Array(size);
      for (let i = 0; i < size; i++) for (let j = i; j < size; j++) result[j] += given[i] * inverse[i * size + j];
      return result;
    };
    const whitened = whiten(values);
    const variance = Math.max(1e-12, dot(whitened, whitened) / size);
    let logPosterior = (-size / 2) * Math.log(variance);
    for (let i = 0; i < size; i++) logPosterior -= Math.log(lower[i * size + i]);
    for (const scale of shape.scales) logPosterior -= Math.log(scale / USUAL_SCALE) ** 2 / 2;
    return { shape, whiten, whitened, variance, logPosterior };
  };

  let best = condition({ scales: points[0].map(() => USUAL_SCALE), noise: NOISES[1] });
  const consider = (shapes: readonly Shape[]): void => {
    for (const tried of shapes.map(condition)) if (tried.logPosterior > best.logPosterior) best = tried;
  };
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const axis of points[0].keys()) {
      const { scales, noise } = best.shape;
      consider(STRETCHES.map((stretch) => ({ noise, scales: scales.with(axis, scales[axis] * stretch) })));
    }
    consider(NOISES.map((noise) => ({ ...best.shape, noise })));
  }

  return (point) => {
    const likeness = best.whiten(Float64Array.from(points, (known) => kernel(point, known, best.shape)));
    const unexplained = Math.max(1e-12, 1 - dot(likeness, likeness));
    return { mean: dot(likeness, best.whitened), deviation: Math.sqrt(best.variance * unexplained) };
  };
}
