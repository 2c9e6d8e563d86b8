import { InputError } from '@sinew/core';
import { loadDataset } from '@sinew/formats';
import { compareIdentifications, presets, resolveRuns } from '@sinew/pipeline';
import { Command, InvalidArgumentError, Option } from 'commander';
import { examples, type JsonOption, jsonOption, wholeNumber } from '../../options.js';
import {
  firstEpisodeOf,
  identificationReportOf,
  printIdentification,
  printIdentificationSweep,
} from '../../output/identification-report.js';
import { printJson } from '../../output/print.js';
import { identifyRuns } from '../../steps/identify-runs.js';
import { readExperiment } from '../../steps/read-experiment.js';

interface IdentifyOptions extends JsonOption {
  readonly data: string;
  readonly preset?: string;
  readonly snrDb: number[];
  readonly episodes: number;
}

export const identify: Command = new Command('identify')
  .description("Test how well a treatment names contaminants, by Tosin's protocol.")
  .argument('<experiment.yaml>', 'gives the split, the treatment and any noise recordings; a sweep compares treatments')
  .requiredOption('--data <dir-or-zip>', 'clean recordings with a dataset.yaml')
  .addOption(
    new Option('--preset <name>', "replaces the file's preset").choices(
      presets.filter(({ keys }) => keys.treatment).map(({ name }) => name),
    ),
  )
  .addOption(new Option('--snr-db <list>', 'over rest').argParser(decibelList).default([-30, -20, -10, 0, 10]))
  .option('--episodes <n>', 'passes over the test part, for a treatment that learns online', wholeNumber(1, 100), 1)
  .addOption(jsonOption())
  .addHelpText(
    'after',
    examples('sinew identify experiment.yaml --data recordings.zip --preset guarded --snr-db=-20,0'),
  )
  .action(async (file: string, { data, preset, snrDb: snrsDb, episodes, json }: IdentifyOptions) => {
    const runs = resolveRuns(await readExperiment(file, preset), file).filter(({ spec }) => spec.treatment);
    if (runs.length === 0) throw new InputError(`${file}, treatment`, 'missing. Use the preset guarded or tosin-2023.');
    const { recordings } = await loadDataset(data);
    const found = await identifyRuns(
      runs.map(({ spec }) => spec),
      recordings,
      { snrsDb, episodes },
    );
    const reports = runs.map(({ name }, at) => identificationReportOf(name, found[at]));
    const runTests = compareIdentifications(new Map(runs.map(({ name }, at) => [name, firstEpisodeOf(found[at])])));
    const isSweep = runs.length > 1;
    if (json) printJson(isSweep ? { ...reports[0], runs: reports, runTests } : reports[0]);
    else if (isSweep) printIdentificationSweep(reports, runTests);
    else printIdentification(reports[0]);
  });

function decibelList(text: string): number[] {
  const levels = text.split(',').map((item) => (item.trim() === '' ? NaN : Number(item.replace('−', '-'))));
  if (levels.every((level) => Math.abs(level) <= 80)) return [...new Set(levels)];
  throw new InvalidArgumentError('It must be numbers from -80 to 80, such as -20,-10,0.');
}
