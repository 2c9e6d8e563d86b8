// Which of a file's arrays are the recording, and how they divide into channels and trials.
import { distinct, InputError, listOf } from '@sinew/core';
import { matchPath } from '../dataset/path-pattern.js';
import type { ReadHints } from '../reading/reader.js';
import { cleanText } from '../reading/text.js';
import { isY } from './array-labels.js';
import { MIN_SAMPLES } from './axes.js';
import { CHANNEL_NAME, roleOf, UNIT } from './descriptions.js';
import { type ArrayEntry, type Entry, isArrayEntry, isInTable, lineageOf } from './entries.js';
import { countOf, describe, listedCountOf, textsOf } from './value.js';

const EMG = /^s?emg(?:_?data)?$/i;
const TRIAL_WORD = 'trials?|rep(?:etition)?s?|runs?|blocks?|epochs?|sweeps?|segments?|idx|samples?|rec(?:ord(?:ing)?)?';
const NUMBERED_TRIAL = new RegExp(`(?<![a-z])(${TRIAL_WORD})([ _-]?)\\d+|(?<=^|\\.)\\d+(?=\\.|$)`, 'gi');
const TRIALS = new RegExp(`(?<![a-z])(?:${TRIAL_WORD})(?![a-z])`, 'i');
const INDEX = /(?<=[({])[\d,]+(?=[)}])/g;
/** Lists of these are never joined unasked, as a file is one session of one subject. */
const PEOPLE_OR_DAYS = /(?:subj(?:ect)?|participant|patient|user|session|day)s?[({]\*/i;
const CAPTURE = /\{(?:label|repetition|channel)\}/;

/** Arrays that were recorded at the same time. Each holds one channel or more, of one trial or more. */
export interface Part {
  readonly arrays: readonly ArrayEntry[];
  /** What `variable` captures. Where it captures channels, each array is one. */
  readonly channels?: readonly string[];
  readonly label?: string;
  readonly repetition?: string;
}

export interface Choice {
  readonly parts: readonly Part[];
  readonly notes: readonly string[];
}

const isVector = ({ value }: ArrayEntry): boolean => listedCountOf(value) > 0;
const pathsOf = (arrays: readonly Entry[]): string => listOf(arrays.map(({ path }) => cleanText(path)));
/** A path with a star for each number that counts trials. */
const templateOf = (path: string): string => path.replace(INDEX, '*').replace(NUMBERED_TRIAL, '$1$2*');

/** Cells and struct arrays are indexed alike, and a slash may stand for a dot, as in HDF5. */
const plainOf = (path: string): string =>
  path
    .replace(/^\//, '')
    .replace(/\{(?:label|repetition|channel)\}|[{}.]/g, (found) => ({ '{': '(', '}': ')', '.': '/' })[found] ?? found);

/** The arrays that could be a recording, or a part of one. */
function likelyArrays(entries: readonly Entry[], { labelColumn, timeColumn }: ReadHints): ArrayEntry[] {
  const long = entries
    .filter(isArrayEntry)
    .filter(({ value }) => Math.max(...value.shape) >= MIN_SAMPLES && countOf(value.shape) > 0)
    .filter(({ path, name }) => ![labelColumn, timeColumn].some((key) => key === path || key === name));
  const likely = long.filter((array) => !hasOtherRole(array) && !labelsMatrix(array, long));
  // A matrix named `gestures` may be one-hot labels, but not where there is nothing else for it to label.
  return likely.length > 0 ? likely : long.filter((array) => roleOf(array.name) === 'label' && !isVector(array));
}

/** How to choose otherwise, as a sentence that is led by a space. */
export const choosingCure = (entries: readonly Entry[], hints: ReadHints): string =>
  cureFor(likelyArrays(entries, hints), entries);

export function chooseArrays(entries: readonly Entry[], place: string, hints: ReadHints): Choice {
  const { variable } = hints;
  const likely = likelyArrays(entries, hints);
  const refuse = (problem: string, options: readonly ArrayEntry[] = likely): never => {
    const held = entries.filter(({ parent }) => parent === entries[0]);
    const listing = listOf(
      held.map(({ path, value }) => `${cleanText(path)} (${describe(value)})`),
      30,
    );
    throw new InputError(place, `${problem} Its variables: ${listing || 'none'}.${cureFor(options, entries)}`);
  };
  const guess = (among: readonly ArrayEntry[]): Choice =>
    among.length === 0
      ? refuse('holds no recording.')
      : (guessAmong(among) ?? refuse('several arrays could be the recording.', among));
  if (variable === undefined) return guess(likely);

  const named = (wanted: string): Entry | undefined =>
    entries.find(({ path, linearPath }) => [path, linearPath].some((own) => plainOf(own) === plainOf(wanted)));
  const listed = named(variable) ? [named(variable)] : variable.split(/\s*,\s*(?![^({]*[)}])/).map(named);
  if (listed.every((entry) => entry !== undefined)) {
    if (listed.every(isArrayEntry)) return { parts: [{ arrays: listed }], notes: [] };
    const inside = likely.filter((array) => lineageOf(array).some((entry) => listed.includes(entry)));
    if (inside.length > 0) return guess(inside);
  }
  if (/\{(?:subject|session)\}/.test(variable))
    throw new InputError(place, 'variable cannot capture a subject or a session. Save each in a file of its own.');

  let stars = 0;
  const pattern = plainOf(variable).replace(/\*/g, () => `{any${stars++}}`);
  const matched = (CAPTURE.test(variable) || stars > 0 ? likely : []).flatMap((array) => {
    const captures: Partial<Record<string, string>> | undefined = matchPath(pattern, plainOf(array.path));
    return captures ? [{ array, captures }] : [];
  });
  if (matched.length === 0) refuse(`no array of numbers is named "${variable}".`);
  if (!CAPTURE.test(variable)) {
    const found = matched.map(({ array }) => array);
    return arrange(found) ?? { parts: found.map((array) => ({ arrays: [array] })), notes: [] };
  }
  const groups = Map.groupBy(matched, ({ captures: { channel: _, ...others } }) => JSON.stringify(others));
  const parts = [...groups.values()].map((group) => ({
    arrays: group.map(({ array }) => array),
    channels: variable.includes('{channel}') ? group.map(({ captures }) => captures.channel ?? '') : undefined,
    label: group[0].captures.label,
    repetition: group[0].captures.repetition,
  }));
  return { parts, notes: [] };
}

function cureFor(options: readonly ArrayEntry[], entries: readonly Entry[]): string {
  if (options.length === 0) {
    const unread = entries.find(({ value }) => value.type === 'other' && value.what !== undefined);
    return unread
      ? ` Sinew cannot read its ${describe(unread.value)}: save the samples as a plain array of numbers.`
      : '';
  }
  const several =
    options.length > 1 ? ' For several, give a list such as a,b or a pattern such as {label}_ch{channel}.' : '';
  return ` Name one of ${pathsOf(options)} with variable in dataset.yaml, or --variable.${several}`;
}

/** Prefers the arrays that are named as EMG. A table's columns stay together, as they do in text. */
function guessAmong(all: readonly ArrayEntry[]): Choice | undefined {
  const exact = all.filter((array) => EMG.test(array.name) && !(isInTable(array) && isVector(array)));
  const inside = all.filter((array) => lineageOf(array).some(({ name }, depth) => depth > 0 && EMG.test(name)));
  const similar = all.filter(({ path }) => /emg/i.test(path));
  for (const arrays of exact.length > 0 ? [exact] : [inside, all, similar]) {
    const choice = arrays.length > 0 ? arrange(arrays) : undefined;
    if (!choice) continue;
    const templates = distinct(arrays.map(({ path }) => cleanText(arrays.length > 1 ? templateOf(path) : path)));
    const only = templates.length > 1 ? `variables ${listOf(templates)} are` : `variable ${templates[0]} is`;
    return arrays.length < all.length ? { ...choice, notes: [`Only the ${only} read.`, ...choice.notes] } : choice;
  }
  return undefined;
}

/** The arrays as the channels and trials of one recording, where their paths and shapes allow only that reading. */
function arrange(arrays: readonly ArrayEntry[]): Choice | undefined {
  if (arrays.length === 1) return { parts: [{ arrays }], notes: [] };
  const areVectors = arrays.every(isVector);
  if (areVectors && areDescribedChannels(arrays)) return { parts: [{ arrays }], notes: [] };

  // Vectors of one length, side by side in a struct or a list, are channels.
  const isTrial = ({ name, parent }: Entry): boolean =>
    parent?.value.type === 'struct' ? templateOf(name) !== name : TRIALS.test(name);
  const siblings = [...Map.groupBy(arrays, ({ parent }) => parent).values()];
  const areChannels =
    areVectors &&
    !arrays.some(isTrial) &&
    siblings.every((group) => new Set(group.map(({ value }) => countOf(value.shape))).size === 1);
  const groups = areChannels ? siblings : arrays.map((array) => [array]);
  const templates = distinct(groups.map((group) => group.map(({ path }) => templateOf(path)).join()));
  if (templates.length > 1 || PEOPLE_OR_DAYS.test(templates[0])) return undefined;
  const [first] = groups;
  const areNumbered = distinct(first.map(({ name }) => name.replace(/\d+/g, ''))).length === 1;
  const isUnsure =
    first.length > 1 && !first.every((array) => isInTable(array) || (areNumbered && /emg|ch/i.test(array.path)));
  const cure = "If each is a trial or a movement, say so with a pattern such as variable: '{label}'.";
  return {
    parts: groups.map((group) => ({ arrays: group })),
    notes: isUnsure ? [`These arrays are read as channels: ${pathsOf(first)}. ${cure}`] : [],
  };
}

/** As in scikit-learn, `y` holds the labels of a matrix that has a side of its length. */
function labelsMatrix(array: ArrayEntry, all: readonly ArrayEntry[]): boolean {
  const fits = (other: ArrayEntry): boolean =>
    !isVector(other) && other.value.shape.includes(listedCountOf(array.value));
  return isY(array.name) && isVector(array) && all.some(fits);
}

/** In a table, a column named `trial` or `sample` counts. Elsewhere such a name is as likely the signal's. */
function hasOtherRole(array: ArrayEntry): boolean {
  const role = roleOf(array.name);
  if (role !== 'note' || (isInTable(array) && isVector(array))) return role !== undefined;
  return isVector(array) && !/^(?:samples|trial)$/i.test(array.name);
}

/** Whether each array has a name and a unit of its own beside it, as Noraxon's and many converters' files give them. */
function areDescribedChannels(arrays: readonly ArrayEntry[]): boolean {
  const names = arrays.map(({ parent }) => {
    const fields = parent?.value.type === 'struct' ? [...parent.value.fields] : [];
    const name = fields.find(([key]) => CHANNEL_NAME.test(key))?.[1];
    return fields.some(([key]) => UNIT.test(key)) ? textsOf(name)?.join() : undefined;
  });
  return !names.includes(undefined) && new Set(names).size === arrays.length;
}
