import { check, InputError, parseYaml } from '@sinew/core';
import { z } from 'zod';
import { rawFormatSchema } from '../raw/raw-format.js';
import { AXES } from '../reading/reader.js';
import { cleanText, decodeText, isEncoding, isGuessed } from '../reading/text.js';
import { unitOf } from '../columns/units.js';
import { eventsPatternProblem, patternProblem } from './path-pattern.js';

export const MANIFEST_NAME = 'dataset.yaml';

/** Windows hides the `.txt` that Notepad adds. */
export const isManifestName = (name: string): boolean => /^dataset\.ya?ml(?:\.txt)?$/i.test(name);

const text = z
  .union([z.string().min(1).max(200), z.number(), z.boolean()])
  .transform((value) => cleanText(String(value)));
const blankAsNull = (value: unknown): unknown => (typeof value === 'string' && cleanText(value) === '' ? null : value);
const nameOrPosition = z.union([z.int().min(1), z.string().min(1).max(200)]);
/** `1000`, `"1000"` or `1000 Hz`. */
const rate = z.preprocess(
  (value) => (typeof value === 'string' && /^\d+(?:\.\d+)? ?(?:Hz)?$/i.test(value) ? Number.parseFloat(value) : value),
  z.number().positive().max(1e7),
);
const pattern = (problemOf: (pattern: string) => string | undefined): z.ZodType<string> =>
  z
    .string()
    .min(1)
    .max(500)
    .transform((written) => written.normalize('NFC').replaceAll('\\', '/'))
    .superRefine((written, context) => {
      const problem = problemOf(written);
      if (problem) context.addIssue(problem);
    });

const target = z.preprocess(
  (value) => (typeof value === 'object' ? value : { source: value }),
  z.strictObject({
    source: nameOrPosition,
    name: text.optional(),
    unit: text.transform(unitOf).optional(),
    sampleRateHz: rate.optional(),
  }),
);

export const manifestSchema = z
  .strictObject({
    name: text,
    files: pattern(patternProblem),
    sampleRateHz: rate.optional(),
    mainsHz: rate.optional(),
    format: rawFormatSchema.optional(),
    /** A label that is given no name leaves its samples unlabelled. */
    labels: z.record(z.string(), z.preprocess(blankAsNull, text.nullable())).optional(),
    restLabel: text.optional(),
    labelColumn: nameOrPosition.optional(),
    events: pattern(eventsPatternProblem).optional(),
    unlabelled: text.optional(),
    channels: z
      .array(
        z.preprocess(
          (value) => (typeof value === 'string' || typeof value === 'number' ? { source: value } : value),
          z.strictObject({
            source: nameOrPosition,
            kind: text.optional(),
            site: text.optional(),
            unit: text.transform(unitOf).optional(),
          }),
        ),
      )
      .min(1)
      .optional(),
    ignoreChannels: z.preprocess((value) => [value].flat(), z.array(text)).optional(),
    targets: z.preprocess((value) => [value].flat(), z.array(target).min(1).max(256)).optional(),
    unit: text.transform(unitOf).optional(),
    signal: z.enum(['raw', 'envelope']).default('raw'),
    layout: z.literal('ring').optional(),
    synthetic: z.boolean().default(false),
    timeColumn: z.union([z.literal(false), nameOrPosition]).optional(),
    timeUnit: z.enum(['s', 'ms', 'us', 'ns']).optional(),
    fillTimeGaps: z.boolean().optional(),
    encoding: z.string().refine(isEncoding, 'is not known. Give a name such as windows-1250 or shift_jis.').optional(),
    decimal: z.enum(['point', 'comma']).optional(),
    dropIncompleteRows: z.boolean().optional(),
    variable: text.optional(),
    axes: z
      .array(z.enum(AXES))
      .refine(
        (axes) => axes.includes('sample') && new Set(axes).size === axes.length,
        'needs sample, and no name twice, as in [trial, sample, channel].',
      )
      .optional(),
    sheet: nameOrPosition.optional(),
    stream: text.optional(),
  })
  .superRefine(({ files, labelColumn, events, channels, ignoreChannels }, context) => {
    if (channels && ignoreChannels) {
      const message = 'channels already lists those to keep. Take the others out of that list.';
      context.addIssue({ code: 'custom', path: ['ignoreChannels'], message });
    }
    const fromPath = files.includes('{label}') && !events?.includes('{label}');
    if (labelColumn !== undefined && events !== undefined) {
      context.addIssue({
        code: 'custom',
        path: ['labelColumn'],
        message: 'labels come from events already. Keep one of the two, or leave the column out with ignoreChannels.',
      });
    } else if (fromPath && events !== undefined) {
      context.addIssue({
        code: 'custom',
        path: ['events'],
        message: 'labels come from {label} in files already. Keep one of the two.',
      });
    }
  });

export type Manifest = z.output<typeof manifestSchema>;

/** How other code pages look in Windows-1252: runs of accents, or a sign inside a word. */
const NOT_WESTERN = /[^\0-\x7f]{3}|\p{L}[¡-¯±´¶-¸¼-¿]/u;

/** The text of a dataset.yaml, in whatever encoding it was saved. */
export function decodeManifest(bytes: Uint8Array, fileName: string): string {
  // Its own `encoding`, which is ASCII in any code page, holds for the manifest too.
  const encoding = /^encoding: *["']?([\w-]+)/m.exec(decodeText(bytes))?.[1];
  const text = decodeText(bytes, encoding && isEncoding(encoding) ? encoding : undefined);
  if (isGuessed(bytes, encoding) && NOT_WESTERN.test(text.replace(/#.*/g, ''))) {
    throw new InputError(fileName, 'is not Unicode. Save it as UTF-8, or name its code page, as in encoding: gbk.');
  }
  return text;
}

export function parseManifest(bytes: Uint8Array, fileName: string = MANIFEST_NAME): Manifest {
  const text = decodeManifest(bytes, fileName);
  // To YAML a value that begins with a brace is a set of keys.
  const quoted = text.replace(/^((?:files|events|variable): +)(\{[^'\r\n]*?)(?= +#| *$)/gm, "$1'$2'");
  const { value, place } = parseYaml(quoted, fileName);
  return check(manifestSchema, value, place);
}
