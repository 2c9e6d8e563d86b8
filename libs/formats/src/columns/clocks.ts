// Finds the clocks and counters that no heading names, by how their first values behave.
import { BehaviourWatch } from '@sinew/signal/screening';
import type { FileChannel, ReadHints } from '../reading/reader.js';
import { paceOf, rateOf } from './time-stamps.js';

/** A smooth force or angle may rise for a while too, but not as straight. Recorders mostly put the time first. */
const MIN_STRAIGHTNESS = { first: 0.9, others: 0.999 };

export interface Clocks {
  /** Places among the channels. The other channels keep their names. */
  readonly places: readonly number[];
  /** The one that gives the time. */
  readonly time?: number;
  readonly warnings: readonly string[];
}

/**
 * `head` holds the first samples of each channel. Nothing is taken out where the user has chosen the channels, as their
 * positions would move. What is left in is named later, and refused as an input.
 */
export function findClocks(
  channels: readonly FileChannel[],
  head: readonly ArrayLike<number>[],
  hints: ReadHints,
  needsTime: boolean,
): Clocks {
  if (hints.timeColumn === false || hints.channels) return { places: [], warnings: [] };
  const givenHz = channels.at(0)?.sampleRateHz ?? hints.sampleRateHz;
  const watches = head.map((values) => new BehaviourWatch(givenHz).add(values));
  if (!watches.some(({ behaviour }) => behaviour === 'signal')) return { places: [], warnings: [] };

  const spokenFor = JSON.stringify([hints.ignoreChannels, hints.targets]);
  const places = [...channels.keys()].filter((c) => {
    const { name, kind, unit, column } = channels[c];
    if (kind !== undefined || unit !== '' || spokenFor.includes(JSON.stringify(name))) return false;
    const { behaviour, straightness } = watches[c];
    const isNameless = /^ch\d+$/.test(name);
    const least = isNameless && column === 1 ? MIN_STRAIGHTNESS.first : MIN_STRAIGHTNESS.others;
    return (
      (behaviour === 'counter' && isNameless) || (['clock', 'counter'].includes(behaviour) && straightness >= least)
    );
  });
  const keepsTime = (c: number): boolean => {
    const pace = watches[c].behaviour === 'clock' && watches[c].isRising ? paceOf(head[c]) : undefined;
    return (
      pace !== undefined &&
      (givenHz === undefined || rateOf(pace, hints.timeUnit ?? '', givenHz).sampleRateHz === givenHz)
    );
  };
  const time = needsTime ? places.find(keepsTime) : undefined;
  const warnings = places.map((c) => {
    const { name, column } = channels[c];
    const place = /^ch\d+$/.test(name) && column !== undefined ? `Column ${column}` : `The column ${name}`;
    const fate = c === time ? 'taken as time' : 'left out';
    return `${place} behaves as a ${watches[c].behaviour} does, so it is ${fate}. If it is a channel, give timeColumn: false.`;
  });
  return { places, time, warnings };
}
