import { basename, join, resolve } from 'node:path';
import { InputError } from '@sinew/core';
import { isFolder, isManifestName, listFolder, MANIFEST_NAME, proposeFromSamples } from '@sinew/formats';
import { Command } from 'commander';
import { examples } from '../../options.js';
import { saveFile } from '../../output/files.js';
import { print, tell } from '../../output/print.js';

const BIDS_DESCRIPTION = 'dataset_description.json';

export const init: Command = new Command('init')
  .description('Propose a dataset.yaml from the paths and the files in a folder, and write it there.')
  .argument('<dir>')
  .option('--print', 'only print it')
  .option('--force', 'replace the one that is there')
  .addHelpText('after', examples('sinew init recordings/'))
  .action(async (folder: string, options: { print?: boolean; force?: boolean }) => {
    if (!isFolder(folder))
      throw new InputError(folder, 'is a file, where a folder is needed. If it is a zip, unpack it.');
    const files = listFolder(folder);
    const paths = files.map(({ path }) => path);
    if (paths.includes(BIDS_DESCRIPTION) && !options.force)
      return tell(`${folder} is BIDS, and needs no ${MANIFEST_NAME}.`);
    const existing = paths.find(isManifestName);
    if (existing && !options.print && !options.force) {
      throw new InputError(
        join(folder, existing),
        'exists already. Pass --print to see a proposal, or --force to replace it.',
      );
    }

    const others = paths.filter((path) => path !== BIDS_DESCRIPTION && !isManifestName(basename(path)));
    const localPaths = new Map(files.map(({ path, localPath }) => [path, localPath]));
    const { manifest, doubts, needs, matchedCount } = await proposeFromSamples(
      others,
      basename(resolve(folder)),
      (path) => {
        const localPath = localPaths.get(path);
        return localPath === undefined ? undefined : { localPath };
      },
    );
    print(manifest.trimEnd());
    if (options.print) return;
    const target = join(folder, existing ?? MANIFEST_NAME);
    saveFile(target, manifest);
    tell(
      `Wrote ${target}, for ${matchedCount} of ${paths.length} files.${needs.length > 0 ? ` Fill in: ${needs.join(', ')}.` : ''}`,
    );
    doubts.forEach(tell);
  });
