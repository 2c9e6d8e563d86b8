import { existsSync, readdirSync } from 'node:fs';
import { InputError } from '@sinew/core';
import { isFolder, writeSimulatedDataset } from '@sinew/formats';
import type { SimulationOptions } from '@sinew/signal';
import { Command } from 'commander';
import { examples, wholeNumber } from '../../options.js';
import { makeFolder } from '../../output/files.js';
import { tell } from '../../output/print.js';

export const simulate: Command = new Command('simulate')
  .description('Write a synthetic data set: simulated subjects who make six gestures with a ring of electrodes on.')
  .argument('<dir>', 'a new or empty folder')
  .option('--subjects <n>', 'how many', wholeNumber(1, 100), 3)
  .option('--sessions <n>', 'for each subject', wholeNumber(1, 20), 2)
  .option('--repetitions <n>', 'of each gesture in a session', wholeNumber(1, 50), 3)
  .option('--channels <n>', 'round the arm', wholeNumber(1, 64), 8)
  .option('--sample-rate-hz <n>', 'of every channel', wholeNumber(100, 4000), 1000)
  .option('--continuous', 'let each contraction swell and fade, with a wrist angle and a grip force as targets')
  .option('--seed <n>', 'the same seed gives the same files', wholeNumber(0, 2 ** 31), 1)
  .addHelpText('after', examples('sinew simulate synthetic/ --subjects 5'))
  .action((folder: string, options: SimulationOptions) => {
    if (existsSync(folder) && (!isFolder(folder) || readdirSync(folder).length > 0)) {
      throw new InputError(folder, 'is not an empty folder. Choose a new one, so that nothing is overwritten.');
    }
    makeFolder(folder);
    writeSimulatedDataset(folder, 'synthetic', options);
    tell(`Wrote a synthetic data set to ${folder}.`);
  });
