import { add, mul } from '../shared/vectors';

/** Keeps the matrix of a flat window positive definite, far below any real signal's. */
const MIN_POWER: f32 = 1e-30;

/** Σ aᵢ·bⱼ for four channels by four, as four vectors `row` apart. */
function productTile(a: usize, b: usize, bytes: usize, out: usize, row: usize): void {
  let p = f32x4.splat(0);
  let q = f32x4.splat(0);
  let r = f32x4.splat(0);
  let s = f32x4.splat(0);
  for (const end = a + bytes; a < end; a += 16, b += 16) {
    const columns = v128.load(b);
    p = add(p, mul(v128.load32_splat(a), columns));
    q = add(q, mul(v128.load32_splat(a, 4), columns));
    r = add(r, mul(v128.load32_splat(a, 8), columns));
    s = add(s, mul(v128.load32_splat(a, 12), columns));
  }
  v128.store(out, p);
  v128.store(out + row, q);
  v128.store(out + 2 * row, r);
  v128.store(out + 3 * row, s);
}

/** Adds up `blocks` records into a packed upper triangle, and may write three floats past it. */
function pack(first: usize, blocks: usize, record: usize, size: usize, row: usize, length: i32, out: usize): void {
  const lengths = f32x4.splat(<f32>length);
  for (let i: usize = 0; i < size; out += (size - i++) << 2) {
    for (let j = i; j < size; j += 4) {
      let at = first + i * row + (j << 2);
      let total = v128.load(at);
      for (let k: usize = 1; k < blocks; k++) total = add(total, v128.load((at += record)));
      v128.store(out + ((j - i) << 2), f32x4.div(total, lengths));
    }
  }
}

function loadDiagonal(packed: usize, size: usize, loading: f32): void {
  let trace: f32 = 0;
  for (let left = size, at = packed; left > 0; at += left-- << 2) trace += load<f32>(at);
  const more = (loading * trace) / <f32>size + MIN_POWER;
  for (let left = size, at = packed; left > 0; at += left-- << 2) store<f32>(at, load<f32>(at) + more);
}

/**
 * Writes each window's loaded X·Xᵀ / N, packed, end to end. Each four channels lie `group` bytes after the last. Blocks are as
 * in sums.ts, and `records` has room for a square of floats for each of a window's blocks, or of all where they are shared.
 */
export function covariances(
  x: usize,
  group: usize,
  size: usize,
  length: i32,
  step: i32,
  count: i32,
  block: i32,
  loading: f32,
  records: usize,
  out: usize,
): void {
  const blocks = length / block;
  const isShared = step < length && step % block === 0 && length % block === 0;
  const groups = (size + 3) >> 2;
  const row = groups << 4;
  const record: usize = 4 * groups * row;
  for (let w = 0; w < count; w++, out += 2 * size * (size + 1)) {
    const first = records + (isShared ? <usize>((w * step) / block) * record : 0);
    for (let k = isShared && w > 0 ? blocks - step / block : 0; k < blocks; k++) {
      const start = x + ((<usize>(w * step + k * block)) << 4);
      const bytes = (<usize>(k === blocks - 1 ? length - k * block : block)) << 4;
      for (let a: usize = 0; a < groups; a++) {
        for (let b = a; b < groups; b++)
          productTile(
            start + a * group,
            start + b * group,
            bytes,
            first + <usize>k * record + 4 * a * row + (b << 4),
            row,
          );
      }
    }
    pack(first, <usize>blocks, record, size, row, length, out);
    loadDiagonal(out, size, loading);
  }
}
