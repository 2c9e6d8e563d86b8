import { z } from 'zod';
import { InputError, suggest } from './errors.js';
import { exampleOf, expectationOf, nounOf } from './expectations.js';

type Path = readonly PropertyKey[];

/** Where a value came from: a name, or a function that gives the place of a path inside it. */
export type Place = string | ((path: Path) => string);

const MAX_PROBLEMS = 5;

/** Parses `value`, or throws an InputError that names each wrong key and suggests the nearest known one. */
export function check<Schema extends z.ZodType>(schema: Schema, value: unknown, place: Place): z.output<Schema> {
  const parsed = schema.safeParse(value, { reportInput: true, error: wordIssue });
  if (parsed.success) return parsed.data;

  const problems = parsed.error.issues.flatMap((issue) => closestIssues(issue, [])).slice(0, MAX_PROBLEMS);
  const lines = problems.map(({ path, message, keys }) => ({
    where: [typeof place === 'string' ? place : place([...path, ...keys.slice(0, 1)]), z.core.toDotPath(path)]
      .filter(Boolean)
      .join(', '),
    message,
  }));
  const others = lines.slice(1).map(({ where, message }) => `\n${where}: ${message}`);
  throw new InputError(lines[0].where, lines[0].message + others.join(''));
}

interface Problem {
  readonly path: Path;
  readonly message: string;
  /** The unknown keys, where that is the problem. */
  readonly keys: readonly string[];
}

function isWrongType(issue: z.core.$ZodIssue): boolean {
  const isOtherKind =
    issue.code === 'invalid_value' && issue.values.every((value) => typeof value !== typeof issue.input);
  const isInNoBranch =
    issue.code === 'invalid_union' &&
    issue.errors.length > 0 &&
    issue.errors.every((branch) => branch.some(isWrongType));
  return issue.path.length === 0 && (issue.code === 'invalid_type' || isOtherKind || isInNoBranch);
}

/** A failed union reports every branch. The branch that got furthest is the one that the writer meant. */
function closestIssues(issue: z.core.$ZodIssue, parent: Path): Problem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'invalid_union') {
    const meant = issue.errors.filter((branch) => !branch.some(isWrongType)).sort((a, b) => a.length - b.length);
    if (meant.length > 0) return meant[0].flatMap((inner) => closestIssues(inner, path));
  }
  return [{ path, message: issue.message, keys: issue.code === 'unrecognized_keys' ? issue.keys : [] }];
}

/** Words every kind of issue, so that none of the validator's own messages reaches a user. */
function wordIssue(issue: z.core.$ZodRawIssue): string {
  const { input, inst } = issue;
  const schema = inst instanceof z.ZodType ? inst : undefined;
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = inst instanceof z.ZodObject ? Object.keys(inst.shape) : [];
      return issue.keys.map((key) => `unknown option ${quote(key)}. ${suggest(key, known)}`).join(' ');
    }
    case 'invalid_type': {
      const noun = nounOf(issue.expected);
      const example = schema && issue.expected !== 'boolean' ? exampleOf(schema) : undefined;
      const problem =
        input === undefined || input === null ? `missing; give ${noun}.` : `${quote(input)} is not ${noun}.`;
      return example === undefined ? problem : `${problem} For example: ${example}`;
    }
    case 'invalid_value':
      return wrongChoice(input, issue.values);
    case 'invalid_union': {
      if (issue.discriminator && inst instanceof z.ZodDiscriminatedUnion) {
        const known = inst._zod.propValues[issue.discriminator];
        return wrongChoice((input as Record<string, unknown>)[issue.discriminator], [...known]);
      }
      const expected = schema ? expectationOf(schema) : 'another form';
      return input === undefined || input === null
        ? `missing; give ${expected}.`
        : `${quote(input)} is not ${expected}.`;
    }
    case 'too_small':
      return beyondLimit(issue, issue.minimum, issue.inclusive === false ? 'above' : 'at least');
    case 'too_big':
      return beyondLimit(issue, issue.maximum, issue.inclusive === false ? 'below' : 'at most');
    case 'not_multiple_of':
      return `${quote(input)} is not a multiple of ${issue.divisor}, such as ${2 * issue.divisor}.`;
    case 'invalid_format':
      return `${quote(input)} ${FORMATS[issue.format] ?? 'holds characters that are not allowed here'}.`;
    case 'invalid_key':
    case 'invalid_element':
      return issue.issues.at(0)?.message ?? `${quote(input)} is not allowed here.`;
    case 'custom':
      return 'its parts are missing or do not fit together.';
  }
}

const FORMATS: Partial<Record<string, string>> = {
  datetime: 'is not a date and time, such as 2027-06-30T12:00:00Z',
  date: 'is not a date, such as 2027-06-30',
  url: 'is not a URL, such as https://example.org',
  email: 'is not an email address, such as name@example.org',
};

function beyondLimit(
  { input, exact }: { readonly input?: unknown; readonly exact?: boolean },
  limit: number | bigint,
  bound: 'above' | 'at least' | 'below' | 'at most',
): string {
  const allowed = `${exact ? 'exactly' : bound} ${limit}`;
  if (input === '') return 'is empty. Give some text, or leave it out.';
  if (typeof input === 'string') return `has ${counted(input.length, 'character')}. Give ${allowed}.`;
  if (Array.isArray(input)) return `lists ${counted(input.length, 'item')}. Give ${allowed}.`;
  const isLow = bound === 'above' || bound === 'at least';
  return `${quote(input)} is too ${isLow ? 'low' : 'high'}. It must be ${allowed}.`;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function wrongChoice(input: unknown, choices: readonly unknown[]): string {
  const known = choices.filter((choice) => choice !== undefined).map(String);
  if (input === undefined) return `missing. ${suggest('', known)}`;
  return `${quote(input)} is not known. ${suggest(typeof input === 'string' ? input : '', known)}`;
}

function quote(value: unknown): string {
  const text = typeof value === 'number' || typeof value === 'bigint' ? String(value) : JSON.stringify(value ?? null);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
