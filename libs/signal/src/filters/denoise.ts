// Empirical Bayes shrinkage of wavelet details under a quasi-Cauchy prior (Johnstone and Silverman, 2005).
import { z } from 'zod';
import { decompose, recompose, waveletSchema } from '../spectral/wavelets.js';
import { defineFilter, type Filter } from './filter.js';

/** Sizes are tabulated up to where z − 2/z is as good: finely up to past any threshold, and then where the median is smooth. */
const [FINE_STEP, FINE_END, COARSE_STEP, LARGE] = [0.01, 6, 0.1, 20];
const FINE_KNOTS = FINE_END / FINE_STEP;
const KNOTS = FINE_KNOTS + (LARGE - FINE_END) / COARSE_STEP + 2;

const placeOf = (size: number): number =>
  size < FINE_END ? size / FINE_STEP : FINE_KNOTS + (size - FINE_END) / COARSE_STEP;
const sizeAt = (knot: number): number =>
  knot < FINE_KNOTS ? knot * FINE_STEP : FINE_END + (knot - FINE_KNOTS) * COARSE_STEP;

const density = (x: number): number => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

/** Φ(−x)/φ(x) for x ≥ 0: by its series, and further out by its continued fraction. */
function millsRatio(x: number): number {
  let value = 0;
  if (x > 2.5) for (let k = 40; k > 0; k--) value = k / (x + value);
  else for (let k = 0, term = x; term > 1e-17; term *= (x * x) / (2 * ++k + 1)) value += term;
  return x > 2.5 ? 1 / (x + value) : 0.5 / density(x) - value;
}

const cumulative = (x: number): number => 1 - density(x) * millsRatio(x);

/** Where a falling function crosses zero, or the nearer end. By false position, with the Illinois rule. */
function rootOf(falling: (x: number) => number, low: number, high: number): number {
  let above = falling(low);
  if (above <= 0) return low;
  let below = falling(high);
  for (let step = 0, side = 0; step < 100 && below < 0 && high - low > 1e-7; step++) {
    const between = low + ((high - low) * above) / (above - below);
    const value = falling(between);
    if (value > 0) {
      low = between;
      above = value;
      if (side > 0) below /= 2;
    } else {
      high = between;
      below = value;
      if (side < 0) above /= 2;
    }
    side = value;
  }
  return high;
}

export function posteriorMedian(size: number, weight: number): number {
  if (size > LARGE) return size - 2 / size;
  const half = (1 + Math.exp((-size * size) / 2) * (size * size * (1 / weight - 1) - 1)) / 2;
  return rootOf(
    (m) => cumulative(size - m) + density(size - m) * ((size * m - 1) * millsRatio(m) - size) - half,
    0,
    size,
  );
}

/** The share of a level's coefficients that are signal, by marginal maximum likelihood. */
function weightOf(details: Float64Array, noise: number): number {
  const t = Math.sqrt(2 * Math.log(Math.max(2, details.length)));
  const least = 1 / (1 + (cumulative(t) - t * density(t) - 0.5) / (Math.sqrt(Math.PI / 2) * density(t) * t * t));
  // Each coefficient is shared between its two knots, so that a step of the search need not visit them all.
  const counts = new Float64Array(KNOTS);
  for (let i = 0; i < details.length; i++) {
    const place = placeOf(Math.min(LARGE, Math.abs(details[i]) / noise));
    const knot = Math.floor(place);
    counts[knot] += knot + 1 - place;
    counts[knot + 1] += place - knot;
  }
  const betas = counts.map((_, knot) => {
    const square = sizeAt(knot) ** 2;
    return knot === 0 ? -0.5 : Math.min(1e20, Math.expm1(square / 2) / square - 1);
  });
  const score = (weight: number): number => {
    let sum = 0;
    for (let knot = 0; knot < KNOTS; knot++) sum += (counts[knot] * betas[knot]) / (1 + weight * betas[knot]);
    return sum;
  };
  return rootOf(score, least, 1);
}

function shrink(details: Float64Array, noise: number): Float64Array {
  const weight = weightOf(details, noise);
  const table = new Float64Array(KNOTS).fill(NaN);
  const at = (knot: number): number =>
    Number.isNaN(table[knot]) ? (table[knot] = posteriorMedian(sizeAt(knot), weight)) : table[knot];
  const shrunk = new Float64Array(details.length);
  for (let i = 0; i < details.length; i++) {
    const size = Math.abs(details[i]) / noise;
    const place = placeOf(size);
    const knot = Math.floor(place);
    const median = size > LARGE ? posteriorMedian(size, weight) : at(knot) + (at(knot + 1) - at(knot)) * (place - knot);
    shrunk[i] = Math.sign(details[i]) * noise * median;
  }
  return shrunk;
}

/** Only the sizes that share their leading bits with the middle ones are sorted. */
function medianSizeOf(values: Float64Array): number {
  const sizes = new Float32Array(values);
  const [bits, counts] = [new Uint32Array(sizes.buffer), new Int32Array(1 << 15)];
  for (let i = 0; i < bits.length; i++) counts[(bits[i] &= 0x7fffffff) >> 16]++;
  const [lower, upper] = [(sizes.length - 1) >> 1, sizes.length >> 1];
  let [first, below] = [0, 0];
  while (below + counts[first] <= lower) below += counts[first++];
  let last = first;
  for (let passed = below + counts[first]; passed <= upper; passed += counts[last]) last++;
  let kept = 0;
  for (let i = 0; i < bits.length; i++) if (bits[i] >> 16 >= first && bits[i] >> 16 <= last) bits[kept++] = bits[i];
  const middle = sizes.subarray(0, kept).sort();
  return (middle[lower - below] + middle[upper - below]) / 2;
}

export const denoise: Filter = defineFilter({
  name: 'denoise',
  summary: 'Wavelet denoising by empirical Bayes, on whole recordings only.',
  version: 2,
  options: z.object({ wavelet: waveletSchema.default('sym4'), levels: z.int().min(1).max(12).default(4) }),
  looksAhead: () => true,
  create: ({ wavelet, levels }, input) => ({
    output: input,
    process: (signal) =>
      signal.map((channel) => {
        if (channel.length === 0) return channel;
        const bands = decompose(channel, wavelet, levels);
        const noise = medianSizeOf(bands[0]) / 0.6745;
        if (noise === 0) return channel;
        const shrunk = bands.map((band, level) => (level < levels ? shrink(band, noise) : band));
        return new Float32Array(recompose(shrunk, wavelet, channel.length));
      }),
  }),
});
