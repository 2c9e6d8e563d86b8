// What the variables around an array say of it: its channels' names, units and rates.
import { distinct, listOf } from '@sinew/core';
import { isSameRate } from '@sinew/signal';
import { splitUnit, unitOf } from '../columns/units.js';
import { COUNTER, LABEL, NOTE, TIME } from '../delimited/patterns.js';
import { cleanText } from '../reading/text.js';
import { type ArrayEntry, type Entry, scopesOf, valuesAround } from './entries.js';
import { labelsOf, listedCountOf, textsOf, type Value } from './value.js';

const RATE_WORD = String.raw`f_?s|sf|sr|s_?rate|s_?freq|f_?sampl?e?|freq(?:uency)?|rate|samples_?per_?second|sampl(?:e|ing)?[ _]?(?:rate|freq(?:uency)?)`;
const RATE = new RegExp(String.raw`^(?:emg_?)?(?:${RATE_WORD})(?:_?emg)?(?:[ _]?(?:in_?)?(?:hz|hertz))?$`, 'i');
/** These may as well be the frequency of a stimulus, so any other name goes before them. */
const VAGUE_RATE = /^(?:freq(?:uency)?|rate)$/i;
const MIN_VAGUE_RATE_HZ = 20;
export const CHANNEL_NAME = /^(?:name|title|label)$/i;
const CHANNEL_NAMES =
  /^(?:(?:emg_?)?(?:ch|chan|channels?|col|columns?|muscles?|sensors?|signal)_?(?:names?|labels?|titles?)?|names|titles|descriptions?|headers?|labels?|axis0|block0_items)$/i;
export const UNIT = /^(?:(?:ch|chan|channel)_?)?units?$/i;
/** As in `S1_TimestampSync_Unix_CAL`, or `emg_time`. */
const TIME_WORD = /time_?stamp|(?:^|_)times?(?:_|$)|^t_?(?:vec|axis)|^time_?(?:vec|axis)/i;

/** What a variable or a column is for by its name, if not for a channel. */
export function roleOf(name: string): 'time' | 'label' | 'note' | undefined {
  if (TIME.test(name) || (TIME_WORD.test(name) && !/series/i.test(name))) return 'time';
  if (LABEL.test(name)) return 'label';
  return COUNTER.test(name) || NOTE.test(name) || /^__index_level_\d+__$/.test(name) ? 'note' : undefined;
}

export type NamedValues = Iterable<readonly [name: string, value: Value]>;

/** The values of a whole file that are named as rates. */
export const ratesAmong = (entries: readonly Entry[]): NamedValues =>
  entries.filter(({ name }) => RATE.test(name)).map(({ name, value }) => [name, value]);

export interface Description {
  /** Empty where the file gives none. */
  readonly name: string;
  readonly unit: string;
  readonly sampleRateHz?: number;
}

/**
 * Describes each of an array's `count` channels, and adds to `notes` where two variables disagree. Failing a rate
 * around the array, one that is stated anywhere in the file holds.
 */
export function describeChannels(
  array: ArrayEntry,
  count: number,
  allRates: NamedValues,
  notes: string[],
): Description[] {
  const rates = ratesOf(array, count, allRates, notes);
  const names = namesOf(array, count, notes);
  const [units] = valuesAround(array, (name) => UNIT.test(name))
    .map(([, value]) => textsOf(value) ?? [])
    .filter(({ length }) => length === count || length === 1);
  return Array.from({ length: count }, (_, c) => {
    const { name, unit: inName } = splitUnit(names?.[c] ?? '');
    const stated = unitOf((units as string[] | undefined)?.at(units.length > 1 ? c : 0) ?? '');
    if (stated && inName && stated !== inName)
      notes.push(`${name} is in ${inName} by its name, but in ${stated} by the file's units. It is read as ${stated}.`);
    return { name, unit: stated || inName, sampleRateHz: rates?.at(rates.length > 1 ? c : 0) };
  });
}

function namesOf(array: ArrayEntry, count: number, notes: string[]): string[] | undefined {
  const [nearest = new Map<string, Value>()] = scopesOf(array);
  const hasUnit = [...nearest.keys()].some((key) => UNIT.test(key));
  const own = count === 1 && hasUnit ? [...nearest].filter(([key]) => CHANNEL_NAME.test(key)) : [];
  const lists = [...own, ...valuesAround(array, (name) => CHANNEL_NAMES.test(name) || name === 'chanlocs')].flatMap(
    ([key, value]) => {
      // EEGLAB has a struct for each channel.
      const texts =
        value.type === 'structs'
          ? value.items.flatMap((item) => (item.type === 'struct' && textsOf(item.fields.get('labels'))) || [])
          : textsOf(value);
      // One text by such a name describes the file, and may name the patient.
      return texts && (texts.length > 1 || own.length > 0 || /ch|col/i.test(key)) ? [{ key, texts }] : [];
    },
  );
  const fitting = lists.find(({ texts }) => texts.length === count);
  const unfit = lists.find(({ key, texts }) => /^ch|^col/i.test(key) && texts.length > 1 && count > 1);
  if (!fitting && unfit)
    notes.push(`${unfit.key} names ${unfit.texts.length} channels, but there are ${count}. The names are not used.`);
  return fitting?.texts;
}

/** One rate, or one for each channel. */
function ratesOf(array: ArrayEntry, count: number, allRates: NamedValues, notes: string[]): number[] | undefined {
  const statedIn = (values: NamedValues): { name: string; rates: number[] }[] =>
    [...values]
      .filter(([name, value]) => RATE.test(name) && [1, count].includes(listedCountOf(value)))
      .map(([name, value]) => ({ name, rates: labelsOf(value).map((text) => Number(text.replace(/ ?hz$/i, ''))) }))
      .filter(({ name, rates }) =>
        rates.every((rate) => rate > 0 && (rate >= MIN_VAGUE_RATE_HZ || !VAGUE_RATE.test(name))),
      )
      .toSorted((a, b) => rankOf(a.name) - rankOf(b.name));
  const near = scopesOf(array)
    .map(statedIn)
    .find(({ length }) => length > 0);
  const stated = near ?? statedIn(allRates);
  const best = stated.filter(({ name }) => rankOf(name) === rankOf(stated[0].name));
  if (best.some(({ rates }) => !isSameRate(rates[0], best[0].rates[0]))) {
    const listing = listOf(distinct(best.map(({ name, rates }) => `${cleanText(name)} ${rates[0]} Hz`)));
    notes.push(`The file states different rates: ${listing}. ${near ? 'The first is' : 'None is'} used.`);
    if (!near) return undefined;
  }
  return best.at(0)?.rates;
}

const rankOf = (name: string): number => (/emg/i.test(name) ? 0 : VAGUE_RATE.test(name) ? 2 : 1);
