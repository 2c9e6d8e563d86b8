import { allOf, type v1 } from '@sinew/client';
import { InputError } from '@sinew/core';
import { isFolder, keptChannels, loadDataset, loadFile } from '@sinew/formats';
import { reportQuality } from '@sinew/quality';
import { Command, Option } from 'commander';
import {
  examples,
  type JsonOption,
  jsonOption,
  positiveNumber,
  type ServerOption,
  serverOption,
} from '../../options.js';
import { print, printJson, tell } from '../../output/print.js';
import { openSession } from '../../platform/session.js';
import { manifestFor, type ManifestOption, manifestOption } from '../../steps/load-signal.js';

interface QualityOptions extends ServerOption, JsonOption, ManifestOption {
  readonly data?: string;
  readonly dataset?: string;
  readonly sampleRateHz?: number;
  readonly mainsHz?: number;
  readonly signal?: 'raw' | 'envelope';
}

interface Report {
  readonly path: string;
  readonly channels: readonly v1.ChannelReport[];
}

export const quality: Command = new Command('quality')
  .description(
    'Say what is wrong with each channel: mains, motion, heartbeat, broadband noise, saturation or no signal.',
  )
  .argument('[file-dir-or-zip]')
  .option('--data <dir-or-zip>', 'the same as the argument')
  .option('--dataset <name-or-id>', 'a data set on the server')
  .option('--sample-rate-hz <n>', 'the rate of a lone file that states none', positiveNumber)
  .option('--mains-hz <n>', 'its mains frequency; by default both 50 and 60 are looked for', positiveNumber)
  .addOption(new Option('--signal <type>', 'what it holds; by default raw').choices(['raw', 'envelope']))
  .addOption(manifestOption())
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText('after', examples('sinew quality trial_1.edf', 'sinew quality recordings.zip'))
  .action(async (argument: string | undefined, options: QualityOptions) => {
    const path = argument ?? options.data;
    const reports = path ? await examine(path, options) : await fetchReports(options);
    if (options.json) return printJson({ recordings: reports });
    for (const { path: own, channels } of reports) {
      const shown = reports.length > 1 ? channels.filter(({ isClean }) => !isClean) : channels;
      if (shown.length > 0) print([own, ...shown.map(({ summary }) => `  ${summary}`)].join('\n'));
    }
    const clean = reports.filter(({ channels }) => channels.every(({ isClean }) => isClean)).length;
    if (reports.length > 1) print(`No fault was found in ${clean} of ${reports.length} recordings.`);
    const skipped = reports
      .flatMap(({ channels }) => channels.flatMap(({ checks }) => checks))
      .filter(({ outcome }) => outcome === 'not-applicable');
    for (const [reason, checks] of Map.groupBy(skipped, ({ text }) => text)) {
      print(`Not applicable: ${[...new Set(checks.map(({ fault }) => fault))].join(', ')} (${reason}).`);
    }
  });

async function examine(path: string, options: QualityOptions): Promise<Report[]> {
  if (isFolder(path) || /\.zip$/i.test(path)) {
    const { recordings } = await loadDataset(path);
    return recordings.map((recording) => ({ path: recording.path, channels: reportQuality(recording) }));
  }
  const manifest = manifestFor(path, options);
  const given = { name: path, files: path, signal: 'raw' as const, synthetic: false, ...manifest, ...options };
  const file = await loadFile(path, given);
  file.warnings.forEach((warning) => tell(`${path}: ${warning}`));
  if (!given.sampleRateHz && file.channels.some(({ sampleRateHz }) => !sampleRateHz)) {
    throw new InputError(path, 'the file states no sampling rate. Give --sample-rate-hz.');
  }
  const channels = keptChannels(file.channels, given, path);
  const acquisition = { channels, signal: given.signal, mainsHz: given.mainsHz };
  return [
    {
      path,
      channels: reportQuality({ acquisition, samples: channels.map(({ index }) => file.samples[index]), labels: [] }),
    },
  ];
}

async function fetchReports(options: QualityOptions): Promise<Report[]> {
  if (!options.dataset) throw new InputError('quality', 'name a file, a folder or a zip, or give --dataset.');
  if (!options.server) throw new InputError('--dataset', 'needs a running platform. Give --server.');
  await using session = await openSession(options);
  const { client } = session;
  const { id: datasetId } = await client.getDataset({ dataset: options.dataset });
  const reports: Report[] = [];
  for (const { id, path } of await allOf((page) => client.listRecordings({ ...page, datasetId }), 'recordings')) {
    reports.push({ path, channels: (await client.getQuality({ recordingId: id })).channels });
  }
  return reports;
}
