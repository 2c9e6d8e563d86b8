import { inspectFile, type ReadHints } from '@sinew/formats';
import { Command, Option } from 'commander';
import { examples, type JsonOption, jsonOption, positiveNumber } from '../../options.js';
import { print, printJson, printTable, tell } from '../../output/print.js';
import { manifestFor, type ManifestOption, manifestOption } from '../../steps/load-signal.js';

const short = (value: number): number | string => (Number.isFinite(value) ? Number(value.toPrecision(5)) : '');

const nameOrPosition = (text: string): string | number => (/^[1-9]\d*$/.test(text) ? Number(text) : text);

export const inspect: Command = new Command('inspect')
  .description("Show a file's format and channels, as Sinew reads them.")
  .argument('<file>')
  .option('--sample-rate-hz <n>', 'the rate, where the file states none', positiveNumber)
  .option('--label-column <name-or-n>', 'a column of labels, which is no channel', nameOrPosition)
  .option('--variable <name>', 'the arrays to read from a MAT, HDF5, NPZ or JSON file')
  .option('--sheet <name-or-n>', 'the sheet to read from a workbook', nameOrPosition)
  .option('--stream <name>', 'the one stream to read from an XDF file')
  .addOption(new Option('--decimal <mark>', 'where the file leaves it open').choices(['point', 'comma']))
  .option('--drop-incomplete-rows', 'read a file that is cut off, as far as it is whole')
  .addOption(manifestOption())
  .addOption(jsonOption())
  .addHelpText('after', examples('sinew inspect trial_1.csv --sample-rate-hz 1000'))
  .action(async (file: string, options: JsonOption & ManifestOption & ReadHints) => {
    const inspection = await inspectFile(file, { ...manifestFor(file, options), ...options });
    if (options.json) return printJson(inspection);
    print(`${file}: ${inspection.format}\n`);
    printTable(
      ['Channel', 'Unit', 'Rate (Hz)', 'Samples', 'Min', 'Max', 'RMS'],
      inspection.channels.map(({ name, unit, sampleRateHz, samples, min, max, rms }) => [
        name,
        unit,
        sampleRateHz ?? '',
        samples,
        ...[min, max, rms].map(short),
      ]),
    );
    inspection.warnings.forEach(tell);
  });
