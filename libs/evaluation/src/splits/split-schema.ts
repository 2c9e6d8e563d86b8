import { z } from 'zod';

export const FACTORS = ['subject', 'session', 'repetition', 'recording', 'site', 'dataset'] as const;
export const PARTS = ['train', 'adapt', 'test'] as const;
const SCHEMES = ['test', 'forward', 'leaveOneOut', 'kFold', 'holdOut', 'chronological'] as const;

export type Factor = (typeof FACTORS)[number];
export type Part = (typeof PARTS)[number];

const text = z.union([z.string(), z.number()]).transform(String);
const values = z.union([text.transform((value) => [value]), z.array(text).min(1)]).optional();
const selection = z.strictObject({
  subject: values,
  session: values,
  repetition: values,
  recording: values,
  site: values,
  dataset: values,
});

const dealing = z.strictObject({
  by: z.enum([...FACTORS, 'segment', 'window']).describe('What stays together. segment and window need replication'),
  repeats: z.int().min(1).max(100).default(1).describe('How many times to shuffle and deal'),
  stratified: z.boolean().default(true).describe('Give each part its share of each label'),
});

export const splitSchema = z
  .strictObject({
    per: z.literal('subject').optional().describe('Fit a model for each subject, not one for all'),
    only: selection.extend({ label: values }).optional().describe('Leave out everything else first'),
    train: selection.optional().describe('By default, all that is in no other part'),
    adapt: selection
      .optional()
      .describe('Reaches the model without its labels. Beside a cross-validation, it is taken out of each test part'),
    test: selection.optional(),
    forward: z
      .strictObject({
        by: z.enum(FACTORS).describe('Its values that did not train are walked in natural order'),
        adapt: selection.optional().describe('At each value, reaches the model first, without its labels'),
        test: selection.optional().describe('By default, all that does not adapt'),
      })
      .optional()
      .describe('Test day after day. A model that adapts keeps what it learns, and sees nothing of a later day'),
    answerCues: z
      .boolean()
      .optional()
      .describe(
        'Where an adapting model asks for a gesture, give it one such segment of the adapt part, with its label',
      ),
    leaveOneOut: z.enum(FACTORS).optional().describe('Hold each of these out in turn'),
    kFold: dealing
      .extend({ folds: z.int().min(2).max(100).default(5) })
      .optional()
      .describe('Deal groups into folds, and hold each fold out in turn'),
    holdOut: dealing
      .extend({ testFraction: z.number().gt(0).lt(1).default(0.2) })
      .optional()
      .describe('Hold out a random share of the groups'),
    chronological: z
      .strictObject({
        test: z.int().min(1).default(1).describe("How many of each label's last segments test"),
        fewestToTrain: z.int().min(1).default(2).describe('A label with too few segments to leave these is not tested'),
      })
      .optional()
      .describe("Test on the last segments of each subject's labels. Needs replication"),
    score: z.enum(['test', 'train', 'all']).optional().describe('The part to score. All but test need replication'),
    sameSubjects: z.boolean().optional().describe('Whether a name that two data sets share means one person'),
  })
  .refine(
    (split) => SCHEMES.filter((scheme) => split[scheme]).length === 1,
    'give one of test, forward, leaveOneOut, kFold, holdOut and chronological.',
  )
  .refine(({ train, test, forward }) => !train || (test ?? forward), 'train goes with test or forward.')
  .refine(({ train, forward }) => !forward || train, 'forward needs train, which selects what comes first.')
  .refine(({ adapt, forward }) => !(adapt && forward), 'with forward, put adapt inside it.')
  .refine(
    ({ adapt, chronological, kFold, holdOut }) => !adapt || !(chronological ?? (kFold ?? holdOut)?.by === 'window'),
    'adapt needs whole segments that are held out, so it cannot go with chronological or by: window.',
  );

export type SplitSpec = z.output<typeof splitSchema>;
export type Selection = NonNullable<SplitSpec['only']>;

/** The ways in which a split flatters a model, each as a sentence. An honest split has none. */
export function leaksOf({ kFold, holdOut, chronological, score = 'test' }: SplitSpec): string[] {
  const by = (kFold ?? holdOut)?.by;
  return [
    by === 'window' && 'Windows of one contraction are in both the training and the test part.',
    by === 'segment' && 'Segments are pooled, so one repetition or recording can be in both parts.',
    chronological && 'The test segments follow the training ones in the same recording, and few are tested.',
    score !== 'test' && 'The data that the model was trained on are scored.',
  ].filter((leak) => typeof leak === 'string');
}
