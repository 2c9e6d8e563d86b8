import { remembering } from '../remembering.js';

type Comparison = readonly [low: number, high: number];

interface Networks {
  /** The byte offsets of the fours of vectors that each comparison orders: first to sort a block, then to merge two. */
  readonly offsets: Int32Array;
  readonly sorterLength: number;
}

const FOUR_BYTES = 64;

/** Batcher's odd–even merge, for runs of any lengths (Knuth, The Art of Computer Programming, 5.3.4). Gives their places in order. */
function merge(a: number[], b: number[], comparisons: Comparison[]): number[] {
  if (a.length === 0 || b.length === 0) return [...a, ...b];
  if (a.length === 1 && b.length === 1) {
    comparisons.push([a[0], b[0]]);
    return [a[0], b[0]];
  }
  const [evens, odds] = [0, 1].map((parity) => {
    const half = (places: number[]): number[] => places.filter((_, at) => at % 2 === parity);
    return merge(half(a), half(b), comparisons);
  });
  for (let at = 0; at < odds.length && at + 1 < evens.length; at++) comparisons.push([odds[at], evens[at + 1]]);
  return evens.flatMap((place, at) => (at < odds.length ? [place, odds[at]] : [place]));
}

function sort(places: number[], comparisons: Comparison[]): number[] {
  if (places.length < 2) return places;
  const middle = places.length >> 1;
  return merge(sort(places.slice(0, middle), comparisons), sort(places.slice(middle), comparisons), comparisons);
}

/**
 * Makes every comparison put its lower value in the lower place, which leaves the result in order (Knuth, exercise 5.3.4.16),
 * and lists them layer by layer, so that neighbours do not wait on each other.
 */
function offsetsOf(comparisons: readonly Comparison[], size: number): number[] {
  const [places, depths] = [[...Array(size).keys()], Array<number>(size).fill(0)];
  const layers: number[][] = [];
  for (const [low, high] of comparisons) {
    if (places[low] > places[high]) [places[low], places[high]] = [places[high], places[low]];
    const [a, b] = [places[low], places[high]];
    const depth = Math.max(depths[a], depths[b]);
    depths[a] = depths[b] = depth + 1;
    (layers[depth] ??= []).push(FOUR_BYTES * a, FOUR_BYTES * b);
  }
  return layers.flat();
}

const placesFrom = (first: number, count: number): number[] => Array.from({ length: count }, (_, at) => first + at);

const sorterOf = remembering((fours: number) => {
  const comparisons: Comparison[] = [];
  sort(placesFrom(0, fours), comparisons);
  return Int32Array.from(offsetsOf(comparisons, fours));
});

const sorterAndMergerOf = remembering((fours: number) => {
  const comparisons: Comparison[] = [];
  merge(placesFrom(0, fours), placesFrom(fours, fours), comparisons);
  return Int32Array.from([...sorterOf(fours), ...offsetsOf(comparisons, 2 * fours)]);
});

export function networksOf(samples: number, merges: boolean): Networks {
  const fours = Math.ceil(samples / 4);
  return { offsets: merges ? sorterAndMergerOf(fours) : sorterOf(fours), sorterLength: sorterOf(fours).length };
}
