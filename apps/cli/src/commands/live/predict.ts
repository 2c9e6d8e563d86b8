import { Command } from 'commander';
import { examples, type ServerOption, serverOption } from '../../options.js';
import { printPredictionHeader, printPredictions } from '../../output/predictions.js';
import { tell } from '../../output/print.js';
import { loadSignalFor, type ManifestOption, manifestOption } from '../../steps/load-signal.js';
import { MODEL_ARGUMENT, openModel } from '../../steps/model-files.js';

export const predict: Command = new Command('predict')
  .description('Print a CSV row with a label, or the values of the targets, for each window of a file.')
  .argument('<model>', MODEL_ARGUMENT)
  .argument('<file>')
  .addOption(manifestOption())
  .addOption(serverOption())
  .addHelpText('after', examples('sinew predict models/1.sinew trial_7.csv > predictions.csv'))
  .action(async (reference: string, file: string, options: ServerOption & ManifestOption) => {
    const { model } = await openModel(reference, options);
    const predictions = model.predict(await loadSignalFor(model, file, options));
    if (predictions.length === 0) tell(`${file} has no whole window.`);
    printPredictionHeader(model.data);
    printPredictions(predictions);
  });
