import { z } from 'zod';
import { InputError, suggest } from './errors.js';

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

/** A failed union reports every branch. The branch that got furthest is the one that the writer meant. */
function closestIssues(issue: z.core.$ZodIssue, parent: Path): Problem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'invalid_union') {
    const isWrongType = (inner: z.core.$ZodIssue): boolean => inner.code === 'invalid_type' && inner.path.length === 0;
    const meant = issue.errors.filter((branch) => !branch.some(isWrongType)).sort((a, b) => a.length - b.length);
    if (meant.length > 0) return meant[0].flatMap((inner) => closestIssues(inner, path));
  }
  return [{ path, message: issue.message, keys: issue.code === 'unrecognized_keys' ? issue.keys : [] }];
}

function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      return issue.keys.map((key) => `unknown option ${quote(key)}. ${suggest(key, known)}`).join(' ');
    }
    case 'invalid_type':
      return issue.input === undefined
        ? `missing; give ${noun(issue.expected)}.`
        : `${quote(issue.input)} is not ${noun(issue.expected)}.`;
    case 'invalid_value':
      return wrongChoice(issue.input, issue.values);
    case 'invalid_union':
      if (issue.discriminator && issue.inst instanceof z.ZodDiscriminatedUnion) {
        const known = issue.inst._zod.propValues[issue.discriminator];
        return wrongChoice((issue.input as Record<string, unknown>)[issue.discriminator], [...known]);
      }
      return issue.input === undefined ? 'missing.' : `${quote(issue.input)} is not of a form that fits here.`;
    default:
      return undefined;
  }
}

function wrongChoice(input: unknown, choices: readonly unknown[]): string {
  const known = choices.filter((choice) => choice !== undefined).map(String);
  if (input === undefined) return `missing. ${suggest('', known)}`;
  return `${quote(input)} is not known. ${suggest(typeof input === 'string' ? input : '', known)}`;
}

const NOUNS: Partial<Record<string, string>> = {
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'a set of keys and values',
  record: 'a set of keys and values',
};

function noun(type: string): string {
  return NOUNS[type] ?? `a ${type}`;
}

function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
