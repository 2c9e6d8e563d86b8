import { basename, join, resolve } from 'node:path';
import { InputError, SinewError } from '@sinew/core';
import {
  inspectFile,
  isFolder,
  isManifestName,
  listFolder,
  MANIFEST_NAME,
  manifestText,
  proposePattern,
} from '@sinew/formats';
import { Command } from 'commander';
import { examples } from '../../options.js';
import { saveFile } from '../../output/files.js';
import { print, tell } from '../../output/print.js';

export const init: Command = new Command('init')
  .description('Propose a dataset.yaml from the paths in a folder, and write it there.')
  .argument('<dir>')
  .option('--print', 'only print it')
  .option('--force', 'replace the one that is there')
  .addHelpText('after', examples('sinew init recordings/'))
  .action(async (folder: string, options: { print?: boolean; force?: boolean }) => {
    if (!isFolder(folder))
      throw new InputError(folder, 'is a file, where a folder is needed. If it is a zip, unpack it.');
    const files = listFolder(folder);
    const paths = files.map(({ path }) => path);
    if (paths.includes('dataset_description.json') && !options.force)
      return tell(`${folder} is BIDS, and needs no ${MANIFEST_NAME}.`);
    const existing = paths.find(isManifestName);
    if (existing && !options.print && !options.force) {
      throw new InputError(
        join(folder, existing),
        'exists already. Pass --print to see a proposal, or --force to replace it.',
      );
    }

    const proposal = proposePattern(paths, folder);
    const needs = await needsOf(files[paths.indexOf(proposal.matched[0])].localPath);
    const text = manifestText(basename(resolve(folder)), proposal, needs);
    print(text.trimEnd());
    if (options.print) return;
    const target = join(folder, existing ?? MANIFEST_NAME);
    saveFile(target, text);
    tell(
      `Wrote ${target}, for ${proposal.matched.length} of ${paths.length} files.${needs.length > 0 ? ` Fill in: ${needs.join(', ')}.` : ''}`,
    );
  });

/** The keys without which this file cannot be read. */
async function needsOf(file: string): Promise<string[]> {
  try {
    return (await inspectFile(file)).channels.some(({ sampleRateHz }) => sampleRateHz === null) ? ['sampleRateHz'] : [];
  } catch (error) {
    if (!(error instanceof SinewError)) throw error;
    if (error.message.includes('type: raw')) return ['sampleRateHz', 'format'];
    tell(error.message);
    return [];
  }
}
