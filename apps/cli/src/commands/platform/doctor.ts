import { SinewError } from '@sinew/core';
import { Command } from 'commander';
import { examples, type JsonOption, jsonOption } from '../../options.js';
import { print, printJson } from '../../output/print.js';
import { printProblems } from '../../output/problems.js';
import { type DataDirOption, dataDirOption, reachDatabase, storeSettingsOf, watched } from '../../platform/stores.js';

export const doctor: Command = new Command('doctor')
  .description('Check every row against its objects and their hashes. The platform may be running.')
  .addOption(dataDirOption())
  .option('--tidy', 'remove stale caches, and objects that no row names')
  .addOption(jsonOption())
  .addHelpText('after', examples('sinew doctor --data-dir /srv/sinew'))
  .action(async (options: DataDirOption & JsonOption & { tidy?: boolean }) => {
    await using closers = new AsyncDisposableStack();
    const settings = storeSettingsOf(options);
    const [url, { diagnose }] = [await reachDatabase(settings, closers), await import('@sinew/platform/maintenance')];
    const diagnosis = await watched((watch) => diagnose(url, settings.store, { ...watch, tidy: options.tidy }));
    const { clean, checkedObjects, problems, leftovers, removedObjects } = diagnosis;
    if (options.json) printJson(diagnosis);
    else {
      print(`Checked ${checkedObjects} objects${clean ? ': all is well.' : '.'}`);
      if (removedObjects > 0) print(`Removed: ${removedObjects}.`);
      const cure = options.tidy
        ? "They are of sites that this database does not know, and may be another platform's"
        : '--tidy removes them';
      if (leftovers.length > 0) print(`Objects that no row names: ${leftovers.length}. ${cure}.`);
      printProblems(problems);
    }
    if (!clean) throw new SinewError('conflict', `Problems found: ${problems.length}.`);
  });
