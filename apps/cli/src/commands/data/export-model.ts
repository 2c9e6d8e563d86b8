import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describeFootprint, exportAsC } from '@sinew/codegen';
import { InputError } from '@sinew/core';
import { isFolder } from '@sinew/formats';
import { Command, Option } from 'commander';
import { examples, type ServerOption, serverOption } from '../../options.js';
import { saveFile } from '../../output/files.js';
import { print, printJson, tell } from '../../output/print.js';
import { MODEL_ARGUMENT, openModel } from '../../steps/model-files.js';

export const exportModel: Command = new Command('model')
  .description('Write a model as C for a microcontroller, with a Makefile, a self-test and an Arduino example.')
  .argument('<model>', MODEL_ARGUMENT)
  .argument('<dir>', 'a new or empty folder, or an earlier export to bring up to date')
  .addOption(new Option('--format <name>', 'the language').choices(['c']).default('c'))
  .option('--json', 'print its flash, RAM and multiplications as JSON')
  .addOption(serverOption())
  .addHelpText('after', examples('sinew export model models/1.sinew firmware/ --format c', 'make -C firmware test'))
  .action(async (reference: string, folder: string, options: ServerOption & { json?: boolean }) => {
    const { model } = await openModel(reference, options);
    const { files, footprint } = exportAsC(model, reference);
    const isEarlierExport = existsSync(join(folder, 'src', 'sinew_model.h'));
    if (existsSync(folder) && !isEarlierExport && (!isFolder(folder) || readdirSync(folder).length > 0))
      throw new InputError(folder, 'is not empty, and holds no earlier export. Name a new folder.');
    for (const [path, text] of Object.entries(files)) {
      // The sketch and the Makefile are the same for every model, and their user may have edited them.
      const isUsers = /^(Makefile|examples\/)/.test(path) && existsSync(join(folder, path));
      if (!isUsers) saveFile(join(folder, path), text);
    }
    tell(`Wrote ${folder}.`);
    if (options.json) printJson(footprint);
    else print(describeFootprint(footprint));
  });
