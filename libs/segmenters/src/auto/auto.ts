import { quantile } from '@sinew/core/statistics';
import type { Signal, Stretch } from '@sinew/signal';
import { z } from 'zod';
import { defineDetector } from '../detection/detector.js';
import { framesOf, type Muscles, samplesIn } from '../detection/muscles.js';
import type { Segmenter } from '../segmenter.js';
import { joinNear, prefixSums, runningQuantile, runsOf, touching } from '../detection/series.js';
import { sharpenEdge } from './edges.js';
import { levelsOf, pooledRise } from './levels.js';
import { mendByRhythm } from './rhythm.js';
import { bestStretches } from './two-states.js';

const BLOCK_SECONDS = 0.05;
/** Long enough to hold a movement and a rest, and short enough to follow posture and muscle tone. */
const WINDOW_SECONDS = 10;
/** The quantiles of a window that stand for rest and for effort. */
const [REST, EFFORT] = [0.07, 0.9];
/** Stands for rest in a recording that has hardly any. */
const SCARCE_REST = 0.02;
/** A movement reaches this share of the way from rest to effort, in dB. */
const THRESHOLD = 1 / 3;
/** The least rise of a movement that needs no other support, and of any. Both grow with the level's own noise. */
const [CLEAR_RISE_DB, FAINT_RISE_DB] = [2, 0.5];
const FAINT_JITTERS = 2.5;
/** A pause shorter than this share of the recording's usual movement or rest is part of the movement. */
const PAUSE_SHARE = 0.25;
const [SHORTEST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS] = [0.2, 0.8];
/** Strong evidence counts up to this many times as much as rest, so a brisk movement may be shorter than a pause. */
const MAX_EVIDENCE = 3;
const EDGE_REACH_SECONDS = 0.12;
/** Relaxed muscle and amplifier together stay well under this RMS. */
const ACTIVE_MICROVOLTS = 50;
const MICROVOLTS: Partial<Record<string, number>> = { uV: 1, µV: 1, μV: 1, mV: 1000 };

export const auto: Segmenter = defineDetector({
  name: 'auto',
  summary: 'Finds movements against running levels of rest and effort, over all channels, with nothing to set.',
  version: 2,
  options: z.object({}),
  detect(muscles) {
    const { power, size } = framesOf(muscles);
    const frameRateHz = muscles.rateHz / size;
    const width = samplesIn(BLOCK_SECONDS, frameRateHz);
    const levels = levelsOf(power, width);
    if (levels.length === 0) return [];

    let found = findBlocks(levels, frameRateHz / width, REST);
    if (found.length === 0) found = findBlocks(levels, frameRateHz / width, SCARCE_REST);
    if (found.length === 0) return isActiveThroughout(muscles, power) ? [{ start: 0, end: muscles.length }] : [];

    const reach = samplesIn(EDGE_REACH_SECONDS, frameRateHz);
    const sharpened = found.map(({ start, end }) => ({
      start: start === 0 ? 0 : size * sharpenEdge(power, start * width, reach, 1),
      end: end === levels[0].length ? muscles.length : size * sharpenEdge(power, end * width, reach, -1),
    }));
    return joinNear(sharpened, 0);
  },
});

function findBlocks(levels: readonly Float64Array[], rateHz: number, restFraction: number): Stretch[] {
  const window = samplesIn(WINDOW_SECONDS, rateHz);
  const rise = pooledRise(levels, restFraction, window);
  const [rest, effort] = [runningQuantile(rise, restFraction, window), runningQuantile(rise, EFFORT, window)];
  const stretchesAbove = (leastAt: (block: number) => number, pause: number): Stretch[] => {
    const evidence = rise.map((value, b) => {
      const threshold = Math.max(leastAt(b), THRESHOLD * (effort[b] - rest[b]));
      return Math.max(-1, Math.min(MAX_EVIDENCE, (value - rest[b]) / threshold - 1));
    });
    // Rest gives evidence of −1 a block, and a pause costs an offset and an onset.
    return bestStretches(
      evidence,
      Math.max(SHORTEST_PAUSE_SECONDS * rateHz, Math.min(LONGEST_PAUSE_SECONDS * rateHz, pause)) / 2,
    );
  };

  const jitter = jitterOf(rise);
  const clearRise = Math.max(CLEAR_RISE_DB, (restFraction === REST ? 4 : 6) * jitter);
  const clear = stretchesAbove(() => clearRise, 0);
  if (clear.length === 0) return [];
  const movement = usualOf(clear.map(({ start, end }) => end - start));
  const tempo = Math.min(movement, usualOf(clear.slice(1).map(({ start }, i) => start - clear[i].end)));

  // A light grip lifts the forearm's level by only a decibel or two, as noise does now and then. It is believed among
  // clear movements, where it lasts as they do.
  const isBusy = busyBlocks(clear, rise.length, 3 * window);
  const faintRise = Math.max(FAINT_RISE_DB, FAINT_JITTERS * jitter);
  const found = stretchesAbove((b) => (isBusy(b) ? faintRise : clearRise), PAUSE_SHARE * tempo);
  const isBelieved = (stretch: Stretch): boolean =>
    stretch.end - stretch.start >= Math.max(rateHz, movement / 2) || touching(clear, stretch).length > 0;
  return mendByRhythm(withLongHolds(found.filter(isBelieved), levels, window), rise, jitter, rateHz);
}

/** Whether movements fill a tenth of the blocks within `reach` of one. */
function busyBlocks(movements: readonly Stretch[], length: number, reach: number): (block: number) => boolean {
  const active = new Uint8Array(length);
  for (const { start, end } of movements) active.fill(1, start, end);
  const sums = prefixSums(active);
  return (block) => {
    const [first, last] = [Math.max(0, block - reach), Math.min(length, block + reach)];
    return sums[last] - sums[first] >= (last - first) / 10;
  };
}

/** The level's own noise: its usual change between blocks that share no part of a running median. */
function jitterOf(rise: Float64Array): number {
  const changes = rise.subarray(5).map((value, b) => Math.abs(value - rise[b]));
  return changes.length > 0 ? Math.min(1, quantile(changes, 0.5, 'nearest')) : 1;
}

/** The median of lengths, where each counts by its length, so that twitches do not. */
function usualOf(lengths: number[]): number {
  let left = lengths.reduce((sum, length) => sum + length, 0) / 2;
  return lengths.sort((a, b) => a - b).find((length) => (left -= length) <= 0) ?? Infinity;
}

/**
 * A hold that fills the window becomes its own floor, and only its two ends are found. It shows as a plateau against
 * a window ten times as wide. Drift makes plateaus too, but none that begins and ends with a movement.
 */
function withLongHolds(found: readonly Stretch[], levels: readonly Float64Array[], window: number): Stretch[] {
  const rise = pooledRise(levels, SCARCE_REST, 10 * window);
  const effort = runningQuantile(rise, 1 - SCARCE_REST, 10 * window);
  const plateaus = joinNear(
    runsOf(rise.length, (b) => rise[b] > Math.max(CLEAR_RISE_DB, (2 / 3) * effort[b])),
    1,
  );
  const isEdge = (b: number): boolean =>
    b === 0 || b === rise.length || touching(found, { start: b - 2, end: b + 2 }).length > 0;
  const holds = plateaus.filter(({ start, end }) => end - start > (2 / 3) * window && isEdge(start) && isEdge(end));
  return joinNear(
    [...found, ...holds].sort((a, b) => a.start - b.start),
    0,
  );
}

/** A steady signal has no rest to be compared with. Only a stated unit can tell a contraction from noise. */
function isActiveThroughout({ acquisition }: Muscles, power: Signal): boolean {
  const microvolts = power.map(
    (frames, c) => Math.sqrt(quantile(frames, 0.5, 'nearest')) * (MICROVOLTS[acquisition.channels[c].unit] ?? 0),
  );
  return quantile(microvolts, 0.5, 'nearest') > ACTIVE_MICROVOLTS;
}
