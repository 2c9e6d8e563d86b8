// Movements that are repeated last about as long as each other, and so do the rests between them. That settles what the level
// alone leaves open: where a slow relaxation ends, whether a long stretch is two movements, and whether a long rest hides one.
import { median, quantile } from '@sinew/core/statistics';
import type { Stretch } from '@sinew/signal';
import { overlapOf, prefixSums } from '../detection/series.js';

/** Fewer movements than this show no rhythm. */
const FEWEST_MOVEMENTS = 5;
/** The quantile of a stretch's levels that stands for its effort. */
const EFFORT = 0.75;

/** A stretch this many times the usual length is parted at a dip of this depth, no nearer its ends than this share. */
const [LONG, DIP_DB, SHORTEST_PART] = [2, 3, 0.4];
const DIP_SECONDS = 0.2;
/** Below a movement's own effort by this much, it is relaxing. It still keeps this share of the usual length. */
const [RELAXED_DB, KEPT] = [9, 0.85];

/** A stretch under this share of the usual length may be the start of a hold that faded. */
const SHORT = 0.55;
/** A hidden movement has between these shares of the usual length, and this share of a rest on each side. */
const [LEAST_LENGTH, MOST_LENGTH, FLANK] = [0.7, 1.1, 0.8];
/** A rest is searched if it has this share of the room for a movement and two rests, and spans at most this many cycles. */
const [ROOM, MOST_CYCLES] = [0.8, 4];
/** How far it must stand above both sides, in jitters over the root of its length in blocks. */
const LEAST_CONTRAST = 6;

interface Level {
  /** In dB above rest, for each block. */
  readonly rise: Float64Array;
  readonly meanOf: (start: number, end: number) => number;
}

const lengthOf = ({ start, end }: Stretch): number => end - start;

/** Mends the movements that were found in `rise`, whose own noise is `jitter`. All positions are blocks, at `rateHz`. */
export function mendByRhythm(found: readonly Stretch[], rise: Float64Array, jitter: number, rateHz: number): Stretch[] {
  if (found.length < FEWEST_MOVEMENTS) return [...found];
  const sums = prefixSums(rise);
  const level: Level = { rise, meanOf: (start, end) => (sums[end] - sums[start]) / (end - start) };
  const usual = median(found.map(lengthOf));
  const clear = found
    .flatMap((stretch) => partAtDips(stretch, level, usual, Math.ceil(DIP_SECONDS * rateHz)))
    .map((stretch) => withoutRelaxation(stretch, rise, usual));

  const search = searcherOf(clear, level, jitter);
  const all = clear.flatMap((stretch, i) => [stretch, ...search(stretch.end, clear.at(i + 1)?.start ?? rise.length)]);
  all.unshift(...search(0, clear[0].start));
  const mended: Stretch[] = [];
  all.forEach((stretch, i) => {
    const mayHaveFaded = i > 0 && i + 1 < all.length && lengthOf(stretch) < SHORT * usual;
    const around = mayHaveFaded ? search(mended[i - 1].end, all[i + 1].start) : [];
    mended.push(around.find((longer) => overlapOf(longer, stretch) > 0) ?? stretch);
  });
  return mended;
}

function partAtDips(stretch: Stretch, level: Level, usual: number, reach: number): Stretch[] {
  const { start, end } = stretch;
  if (end - start < LONG * usual) return [stretch];
  const margin = Math.max(reach, Math.round(SHORTEST_PART * usual));
  // The effort on each side is that of one usual length, so that the work grows with the stretch and not with its square.
  const effortOf = (from: number, to: number): number =>
    quantile(level.rise.subarray(Math.max(start, from), Math.min(end, to)), EFFORT, 'nearest');
  const side = Math.ceil(LONG * usual);
  let dip = -1;
  let deepest = DIP_DB;
  for (let b = start + margin; b < end - margin; b++) {
    const depth = Math.min(effortOf(b - side, b), effortOf(b, b + side)) - level.meanOf(b - reach, b + reach);
    if (depth <= deepest) continue;
    dip = b;
    deepest = depth;
  }
  if (dip < 0) return [stretch];
  // The second movement begins where the level has climbed a third of the way out of the dip.
  const onsetLevel = level.meanOf(dip - reach, dip + reach) + deepest / 3;
  let onset = dip + 1;
  while (onset < end - margin && level.rise[onset] < onsetLevel) onset++;
  const parts = [
    { start, end: dip - 1 },
    { start: onset, end },
  ];
  return parts.flatMap((part) => partAtDips(part, level, usual, reach));
}

/** Cuts off the tail in which most blocks are far below the movement's own effort. */
function withoutRelaxation({ start, end }: Stretch, rise: Float64Array, usual: number): Stretch {
  const powerOverRest = (decibels: number): number => 10 ** (decibels / 10) - 1;
  const relaxed = powerOverRest(quantile(rise.subarray(start, end), EFFORT, 'nearest')) / 10 ** (RELAXED_DB / 10);
  let cut = end;
  let lead = 0;
  let greatestLead = 0;
  for (let b = end - 1; b >= start + KEPT * usual; b--) {
    lead += powerOverRest(rise[b]) < relaxed ? 1 : -1;
    if (lead <= greatestLead) continue;
    cut = b;
    greatestLead = lead;
  }
  return { start, end: cut };
}

/**
 * Searches a rest that is too long for stretches of the usual length that stand above both their sides, as a heartbeat
 * detector searches back for a missed beat (Pan and Tompkins, 1985).
 */
function searcherOf(
  movements: readonly Stretch[],
  { meanOf }: Level,
  jitter: number,
): (from: number, to: number) => Stretch[] {
  const usual = median(movements.map(lengthOf));
  const rest = median(movements.slice(1).map(({ start }, i) => start - movements[i].end));
  const flank = Math.max(2, Math.round(FLANK * Math.min(rest, usual)));
  const search = (from: number, to: number): Stretch[] => {
    if (to - from < ROOM * (usual + 2 * rest) || to - from > MOST_CYCLES * (usual + rest) + rest) return [];
    let best: Stretch | undefined;
    let greatest = LEAST_CONTRAST * jitter;
    for (let length = Math.ceil(LEAST_LENGTH * usual); length <= MOST_LENGTH * usual; length += Math.ceil(usual / 16)) {
      for (let start = from + flank, end = start + length; end + flank <= to; start++, end++) {
        const sides = Math.max(meanOf(start - flank, start), meanOf(end, end + flank));
        const contrast = (meanOf(start, end) - sides) * Math.sqrt(length);
        if (contrast <= greatest) continue;
        best = { start, end };
        greatest = contrast;
      }
    }
    return best ? [...search(from, best.start), best, ...search(best.end, to)] : [];
  };
  return search;
}
