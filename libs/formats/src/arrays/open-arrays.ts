import { distinct, InputError } from '@sinew/core';
import { isSameRate } from '@sinew/signal';
import { withColumnRoles } from '../columns/columns.js';
import { paceOf, rateOf, StampWatch } from '../columns/time-stamps.js';
import { kindOf, splitUnit } from '../columns/units.js';
import { isSameName } from '../delimited/table.js';
import type { FileChannel, LabelRun, OpenRecording, ReadHints } from '../reading/reader.js';
import { cleanText } from '../reading/text.js';
import { isY, labelListsOf, runsOf } from './array-labels.js';
import { axesOfColumn, type Slice, slicesOf } from './axes.js';
import { chooseArrays, choosingCure, type Part } from './choose.js';
import { type Description, describeChannels, type NamedValues, ratesAmong, roleOf } from './descriptions.js';
import { type ArrayEntry, entriesOf, type Entry, isInTable, valuesAround } from './entries.js';
import { joinTrials, readTrack, type Track, trackOf } from './tracks.js';
import { labelsOf, listedCountOf, type Value } from './value.js';

const HEAD_SAMPLES = 2000;

interface Context {
  readonly entries: readonly Entry[];
  readonly allRates: NamedValues;
  readonly place: string;
  readonly hints: ReadHints;
  readonly notes: string[];
}

interface PartTrial extends Slice {
  readonly part: Part;
  /** How many trials its part holds, and which this is. */
  readonly count: number;
  readonly index: number;
}

/** Finds the recording among a file's values, with the names, units, rate and labels that lie around it. */
export function openArrays(format: string, root: Value, place: string, hints: ReadHints): OpenRecording {
  const entries = entriesOf(root, place);
  const { parts, notes: chosen } = chooseArrays(entries, place, hints);
  const context = { entries, allRates: ratesAmong(entries), place, hints, notes: [...chosen] };
  const read = parts.map((part) => readPart(part, context));
  const [{ columns }] = read;
  const signatureOf = (part: (typeof read)[number]): string =>
    part.columns.map(({ name, unit, sampleRateHz }) => [name, unit, sampleRateHz]).join();
  const odd = read.findIndex((part) => signatureOf(part) !== signatureOf(read[0]));
  if (odd > 0) {
    const pair = [0, odd].map((at) => cleanText(parts[at].arrays[0].path)).join(' and ');
    throw new InputError(place, `${pair} differ in their channels, units or rates.${choosingCure(entries, hints)}`);
  }
  const trials = read.flatMap((part) => part.trials);
  if (trials.length > 1) context.notes.push(`The file holds ${trials.length} trials, which are laid end to end.`);

  // A matrix whose columns have names may hold its time and labels among them, as a table of text does.
  const columnFor = (role: 'time' | 'label', given: string | number | false | undefined): number =>
    columns.findIndex(({ name }) =>
      given === undefined ? roleOf(name) === role : typeof given === 'string' && isSameName(name, given),
    );
  const [timeAt, labelAt] = [columnFor('time', hints.timeColumn), columnFor('label', hints.labelColumn)];
  const kept = [...columns.keys()].filter((c) => c !== timeAt && c !== labelAt && !roleOf(columns[c].name));
  if (kept.length === 0) throw new InputError(place, 'no column holds a channel.');

  const time = timeAt >= 0 ? { name: columns[timeAt].name, track: trials[0].tracks[timeAt] } : timeOf(trials[0], hints);
  const timedHz = time && rateByTime(time, columns[kept[0]].sampleRateHz, context);
  const channels = kept.map((column, c): FileChannel => {
    const { name, unit, sampleRateHz = timedHz } = columns[column];
    return { name: name || `ch${c + 1}`, alias: `ch${c + 1}`, unit, kind: kindOf(name), sampleRateHz };
  });
  const labels = labelAt >= 0 ? labelsInColumn(trials, labelAt, place) : labelsAround(trials, context);
  const joined = trials.map(({ tracks }, t) => ({ tracks: kept.map((c) => tracks[c]), labels: labels?.[t] }));
  const file = joinTrials(format, place, channels, joined, distinct(context.notes));

  const head = joined[0].tracks.map((track) =>
    readTrack(track, new Float32Array(Math.min(track.length, HEAD_SAMPLES))),
  );
  const isNamed = (key: unknown): boolean => typeof key === 'string';
  const left = {
    ...hints,
    ...(labels && isNamed(hints.labelColumn) && { labelColumn: undefined }),
    ...(time && isNamed(hints.timeColumn) && { timeColumn: false as const }),
  };
  return withColumnRoles(file, place, left, head);
}

function readPart(part: Part, context: Context): { columns: Description[]; trials: PartTrial[] } {
  const { entries, place, hints, notes } = context;
  const labelCounts = labelListsOf(part.arrays[0], entries, hints.labelColumn).map(({ count }) => count);
  const placeOf = ({ path }: ArrayEntry): string => (path ? `${place}, ${cleanText(path)}` : place);
  const sliced = part.arrays.map((array) => {
    const given = hints.axes ?? (isInTable(array) ? axesOfColumn(array.value.shape) : undefined);
    return slicesOf(array.value, { given, isChannel: part.channels !== undefined, labelCounts }, placeOf(array), notes);
  });
  const uneven = sliced.findIndex(({ length }) => length !== sliced[0].length);
  if (uneven > 0) {
    const problem = `holds ${sliced[uneven].length} trials, where the channel before it has ${sliced[0].length}.`;
    throw new InputError(placeOf(part.arrays[uneven]), problem);
  }
  const columns = part.arrays.flatMap((array, a) => {
    const count = sliced[a][0].tracks.length;
    const isField = array.parent?.value.type === 'struct' && (part.arrays.length > 1 || isInTable(array));
    const captured = part.channels?.[a].replace(/^\d+$/, 'ch$&');
    const own = splitUnit(captured ?? (isField && count === 1 ? array.name : ''));
    return describeChannels(array, count, context.allRates, notes).map((column) => ({
      ...column,
      name: column.name || own.name,
      unit: column.unit || own.unit,
    }));
  });
  const trials = sliced[0].map(({ label }, index) => ({
    part,
    index,
    count: sliced[0].length,
    label: part.label ?? label,
    tracks: sliced.flatMap((slices) => slices[index].tracks),
  }));
  const lengths = [...new Set(trials[0].tracks.map(({ length }) => length))];
  if (lengths.length > new Set(columns.map(({ sampleRateHz }) => sampleRateHz)).size)
    notes.push(`Channels of one rate differ in length: ${lengths.join(', ')} samples.`);
  return { columns, trials };
}

/** The variable that holds the times of a trial's samples. */
function timeOf({ part, tracks }: PartTrial, { timeColumn }: ReadHints): { name: string; track: Track } | undefined {
  if (timeColumn === false || typeof timeColumn === 'number') return undefined;
  const isWanted = (name: string): boolean => (timeColumn ? isSameName(name, timeColumn) : roleOf(name) === 'time');
  for (const [name, held] of valuesAround(part.arrays[0], isWanted)) {
    const value = held.type === 'cell' ? held.items.at(0) : held;
    if (value?.type === 'numeric' && listedCountOf(value) === tracks[0].length)
      return { name, track: trackOf(value.values) };
  }
  return undefined;
}

/** The rate that the times give. Notes their gaps, and a stated rate that they contradict. */
function rateByTime(
  { name, track }: { name: string; track: Track },
  statedHz: number | undefined,
  { hints, notes }: Context,
): number | undefined {
  const stamps = readTrack(track, new Float64Array(track.length));
  const pace = paceOf(stamps.subarray(0, 10 * HEAD_SAMPLES));
  if (!pace) return undefined;
  const written = /[ _(](ms|[uµ]s|ns|s)\)?$/.exec(name)?.[1] ?? '';
  const { sampleRateHz, warning } = rateOf(pace, hints.timeUnit ?? written, statedHz ?? hints.sampleRateHz);
  if (statedHz !== undefined && !isSameRate(sampleRateHz, statedHz))
    notes.push(`The file states ${statedHz} Hz, which is used, but ${cleanText(name)} runs at ${sampleRateHz} Hz.`);
  else {
    const watch = new StampWatch(pace);
    watch.add(stamps);
    // Gaps are marked only in text, so the advice to ask for that is left out.
    notes.push(...watch.warnings(sampleRateHz, false).map((text) => text.replace(/; fillTimeGaps.*/, '.')));
    if (warning && statedHz === undefined) notes.push(warning);
  }
  return sampleRateHz;
}

function labelsInColumn(trials: readonly PartTrial[], column: number, place: string): (readonly LabelRun[])[] {
  return trials.map(({ tracks }) => {
    const values = readTrack(tracks[column], new Float64Array(tracks[column].length));
    return runsOf(labelsOf({ type: 'numeric', shape: [values.length], values }), place);
  });
}

/** Each trial's labels, by the capture in `variable` or by a list around it. Nothing where no trial has any. */
function labelsAround(trials: readonly PartTrial[], context: Context): (readonly LabelRun[])[] | undefined {
  const { entries, place, hints, notes } = context;
  const isGiven = hints.labelColumn !== undefined;
  const listed = new Map<Value, string[]>();
  const labelAt = (value: Value, at: number): string => {
    if (!listed.has(value)) listed.set(value, labelsOf(value));
    return listed.get(value)?.[at] ?? '';
  };
  const repetitions = new Map<string, number>();
  const labels = trials.map(({ part, tracks, label: captured, count, index }, t): readonly LabelRun[] => {
    const [array] = part.arrays;
    const end = Math.max(...tracks.map(({ length }) => length));
    const whole = (label: string): LabelRun[] => {
      repetitions.set(label, (repetitions.get(label) ?? 0) + 1);
      const counted = trials.length > 1 ? String(repetitions.get(label)) : undefined;
      return label === '' ? [] : [{ start: 0, end, label, repetition: part.repetition ?? counted }];
    };
    if (captured !== undefined) return whole(captured);
    for (const { name, value, count: length } of labelListsOf(array, entries, hints.labelColumn)) {
      // A list of texts as long as the channels are many holds their names.
      if (!isGiven && value.type !== 'numeric' && length === tracks.length && length > 1) continue;
      if (length === count && (isGiven || trials.length > 1)) return whole(labelAt(value, index));
      if (length === trials.length && length > 1) return whole(labelAt(value, t));
      if (length === end && (isGiven || (isInTable(array) && !isY(name)))) return runsOf(labelsOf(value), place);
      if (isGiven) {
        const problem = `${cleanText(name)} holds ${length} labels, but there are ${end} samples`;
        if (Math.abs(length / end - 1) > 0.01)
          throw new InputError(place, `${problem}${trials.length > 1 ? ` in each of ${trials.length} trials` : ''}.`);
        notes.push(`${problem}. They are matched from the start.`);
        return runsOf(labelsOf(value).slice(0, end), place);
      }
      if (length === end && !isY(name)) notes.push(`If the variable ${name} holds labels, give it as labelColumn.`);
    }
    return [];
  });
  return labels.some(({ length }) => length > 0) ? labels : undefined;
}
