import { loadDataset } from '@sinew/formats';
import {
  type Identified,
  identifyContaminants,
  presets,
  resolveExperiment,
  scoreIdentifications,
} from '@sinew/pipeline';
import { Command, InvalidArgumentError, Option } from 'commander';
import { examples, type JsonOption, jsonOption, wholeNumber } from '../../options.js';
import { percent, print, printJson, printTable } from '../../output/print.js';
import { ProgressBar } from '../../output/progress.js';
import { readExperiment } from '../../steps/read-experiment.js';

interface IdentifyOptions extends JsonOption {
  readonly data: string;
  readonly preset?: string;
  readonly snrDb: number[];
  readonly episodes: number;
}

export const identify: Command = new Command('identify')
  .description("Test how well a treatment names contaminants, by Tosin's protocol.")
  .argument('<experiment.yaml>', 'gives the split, the treatment and any noise recordings')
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
    const experiment = resolveExperiment(await readExperiment(file, preset), file);
    const { recordings } = await loadDataset(data);
    let found: Identified[];
    {
      using progress = new ProgressBar();
      const onFold = (done: number, total: number): void => progress.show({ step: 'fitting folds', done, total });
      found = await identifyContaminants(experiment, recordings, { snrsDb, episodes, onFold });
    }
    // Later episodes repeat windows that the treatment has learned from, so the first is the result.
    const [first, ...later] = Map.groupBy(found, ({ episode }) => episode).values();
    const result = {
      ...scoreIdentifications(first),
      snrs: snrsDb.map((snrDb) => ({ snrDb, ...scoreIdentifications(first.filter((one) => one.snrDb === snrDb)) })),
      laterEpisodes: later.map((own) => ({ episode: own[0].episode, accuracy: scoreIdentifications(own).accuracy })),
    };
    if (json) return printJson(result);
    printTable(
      ['SNR (dB)', ...Object.keys(result.classes), 'Mean', 'Median'],
      [...result.snrs, { ...result, snrDb: 'All' }].map(({ snrDb, classes, accuracy, medianAccuracy }) => [
        snrDb,
        ...[...Object.values(classes), accuracy, medianAccuracy].map(percent),
      ]),
    );
    for (const { episode, accuracy } of result.laterEpisodes)
      print(`Episode ${episode}, on the same windows again: ${percent(accuracy)}`);
  });

function decibelList(text: string): number[] {
  const levels = text.split(',').map((item) => (item.trim() === '' ? NaN : Number(item.replace('−', '-'))));
  if (levels.every((level) => Math.abs(level) <= 80)) return [...new Set(levels)];
  throw new InvalidArgumentError('It must be numbers from -80 to 80, such as -20,-10,0.');
}
