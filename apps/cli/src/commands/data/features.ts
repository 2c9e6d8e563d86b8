import { once } from 'node:events';
import { check, InputError, parseYaml, type YamlFile } from '@sinew/core';
import { decodeText, readBytes, tableFormatOf, writeTable } from '@sinew/formats';
import { experimentSchema, fillFromPreset, frontEndSchema, presets, tabulate } from '@sinew/pipeline';
import { segmenters } from '@sinew/segmenters';
import { lengthOf } from '@sinew/signal';
import { Command, Option } from 'commander';
import { z } from 'zod';
import { examples, positiveNumber } from '../../options.js';
import { featureColumnsOf } from '../../output/feature-table.js';
import { tell } from '../../output/print.js';
import { saveStream } from '../../output/stream-file.js';
import { loadRecordingFile, type ManifestOption, manifestOption } from '../../steps/load-signal.js';

interface FeaturesOptions extends ManifestOption {
  readonly out?: string;
  readonly features?: string[];
  readonly lengthMs?: number;
  readonly stepMs?: number;
  readonly experiment?: string;
  readonly preset?: string;
  readonly ignoreLabels?: boolean;
  readonly sampleRateHz?: number;
}

/** An experiment's other keys are checked by name alone, so that a misspelt one is not passed over. */
const otherKeys = [...Object.keys(experimentSchema.shape), 'sweep'].map(
  (key) => [key, z.unknown().optional()] as const,
);
const stepsSchema = z.strictObject({
  ...Object.fromEntries(otherKeys),
  ...frontEndSchema.shape,
  segments: experimentSchema.shape.segments,
});

export const features: Command = new Command('features')
  .description('Write a table of features, with a row for each window of a file.')
  .argument('<file>')
  .option('--out <file>', 'named .csv or .parquet; by default CSV goes to standard output')
  .option('--features <names>', 'features and groups, such as TDAR,RMS', (text) =>
    text.split(',').map((name) => name.trim()),
  )
  .option('--length-ms <n>', "a window's length", positiveNumber)
  .option('--step-ms <n>', 'from the start of one window to the next', positiveNumber)
  .option('--experiment <file>', 'take filters, segments, window and features from an experiment file')
  .addOption(
    new Option('--preset <name>', 'or from a preset; by default hudgins-lda').choices(presets.map(({ name }) => name)),
  )
  .option('--ignore-labels', 'cut windows over the whole file, not within each labelled segment')
  .option('--sample-rate-hz <n>', 'the rate, where the file states none', positiveNumber)
  .addOption(manifestOption())
  .addHelpText(
    'after',
    examples(
      'sinew features trial.edf --features TDAR,MNF --length-ms 250 --step-ms 50 > trial.csv',
      'sinew features trial.edf --experiment experiment.yaml --out trial.parquet',
    ),
  )
  .action(async (file: string, options: FeaturesOptions) => {
    const format = options.out ? tableFormatOf(options.out) : 'csv';
    const { segments: method, ...frontEnd } = stepsOf(options);
    const recording = await loadRecordingFile(file, options);
    const isWhole = options.ignoreLabels ?? (method.from === 'labels' && recording.labels.length === 0);
    const lazy = { ...recording, loadSamples: () => Promise.resolve(recording.samples) };
    const segments = isWhole ? undefined : await segmenters.get(method.from).find(lazy, method);
    const table = tabulate(frontEnd, recording, segments ?? [{ start: 0, end: lengthOf(recording.samples) }]);
    if (table.values.rows === 0) tell(`${file} has no whole window.`);

    const pieces = writeTable(featureColumnsOf(table, segments), format);
    if (options.out) {
      await saveStream(options.out, pieces);
      tell(`Wrote ${table.values.rows} windows of ${table.columns.length} features to ${options.out}.`);
    } else {
      for await (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
    }
  });

/** The preset's steps, under the experiment file's, under the options'. */
function stepsOf({ experiment, preset, features, lengthMs, stepMs }: FeaturesOptions): z.output<typeof stepsSchema> {
  const { value, place }: YamlFile = experiment
    ? parseYaml(decodeText(readBytes(experiment)), experiment)
    : { value: { preset: 'hudgins-lda' }, place: () => 'the preset' };
  if (typeof value !== 'object' || Array.isArray(value))
    throw new InputError(experiment ?? 'the preset', 'must hold keys such as window and features.');
  const filled = fillFromPreset({ ...value, ...(preset && { preset }) }, place);
  if (filled.treatment) tell('The treatment is left out, as it is fitted in training.');
  const steps = check(stepsSchema, filled, place);
  if (features) steps.features = check(stepsSchema.shape.features, features, '--features');
  if (lengthMs === undefined && stepMs === undefined) return steps;
  const sliding = steps.window === 'segment' ? undefined : steps.window;
  const window = { lengthMs: lengthMs ?? sliding?.lengthMs, stepMs: stepMs ?? sliding?.stepMs };
  return { ...steps, window: check(stepsSchema.shape.window, window, '--length-ms and --step-ms') };
}
