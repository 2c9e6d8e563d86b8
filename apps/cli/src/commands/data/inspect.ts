import { InputError } from '@sinew/core';
import {
  inspectFile,
  type Inspection,
  type Manifest,
  planLoneFile,
  type ReadHints,
  readRecording,
  summarizeLabels,
} from '@sinew/formats';
import { Command, Option } from 'commander';
import { examples, type JsonOption, jsonOption, positiveNumber } from '../../options.js';
import { print, printJson, printTable, tell } from '../../output/print.js';
import { manifestFor, type ManifestOption, manifestOption } from '../../steps/load-signal.js';

const MAX_LABELS = 60;

const short = (value: number): number | string => (Number.isFinite(value) ? Number(value.toPrecision(5)) : '');

const nameOrPosition = (text: string): string | number => (/^[1-9]\d*$/.test(text) ? Number(text) : text);

export const inspect: Command = new Command('inspect')
  .description("Show a file's format, channels and labels, as Sinew reads them.")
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
  .action(
    async (
      file: string,
      options: JsonOption & ManifestOption & Omit<ReadHints, 'channels' | 'ignoreChannels' | 'targets' | 'axes'>,
    ) => {
      const manifest = manifestFor(file, options);
      const inspection = await withNamedLabels(
        await inspectFile(file, { ...manifest, ...options }),
        file,
        manifest && { ...manifest, ...options },
      );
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
      printLabels(inspection);
      inspection.warnings.forEach(tell);
    },
  );

/** A manifest may rename the file's labels, or take them from its path or its events. */
async function withNamedLabels(
  inspection: Inspection,
  file: string,
  manifest: Manifest | undefined,
): Promise<Inspection> {
  if (!manifest || !(manifest.labels ?? manifest.events ?? manifest.unlabelled ?? manifest.files.includes('{label}')))
    return inspection;
  try {
    const { labels } = await readRecording(planLoneFile(file), manifest, () => ({ write: () => undefined }));
    return { ...inspection, labels: summarizeLabels(labels) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...inspection, warnings: [...inspection.warnings, `An import would fail. ${error.message}`] };
  }
}

function printLabels({ labels, channels }: Inspection): void {
  print(labels.length > 0 ? '' : '\nLabels: none');
  if (labels.length === 0) return;
  const rate = Math.max(...channels.map(({ sampleRateHz }) => sampleRateHz ?? 0));
  printTable(
    ['Label', 'Segments', 'Samples', 'Seconds'],
    labels
      .slice(0, MAX_LABELS)
      .map(({ label, segments, samples }) => [label, segments, samples, rate > 0 ? (samples / rate).toFixed(1) : '']),
  );
  if (labels.length > MAX_LABELS) print(`--json lists all ${labels.length} labels.`);
}
