import { dirname, join, parse } from 'node:path';
import { allOf } from '@sinew/client';
import { check, InputError, type MethodSpec, parseYaml } from '@sinew/core';
import { loadDataset } from '@sinew/formats';
import { cuesOf, searchGrid, segmenters, type Survey, survey } from '@sinew/segmenters';
import { fastestRateOf, type Recording } from '@sinew/signal';
import { Command, InvalidArgumentError } from 'commander';
import { examples, type JsonOption, jsonOption, type ServerOption, serverOption } from '../../options.js';
import { eventsTsv } from '../../output/events-tsv.js';
import { makeFolder, saveFile } from '../../output/files.js';
import { tell } from '../../output/print.js';
import { ProgressBar } from '../../output/progress.js';
import { segmentPlot } from '../../output/segment-plot.js';
import { printSurveys } from '../../output/segment-report.js';
import { openSession } from '../../platform/session.js';
import { archiveOf, uploadDataset } from '../../steps/upload-dataset.js';

interface SegmentOptions extends ServerOption, JsonOption {
  readonly data: string;
  readonly method: string;
  readonly set?: Record<string, unknown>;
  readonly subjects?: string[];
  readonly tuneOn?: string[];
  readonly out?: string;
  readonly plot?: string | true;
  readonly save?: string;
}

const METHODS = segmenters.names.filter((name) => name !== 'stored');
const list = (text: string): string[] => text.split(',').map((item) => item.trim());

export const segment: Command = new Command('segment')
  .description('Find the movements in recordings, and score them against the labels.')
  .requiredOption('--data <dir-or-zip>', 'recordings with a dataset.yaml')
  .option('--method <name>', METHODS.join(', '), 'auto')
  .option('--set <option=value>', 'an option of the method; may be repeated', addSetting)
  .option('--subjects <list>', 'only these, such as 3,4', list)
  .option('--tune-on <list>', "search the method's grid on these subjects, and segment the others", list)
  .option('--out <dir>', 'write the events of each recording as BIDS TSV')
  .option(
    '--plot [dir]',
    'draw each recording with its segments as SVG; by default beside the events, or in ./segments',
  )
  .option('--save <name>', 'keep the segments of the whole data set on the server, as the next version of this name')
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText(
    'after',
    examples(
      'sinew segment --data recordings.zip --out events --plot',
      'sinew segment --data recordings.zip --method mtd2 --set peakDivisor=5',
    ),
  )
  .action(async (options: SegmentOptions) => {
    let method = check(segmenters.schema, { ...options.set, from: options.method }, '--method');
    if (method.from === 'stored')
      throw new InputError('--method', `stored is for experiments. Choose from: ${METHODS.join(', ')}.`);
    if (options.save && !options.server) throw new InputError('--save', 'needs a platform that lasts. Give --server.');
    const plots = options.plot === true ? (options.out ?? 'segments') : options.plot;
    for (const folder of [options.out, plots]) if (folder) makeFolder(folder);

    const { recordings: all } = await loadDataset(options.data);
    const tuning = options.tuneOn ? ofSubjects(all, options.tuneOn, '--tune-on') : [];
    const recordings = (options.subjects ? ofSubjects(all, options.subjects, '--subjects') : all).filter(
      (recording) => !tuning.includes(recording),
    );
    if (recordings.length === 0) throw new InputError('--tune-on', 'leaves no subject to segment. Name fewer.');
    if (options.tuneOn) {
      method = searchGrid(method, tuning);
      tell(`The grid search chose ${JSON.stringify(method)}.`);
    }

    const surveys = await (options.server
      ? surveyOnServer(recordings, method, options)
      : surveyHere(recordings, method));
    const stems = stemsOf(recordings);
    recordings.forEach((recording, index) => {
      const [{ segments }, stem] = [surveys[index], stems[index]];
      if (options.out)
        saveFile(join(options.out, `${stem}_events.tsv`), eventsTsv(segments, fastestRateOf(recording.acquisition)));
      if (plots) saveFile(join(plots, `${stem}.svg`), segmentPlot(recording, segments, method.from));
    });
    if (plots) tell(`The plots are in ${plots}.`);
    if (recordings.every((recording) => recording.labels.length === 1 && cuesOf(recording).length === 1)) {
      tell('Each file has one label from end to end, so the scores say little. The counts are what to read.');
    }
    printSurveys(method, recordings, surveys, options);
  });

function addSetting(text: string, settings: Record<string, unknown> = {}): Record<string, unknown> {
  const [, key, value] = /^(\w+)=(.+)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('It must be an option and its value, such as peakDivisor=5.');
  return { ...settings, [key]: parseYaml(value, `--set ${key}`).value };
}

function ofSubjects(recordings: readonly Recording[], subjects: readonly string[], place: string): Recording[] {
  const known = new Set(recordings.map(({ subject }) => subject));
  const unknown = subjects.find((subject) => !known.has(subject));
  if (unknown !== undefined)
    throw new InputError(place, `there is no subject "${unknown}". The data set has: ${[...known].join(', ')}.`);
  return recordings.filter(({ subject }) => subjects.includes(subject));
}

/** The paths without their extensions, unless two would then be the same. */
function stemsOf(recordings: readonly Recording[]): string[] {
  const stems = recordings.map(({ path }) => join(dirname(path), parse(path).name));
  return new Set(stems).size === stems.length ? stems : recordings.map(({ path }) => path);
}

async function surveyHere(recordings: readonly Recording[], method: MethodSpec<'from'>): Promise<Survey[]> {
  using progress = new ProgressBar();
  const surveys: Survey[] = [];
  for (const recording of recordings) {
    progress.show({ step: 'finding segments', done: surveys.length, total: recordings.length });
    surveys.push(await survey(recording, method));
  }
  return surveys;
}

async function surveyOnServer(
  recordings: readonly Recording[],
  method: MethodSpec<'from'>,
  options: SegmentOptions,
): Promise<Survey[]> {
  await using session = await openSession(options);
  const { client } = session;
  const { id: datasetId } = await uploadDataset(client, archiveOf(options.data));
  const uploaded = await allOf((page) => client.listRecordings({ ...page, datasetId }), 'recordings');
  const ids = new Map(uploaded.map(({ path, id }) => [path, id]));
  const surveys: Survey[] = [];
  for (const { path } of recordings) surveys.push(await client.detectSegments({ recordingId: ids.get(path), method }));
  if (options.save) {
    const { name, version } = await client.createSegmentation({ dataset: datasetId, name: options.save, method });
    tell(`Saved. Experiments take it as segments: ${JSON.stringify({ from: 'stored', name, version })}`);
  }
  return surveys;
}
