import { listOf } from '@sinew/core';
import type { Proposal } from './propose.js';

/** A line of dataset.yaml that the files gave. */
export interface ProposedKey {
  readonly key: string;
  /** As it is written in YAML. */
  readonly value: string;
  readonly why: string;
}

/** Names and paths may hold line ends, which must not end a comment. */
const comment = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');

/**
 * A dataset.yaml to review. `needs` are the keys that a look at the files showed to be missing, and `found` those that
 * it gave.
 */
export function manifestText(
  name: string,
  { files, events, values, doubts = [] }: Proposal,
  needs: readonly string[] = [],
  found: readonly ProposedKey[] = [],
): string {
  const offered = (key: string, example: string, why: string): string[] =>
    found.some((line) => line.key === key)
      ? []
      : [`# ${key}: ${example}  # ${needs.includes(key) ? 'NEEDED: ' : ''}${why}`];
  return [
    '# A proposal. Check the subject, session and label read from each path, then try: sinew upload --dry-run',
    ...doubts.map((doubt) => `# CHECK: ${comment(doubt)}`),
    `name: ${JSON.stringify(name.slice(0, 200))}`,
    `files: ${JSON.stringify(files)}`,
    ...Object.entries(values).map(([role, taken]) => `#   {${role}}: ${comment(listOf(taken, 8))}`),
    ...(events ? [`events: ${JSON.stringify(events)}`] : []),
    ...found.map(({ key, value, why }) => `${key}: ${value}  # ${comment(why)}`),
    ...offered('sampleRateHz', '1000', 'where the files state no rate'),
    ...(needs.includes('format')
      ? offered('format', '{ type: raw, sampleType: int16le, channels: 8 }', 'for bare samples')
      : []),
    ...offered('mainsHz', '50', 'or 60'),
    ...(values.label || events
      ? []
      : offered('labelColumn', 'label', 'a column of labels, by name or by position from 1')),
    ...offered('labels', '{ 0: rest, 1: fist }', 'from each label as written to its name'),
    ...offered('restLabel', 'rest', 'the name that means no movement'),
    ...offered('signal', 'envelope', 'where it is already rectified and smoothed'),
    ...offered('layout', 'ring', 'where the channels are evenly spaced round the limb'),
    '',
  ].join('\n');
}
