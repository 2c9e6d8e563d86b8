// The logarithm of whitened covariance matrices, four at a time, one in each lane. Each is scaled to a trace of 1 on the way, so
// that no unit is too large or too small for float32.
import { add, logOfSize, mul } from './shared/vectors';
import { decompose } from './spd/eigen';
import { mixRows, wholeFours } from './spd/rows';

/** Of the trace. Rounding hides an eigenvalue below this. */
const MIN_EIGENVALUE: f32 = 1e-8;

function gather(a: usize, b: usize, c: usize, d: usize): v128 {
  return v128.load32_lane(d, v128.load32_lane(c, v128.load32_lane(b, v128.load32_zero(a), 1), 2), 3);
}

/** Fills a matrix from its upper triangle, over its trace, and gives the logarithm of that. */
function mirrorAndScale(matrix: usize, size: usize, row: usize): v128 {
  let trace = f32x4.splat(1e-37);
  for (let i: usize = 0; i < size; i++) trace = add(trace, v128.load(matrix + i * (row + 16)));
  const scale = f32x4.div(f32x4.splat(1), trace);
  for (let i: usize = 0; i < size; i++) {
    const end = matrix + i * row + (size << 4);
    for (let across = matrix + i * (row + 16), down = across; across < end; across += 16, down += row) {
      const value = mul(v128.load(across), scale);
      v128.store(across, value);
      v128.store(down, value);
    }
  }
  return logOfSize(trace);
}

/** The upper triangle of Aᵀ·B, and a little more. */
function upperProduct(a: usize, b: usize, size: usize, row: usize, out: usize): void {
  for (let i: usize = 0; i < size; i++) {
    const skipped = (i << 4) & ~63;
    mixRows(out + i * row + skipped, row - skipped, a + (i << 4), row, b + skipped, row, b + size * row);
  }
}

/** Transposed, as `upperProduct` takes it. */
function loadWhiteners(whiteners: usize, first: usize, period: usize, size: usize, row: usize, out: usize): void {
  const bytes: usize = 4 * size * size;
  const a = whiteners + (first % period) * bytes;
  const b = whiteners + ((first + 1) % period) * bytes;
  const c = whiteners + ((first + 2) % period) * bytes;
  const d = whiteners + ((first + 3) % period) * bytes;
  for (let i: usize = 0, at: usize = 0; i < size; i++) {
    for (let j: usize = 0; j < size; j++, at += 4)
      v128.store(out + j * row + (i << 4), gather(a + at, b + at, c + at, d + at));
  }
}

/**
 * Replaces each of `count` matrices, packed as upper triangles by rows, by log(W·C·Wᵀ) with its off-diagonal entries times √2.
 * Matrix `m` takes whitener `m % period`. `work` has room for 4·n² + 3·n vectors, with n the size rounded up to a multiple of 4.
 */
export function whitenedLogs(
  packed: usize,
  count: usize,
  size: usize,
  whiteners: usize,
  period: usize,
  work: usize,
): void {
  const row = wholeFours(size << 4);
  const matrix = work;
  const whitener = matrix + size * row;
  const half = whitener + size * row;
  const vectors = half + size * row;
  const values = vectors + size * row;
  const bytes: usize = 2 * size * (size + 1);
  if (size % 4) memory.fill(work, 0, values - work);
  for (let first: usize = 0; first < count; first += 4) {
    // Lanes past the last matrix work on it again, and store before its own lane does.
    const a = packed + first * bytes;
    const b = packed + min(first + 1, count - 1) * bytes;
    const c = packed + min(first + 2, count - 1) * bytes;
    const d = packed + min(first + 3, count - 1) * bytes;
    if (first === 0 || <usize>4 % period) loadWhiteners(whiteners, first, period, size, row, whitener);
    for (let i: usize = 0, at: usize = 0; i < size; i++) {
      for (let j = i; j < size; j++, at += 4)
        v128.store(matrix + i * row + (j << 4), gather(a + at, b + at, c + at, d + at));
    }

    let logOfScale = mirrorAndScale(matrix, size, row);
    for (let i: usize = 0; i < size; i++)
      mixRows(half + i * row, row, matrix + i * row, 16, whitener, row, whitener + size * row);
    upperProduct(whitener, half, size, row, matrix);
    logOfScale = add(logOfScale, mirrorAndScale(matrix, size, row));

    decompose(matrix, size, row, values, vectors);
    // The logarithms are taken about that of the mean eigenvalue, where they are smallest.
    const sizes = f32x4.splat(<f32>size);
    logOfScale = f32x4.sub(logOfScale, logOfSize(sizes));
    for (let k: usize = 0; k < size; k++) {
      const log = logOfSize(mul(f32x4.pmax(v128.load(values + (k << 4)), f32x4.splat(MIN_EIGENVALUE)), sizes));
      for (let at = k * row; at < (k + 1) * row; at += 16) v128.store(half + at, mul(log, v128.load(vectors + at)));
    }
    upperProduct(vectors, half, size, row, matrix);

    const rootOfTwo = f32x4.splat(Mathf.SQRT2);
    for (let i: usize = 0, at: usize = 0; i < size; i++) {
      for (let j = i; j < size; j++, at += 4) {
        const entry = v128.load(matrix + i * row + (j << 4));
        const value = j === i ? add(entry, logOfScale) : mul(entry, rootOfTwo);
        v128.store32_lane(d + at, value, 3);
        v128.store32_lane(c + at, value, 2);
        v128.store32_lane(b + at, value, 1);
        v128.store32_lane(a + at, value, 0);
      }
    }
  }
}
