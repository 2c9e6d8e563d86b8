// The eigendecomposition of four symmetric matrices of trace 1, one in each lane: Householder's reduction to a tridiagonal
// matrix, and QL steps with Wilkinson's shift (Golub and Van Loan, Matrix Computations, section 8.3). A lane that has converged
// is left exactly as it is while the others go on, so no matrix depends on its neighbours.
import { add, mul, square, sub } from '../shared/vectors';
import { dot, mixRows, subtractOuter, turnRows, wholeFours } from './rows';

const MAX_STEPS = 30;
const TOLERANCE: f32 = 1e-7;
/** A sum of squares below this counts as none. */
const NEGLIGIBLE: f32 = 1e-30;

function withSignOf(size: v128, signed: v128): v128 {
  return v128.or(size, i32x4.shl(i32x4.shr_u(signed, 31), 31));
}

/** Leaves in each row k > 1 the u of its reflection I − u·uᵀ, padded with zeros. `beside[k]` joins k and k + 1. */
function tridiagonalize(matrix: usize, size: usize, row: usize, diagonal: usize, beside: usize, spare: usize): void {
  for (let k = size - 1; k > 0; k--) {
    const u = matrix + k * row;
    const bytes = k << 4;
    const padded = wholeFours(bytes);
    const last = v128.load(u + bytes - 16);
    v128.store(diagonal + bytes, v128.load(u + bytes));
    v128.store(beside + bytes - 16, last);
    if (k === 1) break;

    const squares = dot(u, u, bytes);
    const norm = withSignOf(f32x4.sqrt(squares), last);
    const exists = f32x4.gt(squares, f32x4.splat(NEGLIGIBLE));
    const scale = v128.and(f32x4.div(f32x4.splat(1), f32x4.sqrt(add(squares, mul(norm, last)))), exists);
    v128.store(beside + bytes - 16, f32x4.neg(norm));
    v128.store(u + bytes - 16, add(last, norm));
    for (let at = u; at < u + bytes; at += 16) v128.store(at, mul(v128.load(at), scale));
    for (let at = u + bytes; at < u + padded; at += 16) v128.store(at, f32x4.splat(0));

    mixRows(spare, padded, u, 16, matrix, row, u);
    const half = mul(dot(u, spare, bytes), f32x4.splat(0.5));
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(spare + at, sub(v128.load(spare + at), mul(half, v128.load(u + at))));
    for (let at = spare + bytes; at < spare + padded; at += 16) v128.store(at, f32x4.splat(0));
    subtractOuter(matrix, row, u, u, spare, padded);
    subtractOuter(matrix, row, u, spare, u, padded);
  }
  v128.store(diagonal, v128.load(matrix));
}

/** The product of the reflections, with a basis vector in each row of `vectors`. */
function accumulate(matrix: usize, size: usize, row: usize, vectors: usize, spare: usize): void {
  for (let at = vectors; at < vectors + size * row; at += 16) v128.store(at, f32x4.splat(0));
  for (let k: usize = 0; k < size; k++) v128.store(vectors + k * (row + 16), f32x4.splat(1));
  for (let k: usize = 2; k < size; k++) {
    const padded = wholeFours(k << 4);
    mixRows(spare, padded, matrix + k * row, 16, vectors, row, vectors + k * row);
    subtractOuter(vectors, row, vectors + k * row, matrix + k * row, spare, padded);
  }
  for (let i: usize = 1; i < size; i++) {
    for (let a = vectors + i * row, b = vectors + (i << 4); a !== b; a += 16, b += row) {
      const kept = v128.load(a);
      v128.store(a, v128.load(b));
      v128.store(b, kept);
    }
  }
}

function storeWhere(at: usize, value: v128, mask: v128): void {
  v128.store(at, v128.bitselect(value, v128.load(at), mask));
}

/** One step on the rows from `top` down. Its shift is explicit, so it passes through a matrix that has split in two. */
function stepQl(
  top: usize,
  size: usize,
  row: usize,
  diagonal: usize,
  beside: usize,
  vectors: usize,
  isOpen: v128,
): void {
  const one = f32x4.splat(1);
  const negligible = f32x4.splat(NEGLIGIBLE);
  const corner = v128.load(diagonal + (top << 4));
  const link = square(v128.load(beside + (top << 4)));
  const half = mul(sub(v128.load(diagonal + (top << 4), 16), corner), f32x4.splat(0.5));
  const shift = sub(corner, f32x4.div(link, add(half, withSignOf(f32x4.sqrt(add(square(half), link)), half))));
  let pivot = sub(v128.load(diagonal + ((size - 1) << 4)), shift);
  let cosine = one;
  let sine = f32x4.splat(0);
  for (let i = size - 1; i-- > top;) {
    const e = v128.load(beside + (i << 4));
    const d = sub(v128.load(diagonal + (i << 4)), shift);
    const g = mul(cosine, e);
    const h = mul(cosine, pivot);
    const squares = add(square(pivot), square(e));
    const radius = f32x4.sqrt(squares);
    const turns = v128.and(f32x4.gt(squares, negligible), isOpen);
    storeWhere(beside + (i << 4) + 16, mul(sine, radius), isOpen);
    sine = v128.and(f32x4.div(e, radius), turns);
    cosine = v128.bitselect(f32x4.div(pivot, radius), one, turns);
    pivot = sub(mul(cosine, d), mul(sine, g));
    storeWhere(diagonal + (i << 4) + 16, add(add(h, mul(sine, add(mul(cosine, g), mul(sine, d)))), shift), isOpen);
    turnRows(vectors + i * row, row, cosine, sine);
  }
  storeWhere(beside + (top << 4), mul(sine, pivot), isOpen);
  storeWhere(diagonal + (top << 4), add(mul(cosine, pivot), shift), isOpen);
}

/** Writes the eigenvalues to `values`, which has room for three rows, and an eigenvector to each row of `vectors`. */
export function decompose(matrix: usize, size: usize, row: usize, values: usize, vectors: usize): void {
  const beside = values + row;
  tridiagonalize(matrix, size, row, values, beside, beside + row);
  accumulate(matrix, size, row, vectors, beside + row);
  for (let top: usize = 0; top + 1 < size; top++) {
    for (let step = 0; step < MAX_STEPS; step++) {
      const at = values + (top << 4);
      const scale = add(add(f32x4.abs(v128.load(at)), f32x4.abs(v128.load(at, 16))), f32x4.splat(TOLERANCE));
      const isOpen = f32x4.gt(f32x4.abs(v128.load(at + row)), mul(scale, f32x4.splat(TOLERANCE)));
      if (!v128.any_true(isOpen)) break;
      stepQl(top, size, row, values, beside, vectors, isOpen);
    }
  }
}
