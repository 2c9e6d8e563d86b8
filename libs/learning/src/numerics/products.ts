import { createMatrix, type Matrix } from '@sinew/core';
import { inverseOfLower, Layers } from '@sinew/kernels';
import { shrunkFactor } from './covariance.js';

/** Makes the function that multiplies rows by `right`. */
export function multiplierOf(right: Matrix): (left: Matrix) => Matrix {
  const scaling = { means: new Float32Array(right.rows), scales: new Float32Array(right.rows).fill(1) };
  const layers = new Layers(scaling, [{ weights: right.data, biases: new Float32Array(right.columns) }]);
  return (left) => layers.apply(left);
}

export function times(left: Matrix, right: Matrix): Matrix {
  return multiplierOf(right)(left);
}

export function transposed({ rows, columns, data }: Matrix): Matrix {
  const result = createMatrix(columns, rows);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result.data[j * rows + i] = data[i * columns + j];
  return result;
}

/** Aᵀ·C·A: the covariance of rows whose covariance was C, once they are multiplied by A. */
export function projected(covariance: Matrix, axes: Matrix): Matrix {
  return times(transposed(axes), times(covariance, axes));
}

/** The sum of matrices of one shape, each times its weight. */
export function weightedSum(terms: readonly (readonly [weight: number, matrix: Matrix])[]): Matrix {
  const total = createMatrix(terms[0][1].rows, terms[0][1].columns);
  for (const [weight, { data }] of terms) for (let at = 0; at < data.length; at++) total.data[at] += weight * data[at];
  return total;
}

export function identityOf(size: number): Matrix {
  const identity = createMatrix(size, size);
  for (let at = 0; at < size * size; at += size + 1) identity.data[at] = 1;
  return identity;
}

/** The triangular matrix that gives rows of this covariance unit covariance. */
export function whitenerOf({ rows: size, data }: Matrix): Matrix {
  const inverse = inverseOfLower(shrunkFactor(Float64Array.from(data), size, 0), size);
  return { rows: size, columns: size, data: Float32Array.from(inverse) };
}

/** The logarithm of the determinant of the covariance that a triangular `whitener` whitens. */
export function logDeterminantOf({ rows: size, data }: Matrix): number {
  let total = 0;
  for (let at = 0; at < data.length; at += size + 1) total -= 2 * Math.log(data[at]);
  return total;
}

/** A small symmetric matrix's eigenvalues, the largest first, and its eigenvectors as columns, by Jacobi's rotations. */
export function eigenOf({ rows: size, data }: Matrix): { values: Float64Array; vectors: Matrix } {
  const a = Float64Array.from(data);
  const v = Float64Array.from(identityOf(size).data);
  const negligible = 1e-7 * Math.sqrt(a.reduce((sum, value) => sum + value * value, 0) / size);
  const rotate = (m: Float64Array, p: number, q: number, step: number, cos: number, sin: number): void => {
    for (let i = 0; i < size; i++, p += step, q += step) {
      const first = m[p];
      m[p] = cos * first - sin * m[q];
      m[q] = sin * first + cos * m[q];
    }
  };
  for (let sweep = 0, isSettled = false; sweep < 30 && !isSettled; sweep++) {
    isSettled = true;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        if (Math.abs(a[p * size + q]) <= negligible) continue;
        isSettled = false;
        const theta = (a[q * size + q] - a[p * size + p]) / (2 * a[p * size + q]);
        const tan = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
        const cos = 1 / Math.sqrt(tan * tan + 1);
        rotate(a, p, q, size, cos, tan * cos);
        rotate(a, p * size, q * size, 1, cos, tan * cos);
        rotate(v, p * size, q * size, 1, cos, tan * cos);
      }
    }
  }
  const order = [...Array(size).keys()].sort((i, j) => a[j * (size + 1)] - a[i * (size + 1)]);
  const vectors = createMatrix(size, size);
  order.forEach((from, j) => {
    for (let i = 0; i < size; i++) vectors.data[i * size + j] = v[from * size + i];
  });
  return { values: Float64Array.from(order, (i) => a[i * (size + 1)]), vectors };
}

/** Orthonormal columns along which `rows` have most of their length: at most `most`, and fewer if the rows span fewer. */
export function leadingAxesOf(rows: Matrix, most: number): Matrix {
  const columns = transposed(rows);
  const isWide = rows.rows < rows.columns;
  const { values, vectors } = eigenOf(isWide ? times(rows, columns) : times(columns, rows));
  const count = Math.max(1, Math.min(most, values.filter((value) => value > 1e-4 * values[0]).length));
  const leading = createMatrix(vectors.rows, count);
  for (let j = 0; j < count; j++) {
    const scale = isWide && values[j] > 0 ? values[j] ** -0.5 : 1;
    for (let i = 0; i < vectors.rows; i++) leading.data[i * count + j] = scale * vectors.data[i * vectors.rows + j];
  }
  return isWide ? times(columns, leading) : leading;
}

export function squaredDistance(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let j = 0; j < a.length; j++) total += (a[j] - b[j]) * (a[j] - b[j]);
  return total;
}
