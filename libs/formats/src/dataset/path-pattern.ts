import { InputError, suggest } from '@sinew/core';

const CAPTURES = ['subject', 'session', 'repetition', 'label'] as const;
const EXTENSION = /\.[a-z\d]{1,4}$/i;
const MAX_DEAD_ENDS = 20_000;

export type Captures = Partial<Record<(typeof CAPTURES)[number], string>>;

/** Literal text at the even places, and the names in braces at the odd ones. */
const tokensOf = (pattern: string): string[] =>
  pattern
    .replace(/^\.\//, '')
    .replace(/(?<![{*])\*(?![*}])/g, '{*}')
    .split(/\{([^{}]*)\}/);

/** Recorders write `.CSV` as often as `.csv`. */
const withSmallExtension = (path: string): string => path.replace(EXTENSION, (end) => end.toLowerCase());

/** What is wrong with a `files` pattern, if anything. */
export function patternProblem(pattern: string): string | undefined {
  const tokens = tokensOf(pattern);
  const unknown = tokens.find((token, at) => at % 2 === 1 && ![...CAPTURES, '*'].includes(token));
  if (unknown !== undefined) return `{${unknown}} is not a capture. ${suggest(unknown, [...CAPTURES, '*'])}`;
  return tokens.some((token, at) => at % 2 === 0 && /[{}]/.test(token)) ? 'a brace is not closed.' : undefined;
}

/**
 * What the pattern captures from a path, or nothing where it does not match. Earlier captures take as little as they
 * can, but a repetition is a number where it can be, so `{label}_{repetition}` parts `wrist_flexion_2` at the end.
 */
export function matchPath(pattern: string, written: string): Captures | undefined {
  const tokens = tokensOf(withSmallExtension(pattern));
  const path = EXTENSION.test(pattern) ? withSmallExtension(written) : written;
  return (
    (tokens.includes('repetition') ? matchTokens(tokens, path, true) : undefined) ?? matchTokens(tokens, path, false)
  );
}

function matchTokens(tokens: readonly string[], path: string, isNumbered: boolean): Captures | undefined {
  // Remembering dead ends keeps this quick, where a regular expression from users' text would not be.
  const deadEnds = new Set<string>();
  const match = (token: number, from: number, taken: Record<string, string>): Captures | undefined => {
    if (!path.startsWith(tokens[token], from)) return undefined;
    const start = from + tokens[token].length;
    if (token === tokens.length - 1) return start === path.length ? taken : undefined;
    const name = tokens[token + 1];
    if (name in taken)
      return path.startsWith(taken[name], start) ? match(token + 2, start + taken[name].length, taken) : undefined;
    const needed = Object.keys(taken).filter((earlier) => tokens.includes(earlier, token));
    const state = [token, start, ...needed.map((earlier) => taken[earlier])].join('/');
    if (deadEnds.has(state)) return undefined;
    for (let end = name === '*' ? start : start + 1; end <= path.length; end++) {
      const last = end > start ? path[end - 1] : '';
      if (last === '/' || (isNumbered && name === 'repetition' && !/\d/.test(last))) break;
      const found = match(token + 2, end, name === '*' ? taken : { ...taken, [name]: path.slice(start, end) });
      if (found) return found;
    }
    if (deadEnds.add(state).size > MAX_DEAD_ENDS) {
      throw new InputError(path, 'the files pattern fits it in too many ways. Put fixed text between the captures.');
    }
    return undefined;
  };
  return match(0, 0, {});
}

const EVENTS_FIELDS = [...CAPTURES, 'file', 'name'];

/** What is wrong with an `events` pattern, if anything. */
export function eventsPatternProblem(pattern: string): string | undefined {
  const unknown = tokensOf(pattern).find((token, at) => at % 2 === 1 && !EVENTS_FIELDS.includes(token));
  return unknown === undefined ? undefined : `{${unknown}} is not known here. ${suggest(unknown, EVENTS_FIELDS)}`;
}

/** The path of a recording's events. `{file}` is the recording's path without its extension, and `{name}` the end of that. */
export function eventsPathOf(pattern: string, recordingPath: string, captures: Captures): string {
  const file = recordingPath.replace(/\.[^./]*$/, '');
  const values: Partial<Record<string, string>> = { ...captures, file, name: file.slice(file.lastIndexOf('/') + 1) };
  return tokensOf(pattern)
    .map((token, at) => (at % 2 === 0 ? token : (values[token] ?? `{${token}}`)))
    .join('');
}
