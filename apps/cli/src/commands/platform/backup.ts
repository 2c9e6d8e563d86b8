import { formatSize, SinewError } from '@sinew/core';
import { prepareDataDir } from '@sinew/platform/embedded';
import type { BackupSummary } from '@sinew/platform/maintenance';
import { Command } from 'commander';
import { examples, type JsonOption, jsonOption } from '../../options.js';
import { print, printJson } from '../../output/print.js';
import { printProblems } from '../../output/problems.js';
import {
  type DataDirOption,
  dataDirOption,
  reachDatabase,
  startDatabase,
  storeSettingsOf,
  watched,
} from '../../platform/stores.js';

const contentsOf = ({ rows, objects, sizeBytes }: BackupSummary): string =>
  `${rows} rows and ${objects} objects (${formatSize(sizeBytes)})`;

export const backup: Command = new Command('backup')
  .description('Copy the whole platform into a new folder. It may be running.')
  .argument('<dir>')
  .addOption(dataDirOption())
  .addOption(jsonOption())
  .addHelpText('after', examples('sinew backup /mnt/backups/monday --data-dir /srv/sinew'))
  .action(async (folder: string, options: DataDirOption & JsonOption) => {
    await using closers = new AsyncDisposableStack();
    const settings = storeSettingsOf(options);
    const [url, { writeBackup }] = [
      await reachDatabase(settings, closers),
      await import('@sinew/platform/maintenance'),
    ];
    const summary = await watched((watch) => writeBackup(url, settings.store, folder, watch));
    if (options.json) printJson(summary);
    else {
      print(`Saved ${contentsOf(summary)} in ${folder}.`);
      printProblems(summary.problems);
    }
    if (summary.problems.length > 0) {
      throw new SinewError(
        'conflict',
        'The backup can be restored, but has the faults listed. Keep the older backups.',
      );
    }
  });

export const restore: Command = new Command('restore')
  .description('Fill a new data directory, or an empty database and bucket, from a backup.')
  .argument('<dir>')
  .addOption(dataDirOption())
  .addOption(jsonOption())
  .addHelpText(
    'after',
    examples(
      'sinew restore /mnt/backups/monday --data-dir /srv/sinew-new',
      'DATABASE_URL=… S3_ENDPOINT=… S3_ACCESS_KEY=… S3_SECRET_KEY=… sinew restore /mnt/backups/monday',
    ),
  )
  .action(async (folder: string, options: DataDirOption & JsonOption) => {
    await using closers = new AsyncDisposableStack();
    const settings = storeSettingsOf(options);
    const { restoreBackup } = await import('@sinew/platform/maintenance');
    const openDatabase = async (): Promise<string> => {
      if (settings.store.type === 'folder') prepareDataDir(settings.dataDir);
      return settings.databaseUrl ?? startDatabase(settings, closers);
    };
    const summary = await watched((watch) => restoreBackup(folder, openDatabase, settings.store, watch));
    if (options.json) printJson(summary);
    else print(`Restored ${contentsOf(summary)}, as they stood at ${summary.createdAt}.`);
  });
