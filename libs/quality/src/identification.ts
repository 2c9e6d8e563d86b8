import { Random } from '@sinew/core';
import { toSamples } from '@sinew/signal';
import { BLOCK_SECONDS, CLASSES, contaminateInBlocks, windowsOfSchedule } from './contamination/schedule.js';
import { type Sources, waveformOf } from './contamination/waveforms.js';
import { fromDecibels } from './samples.js';
import { spliced } from './reference.js';
import { WINDOW_MS } from './tosin/window-analysis.js';
import type { CleanSignal, Judgement, Treater } from './treatment.js';

/** `counts[truth][named]`, in the order of CLASSES. A last column counts any other verdict. */
export type Identifications = number[][];

interface Trial {
  readonly restPowers: readonly number[];
  readonly snrDb: number;
  readonly sources: Sources;
  readonly seed: readonly (string | number)[];
  /** Passes over the same signal, for a treatment that learns as it goes. */
  readonly episodes: number;
  /** By default the study's 300. */
  readonly windowMs?: number;
}

/**
 * Tosin's test: contaminates movement in blocks at one SNR, and counts what each window is named. It gives the
 * counts of each episode, by channel.
 */
export function identify(treater: Treater, movement: CleanSignal['movement'], trial: Trial): Identifications[][] {
  const { restPowers, snrDb, sources, seed, episodes, windowMs = WINDOW_MS } = trial;
  // A block of the schedule holds whole windows alone, eight in the study.
  const windowsABlock = Math.floor((1000 * BLOCK_SECONDS) / windowMs);
  const length = toSamples(windowMs, sources.sampleRateHz);
  const schedules = spliced(movement, restPowers.length).map((channel, c) => {
    const random = new Random(...seed, snrDb, c);
    return contaminateInBlocks(
      channel.subarray(0, channel.length - (channel.length % length)),
      {
        blockLength: windowsABlock * length,
        power: restPowers[c] * fromDecibels(-snrDb),
        waveformOf: (kind, samples) => waveformOf(kind, samples, sources, random),
      },
      random,
    );
  });
  const signal = schedules.map(({ spoiled }) => spoiled);
  return Array.from({ length: episodes }, (_, episode) => {
    const { judgements } = treater.process(signal);
    const latestAt = (sample: number): Judgement | undefined =>
      judgements.findLast(({ end }) => end <= episode * signal[0].length + sample);
    return schedules.map((schedule, c) => {
      const counts = CLASSES.map(() => Array<number>(CLASSES.length + 1).fill(0));
      for (const { start, truth } of windowsOfSchedule(schedule, length)) {
        const state = latestAt(start + length)?.channels[c].state;
        const named = CLASSES.findIndex((name) => name === state);
        counts[truth][named < 0 ? CLASSES.length : named]++;
      }
      return counts;
    });
  });
}
