import { existsSync, readdirSync } from 'node:fs';
import { mkdtempDisposable } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { allOf } from '@sinew/client';
import { InputError } from '@sinew/core';
import * as formats from '@sinew/formats';
import { Command } from 'commander';
import { examples, positiveNumber, type ServerOption, serverOption } from '../../options.js';
import { tell } from '../../output/print.js';
import { saveStream } from '../../output/stream-file.js';
import { openLastingSession } from '../../platform/session.js';
import { loadRecordingFile, type ManifestOption, manifestOption } from '../../steps/load-signal.js';
import { exportModel } from './export-model.js';

const bodyOf = (response: Response): AsyncIterable<Uint8Array> | Uint8Array[] => response.body ?? [];

const dataset = new Command('dataset')
  .description('Write a data set as EMG-BIDS.')
  .argument('<dataset>', 'a name or id on the server, or a folder or zip here')
  .argument('<dir-or-zip>')
  .addOption(serverOption())
  .action(async (source: string, target: string, options: ServerOption) => {
    const isZip = /\.zip$/i.test(target);
    if (!isZip && existsSync(target) && (!formats.isFolder(target) || readdirSync(target).length > 0)) {
      throw new InputError(target, 'is not empty. Name a new folder, or a .zip.');
    }
    if (existsSync(source) && !options.server) {
      const { manifest, recordings } = await formats.loadDataset(source);
      const files = formats.bidsFiles(manifest, recordings, ({ samples }) => Promise.resolve(samples));
      if (isZip) await saveStream(target, formats.zipMadeFiles(files));
      else for (const file of files) await saveStream(join(target, file.path), file.content());
    } else {
      await using session = await openLastingSession(options);
      await using scratch = await mkdtempDisposable(join(tmpdir(), 'sinew-'));
      const zip = isZip ? target : join(scratch.path, 'export.zip');
      await saveStream(zip, bodyOf(await session.client.exportDataset({ dataset: source })));
      if (!isZip)
        for await (const entry of formats.zipEntries(zip, source))
          await saveStream(join(target, entry.path), entry.content());
    }
    tell(`Wrote ${target}.`);
  });

const recording = new Command('recording')
  .description('Write a recording with its labels as EDF+, BDF+ or CSV.')
  .argument('<recording>', 'an id on the server, or a file here')
  .argument('<file>', 'named .edf, .bdf or .csv')
  .option('--sample-rate-hz <n>', 'the rate, where a file states none', positiveNumber)
  .addOption(manifestOption())
  .addOption(serverOption())
  .action(
    async (source: string, target: string, options: ServerOption & ManifestOption & { sampleRateHz?: number }) => {
      const format = formats.recordingFormatOf(extname(target).slice(1), target);
      if (existsSync(source)) {
        await saveStream(target, formats.writeRecording(await loadRecordingFile(source, options), format));
      } else {
        await using session = await openLastingSession(options);
        await saveStream(target, bodyOf(await session.client.exportRecording({ id: source, format })));
      }
      tell(`Wrote ${target}.`);
    },
  );

const results = new Command('results')
  .description("Write a run's scores, a row for each subject, as Parquet or CSV.")
  .argument('<run>', "a run's id")
  .argument('<file>', 'named .parquet or .csv')
  .addOption(serverOption())
  .action(async (runId: string, target: string, options: ServerOption) => {
    const format = formats.tableFormatOf(target);
    await using session = await openLastingSession(options);
    const run = await session.client.getRun({ id: runId });
    if (run.state !== 'succeeded')
      throw new InputError(`run ${runId}`, `has no results, as its state is ${run.state}.`);
    const rows = await allOf((page) => session.client.listResults({ ...page, runId }), 'results');
    const ofRun = { run: run.id, dataset: run.datasetName, preset: run.preset };
    const flags = { synthetic: run.synthetic, replication: run.spec?.replication === true };
    const columns: formats.TableColumn[] = [
      ...Object.entries(ofRun).map(([name, text]) => ({ name, values: rows.map(() => text) })),
      ...Object.entries(flags).map(([name, flag]) => ({ name, values: rows.map(() => flag) })),
      ...Object.entries<number>({ ...run.detection }).map(([name, count]) => ({
        name,
        values: Int32Array.from(rows, () => count),
      })),
      { name: 'subject', values: rows.map(({ subject }) => subject) },
      ...(['accuracy', 'balancedAccuracy', 'macroF1'] as const).map((name) => ({
        name,
        values: rows.map(({ scores }) => scores?.[name] ?? NaN),
      })),
      { name: 'testWindows', values: Int32Array.from(rows, ({ scores }) => scores?.testWindows ?? 0) },
    ];
    await saveStream(target, formats.writeTable(columns, format));
    tell(`Wrote ${target}.`);
  });

const predictions = new Command('predictions')
  .description("Write a run's test windows, with each label's probability, as Parquet or CSV.")
  .argument('<run>', "a run's id")
  .argument('<file>', 'named .parquet or .csv')
  .addOption(serverOption())
  .action(async (id: string, target: string, options: ServerOption) => {
    const format = formats.tableFormatOf(target);
    await using session = await openLastingSession(options);
    const { caution } = await session.client.getRun({ id });
    await saveStream(target, bodyOf(await session.client.exportRunPredictions({ id, format })));
    if (caution) tell(caution);
    tell(`Wrote ${target}.`);
  });

export const exportCommand: Command = new Command('export')
  .description('Write a data set, a recording or results in an open format, or a model as C.')
  .addCommand(dataset)
  .addCommand(recording)
  .addCommand(results)
  .addCommand(predictions)
  .addCommand(exportModel)
  .addHelpText(
    'after',
    examples(
      'sinew export dataset recordings/ bids/',
      'sinew export recording trial.c3d trial.edf',
      'sinew export results RUN scores.parquet',
      'sinew export model models/1.sinew firmware/ --format c',
    ),
  );
