// Proposes a `files` pattern from paths alone.
import { posix } from 'node:path';
import { distinct, InputError, listOf } from '@sinew/core';
import { isClutter } from './dataset-files.js';
import { isManifestName } from './manifest.js';
import { matchPath } from './path-pattern.js';

type Role = 'subject' | 'session' | 'repetition' | 'label';

/** Text that every path has, or a place where they differ. */
interface Field {
  readonly values: readonly string[];
  readonly isInName: boolean;
  role?: Role | '*';
  /** Whether its role comes from its place alone, as no word leads it. */
  isGuessed?: boolean;
}
type Part = string | Field;

const RECORDING =
  /\.(?:csv|tsv|txt|asc|dat|bin|raw|emg|edf|bdf|mat|hea|c3d|xdf|wav|npy|npz|xlsx|acq|vhdr|h5|hdf5?|parquet|json|log)$/i;
/** Where as many files have each of two extensions, these are the likelier to describe the others. */
const SIDECAR = /\.(?:json|txt|log)$/i;
const NO_RECORDING = /(?:^|\/)(?:readme|licen[cs]e|notes|changes|participants|sha\d+sums)[^/]*$/i;
const EVENTS = /[_.-](?:events?|ev|labels?|annotations?|markers?|cues)\.(?:csv|tsv|txt|npy)$/i;
const led = (words: string): RegExp => new RegExp(`(?:^|[^a-z])(?:${words})[ _-]?$`, 'i');
const SUBJECT_WORDS = 's|sub|subj|subject|p|participant|person|patient|user|volunteer';
const NUMBERED_SUBJECT = new RegExp(`^(${SUBJECT_WORDS})(\\d+)$`, 'i');
const KEYWORDS: readonly (readonly [Role | '*', RegExp])[] = [
  ['subject', led(SUBJECT_WORDS)],
  ['session', led('ses|sess|session|d|day|visit')],
  ['repetition', led('r|rep|repetition|t|trial|run|take|cycle')],
  ['label', led('c|class|classe|g|gesture|label|m|motion|movement|task')],
  ['*', led('e|ex|exercise|posture|position|pos|part|block')],
];
const ROLES: readonly Role[] = ['subject', 'session', 'repetition', 'label'];
const MUSCLE_WORD = /^(?:raw[ _-]?)?s?emg(?:[ _-]?(?:raw|data))?$/i;
const SESSION_WORD = /^(?:train|test|eval|valid|pre|post|session|day)/i;

export interface Proposal {
  readonly files: string;
  readonly events?: string;
  /** What each capture takes, in natural order. */
  readonly values: Partial<Record<Role, string[]>>;
  readonly matched: readonly string[];
  /** What the paths leave open, a sentence each. */
  readonly doubts?: readonly string[];
}

/** With `hasOwnLabels`, the files are known to hold their labels, so no part of a path is taken for one. */
export function proposePattern(all: readonly string[], datasetName: string, hasOwnLabels = false): Proposal {
  const candidates = candidatesOf(all);
  const groups = [
    ...Map.groupBy(candidates, (path) => `${path.split('/').length}${posix.extname(path).toLowerCase()}`).values(),
  ];
  if (groups.length === 0)
    throw new InputError(datasetName, 'holds no file with the extension of a recording, such as .csv, .edf or .mat.');
  const weightOf = (paths: readonly string[]): number => paths.length - Number(SIDECAR.test(paths[0])) / 2;
  const group = onlyMuscle(groups.reduce((best, other) => (weightOf(other) > weightOf(best) ? other : best)));
  const extension = posix.extname(group[0]);
  const suffix = all.map((path) => EVENTS.exec(path)?.[0]).find(Boolean);
  const known = new Set(all);
  const hasEvents = suffix !== undefined && group.every((path) => known.has(path.slice(0, -extension.length) + suffix));
  const parts = withLoneSubject(partsOfPaths(group), group.length);
  assignRoles(parts, hasEvents || hasOwnLabels);

  const files = parts.map((part) => (typeof part === 'string' ? part : `{${part.role ?? '*'}}`)).join('') + extension;
  const captured = group.map((path) => matchPath(files, path) ?? {});
  const roles = ROLES.filter((role) => files.includes(`{${role}}`));
  const values = Object.fromEntries(
    roles.map((role) => [role, distinct(captured.flatMap((captures) => captures[role] ?? []))]),
  );
  const matched = new Set(group);
  const leftOut = candidates.filter((path) => !matched.has(path));
  const doubts = [
    ...doubtsOf(parts.filter((part) => typeof part !== 'string')),
    ...(leftOut.length > 0 ? [`The pattern leaves out ${listOf(leftOut, 3)}.`] : []),
  ];
  return { files, values, matched: group, doubts, ...(hasEvents && { events: `{file}${suffix}` }) };
}

function candidatesOf(all: readonly string[]): string[] {
  const headers = new Set(all.filter((path) => /\.(?:hea|vhdr)$/.test(path)).map(stemOf));
  return all.filter(
    (path) =>
      RECORDING.test(path) &&
      !NO_RECORDING.test(path) &&
      !EVENTS.test(path) &&
      !isClutter(path) &&
      !isManifestName(path) &&
      !/[{}]/.test(path) &&
      (/\.(?:hea|vhdr)$/.test(path) || !headers.has(stemOf(path))),
  );
}

const stemOf = (path: string): string => path.replace(/\.[^./]*$/, '');

/** Where each sensor has files of its own, as in `…-emg.csv` beside `…-orientation.csv`, those of the EMG. */
function onlyMuscle(paths: readonly string[]): readonly string[] {
  const muscle = paths.filter((path) =>
    stemOf(path)
      .split(/[/_ .-]+/)
      .some((word) => MUSCLE_WORD.test(word)),
  );
  if (muscle.length > 0 && muscle.length < paths.length) return muscle;
  const sensor = partsOfPaths(paths).find(
    (part) => typeof part !== 'string' && part.values.some((value) => MUSCLE_WORD.test(value)),
  );
  return typeof sensor === 'object' ? paths.filter((_, at) => MUSCLE_WORD.test(sensor.values[at])) : paths;
}

function partsOfPaths(paths: readonly string[]): Part[] {
  const levels = paths.map((path) => stemOf(path).split('/'));
  return levels[0].flatMap((_, depth) => [
    ...(depth > 0 ? ['/'] : []),
    ...partsOf(
      levels.map((level) => level[depth]),
      depth === levels[0].length - 1,
    ),
  ]);
}

/** The one subject so far, as in `S1_E2`, gets a capture. Then no other number is taken for it, and the next can join. */
function withLoneSubject(parts: readonly Part[], count: number): readonly Part[] {
  const isLed = (part: Part, at: number): boolean => typeof part !== 'string' && roleBefore(parts, at) === 'subject';
  const matches = parts.map((part) => (typeof part === 'string' ? NUMBERED_SUBJECT.exec(part) : null));
  const first = matches.find((match) => match !== null);
  if (!first || parts.some(isLed)) return parts;
  const field = (): Field => ({ values: Array<string>(count).fill(first[2]), isInName: false });
  return parts.flatMap((part, at) => (matches[at]?.[2] === first[2] ? [matches[at][1], field()] : [part]));
}

/** The role that the word before a field gives it. */
function roleBefore(parts: readonly Part[], at: number): Field['role'] {
  const start = parts.slice(0, at).findLastIndex((part) => typeof part !== 'string') + 1;
  const before = (parts.slice(start, at) as string[]).join('');
  return KEYWORDS.find(([, keyword]) => keyword.test(before))?.[0];
}

const isRepeatOf = (field: Field, other: Field): boolean =>
  field.values.every((value, at) => value === other.values[at]);

function doubtsOf(fields: readonly Field[]): string[] {
  return fields.flatMap((field) => {
    const { role = '*', isGuessed, values } = field;
    const taken = listOf(distinct(values), 4);
    if (isGuessed && role !== 'repetition')
      return `No word in the paths says that ${taken} is the ${role}. Check {${role}}.`;
    const isDropped =
      role === '*' && !fields.some((other) => other.role && other.role !== '*' && isRepeatOf(field, other));
    return isDropped ? `{*} drops ${taken}. If that is the subject, session, repetition or label, capture it.` : [];
  });
}

/** Cuts the names of one level at their separators, and then between letters and digits, as far as all cut alike. */
function partsOf(names: readonly string[], isInName: boolean, cuts = [/([_ .-]+)/, /(\d+)/]): Part[] {
  if (names.every((name) => name === names[0])) return [names[0]];
  const cut = cuts.at(0);
  const field = { values: names, isInName };
  if (!cut) return [field];
  const pieces = names.map((name) => name.split(cut));
  const fewest = pieces.reduce((least, { length }) => Math.min(least, length), Infinity);
  // Names of several words, as in fist_1 and wrist_flexion_1, may still end in a number.
  const separator = pieces[0].at(-2) ?? '';
  const endsInNumber = (piece: string[]): boolean => piece.at(-2) === separator && /^\d+$/.test(piece.at(-1) ?? '');
  if (pieces.some(({ length }) => length > fewest) && pieces.every(endsInNumber)) {
    const [words, numbers] = [
      pieces.map((piece) => piece.slice(0, -2).join('')),
      pieces.map((piece) => piece[piece.length - 1]),
    ];
    return [...partsOf(words, isInName, cuts), separator, ...partsOf(numbers, isInName, [])];
  }
  const columns = Array.from({ length: fewest }, (_, at) =>
    pieces.map((piece) => (at === fewest - 1 ? piece.slice(at).join('') : piece[at])),
  );
  // Separators stand at the odd places of the first cut, and letters at the even places of the second.
  const isFixed = (column: string[], at: number): boolean =>
    at % 2 === cuts.length % 2 || column.every((text) => text === column[0]);
  // A word may be glued to its count, as in fist0 and rest2.
  const isGlued = isInName && cuts.length === 1 && pieces.every((piece) => piece.length === 3 && piece[0] && !piece[2]);
  if (fewest === 1 || !(isGlued || columns.every(isFixed))) return partsOf(names, isInName, cuts.slice(1));
  return columns.flatMap((column) => partsOf(column, isInName, cuts.slice(1)));
}

function assignRoles(parts: readonly Part[], hasLabels: boolean): void {
  const fields = parts.filter((part) => typeof part !== 'string');
  const give = (field: Field | undefined, role: Field['role'], isGuessed = true): void => {
    const isFree = role === '*' || (!fields.some((other) => other.role === role) && !(hasLabels && role === 'label'));
    if (field && !field.role && isFree && !field.values.includes('')) Object.assign(field, { role, isGuessed });
  };
  const count = (field: Field): number => new Set(field.values).size;
  for (const [at, part] of parts.entries()) {
    if (typeof part === 'string') continue;
    const role = roleBefore(parts, at);
    // In gesture_2_10 the gesture is the number that takes more values.
    const next = fields.at(fields.indexOf(part) + 1);
    const isPair = role === 'label' && next?.isInName && parts.indexOf(next) - at <= 2 && count(next) > count(part);
    // A file's name may say again what its folder says.
    if (fields.slice(0, fields.indexOf(part)).some((earlier) => earlier.role && isRepeatOf(part, earlier)))
      give(part, '*', false);
    else if (role) give(isPair ? next : part, role, isPair === true);
    else if (part.values.every((value) => SESSION_WORD.test(value))) give(part, 'session', false);
  }
  const isWords = (field: Field): boolean => field.values.every((value) => /^\D+$/.test(value));
  const open = (): Field[] => fields.filter(({ role }) => !role);
  give(
    open().find((field) => !field.isInName || (field === fields[0] && !isWords(field))),
    'subject',
  );
  give(
    open().findLast(
      (field) => isWords(field) && (field.isInName || fields.every((other) => !other.isInName || !isWords(other))),
    ),
    'label',
  );
  give(
    open().find((field) => !field.isInName),
    'session',
  );
  if (!fields.some(({ role }) => role === 'label')) return;
  const number = open().findLast((field) => field.values.every((value) => /^\d+$/.test(value)));
  // A folder such as Trial2 that holds several repetitions of each movement is a session.
  const folder = fields.find(({ role, isInName }) => role === 'repetition' && !isInName);
  if (folder && number?.isInName && !fields.some(({ role }) => role === 'session')) folder.role = 'session';
  give(number, 'repetition');
}
