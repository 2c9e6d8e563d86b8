// Burg's method from the autocorrelation and the window's two ends (Vos, A Fast Implementation of Burg's Method, 2013), so that
// overlapping windows share nearly all of the work. Its sums cancel, so it works in doubles, on two channels at a time.

/** Of the window's energy. An error below this is rounding, and the model stops growing. */
const MIN_ERROR: f64 = 1e-13;

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Σ a[k]·b[k] over `bytes` of a, where b may run backwards. */
function dot(a: usize, b: usize, direction: isize, bytes: usize): v128 {
  let sum = f64x2.splat(0);
  for (const end = a + bytes; a < end; a += 16, b += direction) sum = addProduct(sum, v128.load(a), v128.load(b));
  return sum;
}

/** Σ x[n]·x[n + k] over the n of one block, for five lags from `lag` on. The block is followed by zeros. */
function fiveLags(x: usize, end: usize, lag: usize, out: usize): void {
  let p = f64x2.splat(0);
  let q = f64x2.splat(0);
  let r = f64x2.splat(0);
  let s = f64x2.splat(0);
  let t = f64x2.splat(0);
  for (let later = x + lag; later < end; x += 16, later += 16) {
    const value = v128.load(x);
    p = addProduct(p, value, v128.load(later));
    q = addProduct(q, value, v128.load(later, 16));
    r = addProduct(r, value, v128.load(later, 32));
    s = addProduct(s, value, v128.load(later, 48));
    t = addProduct(t, value, v128.load(later, 64));
  }
  v128.store(out, p);
  v128.store(out, q, 16);
  v128.store(out, r, 32);
  v128.store(out, s, 48);
  v128.store(out, t, 64);
}

/** Widens a block to doubles. Its record has its own products at each lag, and `lags` later those that span its seam. */
function correlate(from: usize, x: usize, bytes: usize, lags: usize, hasSeam: bool, record: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(x + at, f64x2.promote_low_f32x4(v128.load64_zero(from + at)));
  for (let at: usize = 0; at < 64; at += 16) v128.store(x + bytes + at, f64x2.splat(0));
  for (let lag: usize = 0; lag < lags; lag += 80) fiveLags(x, x + bytes, lag, record + lag);
  if (!hasSeam) return;
  for (let lag: usize = 0; lag < lags; lag += 16) v128.store(record + lags + lag, dot(x - lag, x, 16, lag));
}

/** v += k·(v reversed), over the vectors from `low` to `high`. */
function reflect(low: usize, high: usize, k: v128): void {
  for (; low <= high; low += 16, high -= 16) {
    const first = v128.load(low);
    const second = v128.load(high);
    v128.store(low, addProduct(first, k, second));
    v128.store(high, addProduct(second, k, first));
  }
}

/** Fits `a`, which leads with 1, to the window from `x` to `last`. `c` is twice its autocorrelation. `g` and `r` are Vos's. */
function fit(x: usize, last: usize, order: usize, c: usize, a: usize, g: usize, r: usize): void {
  const least = f64x2.mul(v128.load(c), f64x2.splat(MIN_ERROR));
  const ends = addProduct(f64x2.mul(v128.load(x), v128.load(x)), v128.load(last), v128.load(last));
  v128.store(a, f64x2.splat(1));
  v128.store(g, f64x2.sub(v128.load(c), ends));
  v128.store(g, v128.load(c, 16), 16);
  v128.store(r, v128.load(c, 16));
  for (let i: usize = 16; ; i += 16) {
    const error = dot(a, g, 16, i);
    const quotient = v128.and(f64x2.neg(f64x2.div(dot(a, g + i, -16, i), error)), f64x2.gt(error, least));
    const k = f64x2.pmin(f64x2.pmax(quotient, f64x2.splat(-1)), f64x2.splat(1));
    v128.store(a + i, f64x2.splat(0));
    reflect(a, a + i, k);
    if (i === order << 4) return;

    // r is kept reversed, so that it grows at its end.
    const head = v128.load(x + i);
    const tail = v128.load(last - i);
    for (let j: usize = 0; j < i; j += 16) {
      const lost = addProduct(f64x2.mul(v128.load(x + i - 16 - j), head), v128.load(last - i + 16 + j), tail);
      v128.store(r + j, f64x2.sub(v128.load(r + j), lost));
    }
    v128.store(r + i, v128.load(c + i, 16));
    const forward = dot(a, x + i, -16, i + 16);
    const backward = dot(a, last - i, 16, i + 16);
    reflect(g, g + i, k);
    for (let j: usize = 0; j <= i; j += 16) {
      const lost = addProduct(f64x2.mul(v128.load(x + i - j), forward), v128.load(last - i + j), backward);
      v128.store(g + j, f64x2.sub(v128.load(g + j), lost));
    }
    v128.store(g + i, dot(a, r + i, -16, i + 16), 16);
  }
}

/**
 * A run for each coefficient. A window is a whole number of blocks, which are shared if there are several, and no shorter than
 * L, the order + 1 rounded up to a multiple of 5. `work` has room for the windows' span + 4, and for 2·L vectors for each
 * block and four more. Coefficients that a short window cannot give are 0.
 */
export function burg(
  x: usize,
  length: usize,
  step: usize,
  count: usize,
  out: usize,
  stride: usize,
  run: usize,
  work: usize,
  order: usize,
  block: usize,
): void {
  const blocks = length / block;
  const fitted = min(order, length - 1);
  const lags: usize = 80 * (order / 5 + 1);
  const c = work;
  const a = c + lags;
  const doubles = work + 4 * lags;
  const records = doubles + (((count - 1) * step + length + 4) << 4);
  for (let pair: usize = 0; pair < 16; pair += 8) {
    for (let w: usize = 0; w < count; w++) {
      const start = (w * step) << 4;
      const first = records + (blocks > 1 ? ((w * step) / block) * 2 * lags : 0);
      for (let b = blocks > 1 && w > 0 ? blocks - step / block : 0; b < blocks; b++) {
        const at = start + ((b * block) << 4);
        correlate(x + pair + at, doubles + at, block << 4, lags, b > 0, first + b * 2 * lags);
      }
      for (let lag: usize = 0; lag <= fitted << 4; lag += 16) {
        let sum = v128.load(first + lag);
        for (let b: usize = 1, at = first + lag + 2 * lags; b < blocks; b++, at += 2 * lags)
          sum = f64x2.add(sum, f64x2.add(v128.load(at), v128.load(at + lags)));
        v128.store(c + lag, f64x2.add(sum, sum));
      }
      fit(doubles + start, doubles + start + ((length - 1) << 4), fitted, c, a, a + lags, a + 2 * lags);
      for (let k: usize = 0; k < order; k++) {
        const value = k < fitted ? f32x4.demote_f64x2_zero(v128.load(a + (k << 4), 16)) : f32x4.splat(0);
        v128.store64_lane(out + pair + w * stride + k * run, value, 0);
      }
    }
  }
}
