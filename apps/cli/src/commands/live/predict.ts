import { InputError } from '@sinew/core';
import { commandsOf, commandWarningsOf, stepThatLooksAhead } from '@sinew/pipeline';
import { Command } from 'commander';
import { examples, type ServerOption, serverOption } from '../../options.js';
import { printPredictionHeader, printPredictions } from '../../output/predictions.js';
import { tell, tellWarnings } from '../../output/print.js';
import { loadSignalFor, type ManifestOption, manifestOption } from '../../steps/load-signal.js';
import { MODEL_ARGUMENT, openModel } from '../../steps/model-files.js';

export const predict: Command = new Command('predict')
  .description('Print a CSV row with a label, or the values of the targets, for each window of a file.')
  .argument('<model>', MODEL_ARGUMENT)
  .argument('<file>')
  .option('--commands', 'add the gesture, or rest, that a device with no action settings of its own would be sent')
  .addOption(manifestOption())
  .addOption(serverOption())
  .addHelpText('after', examples('sinew predict models/1.sinew trial_7.csv > predictions.csv'))
  .action(async (reference: string, file: string, options: ServerOption & ManifestOption & { commands?: boolean }) => {
    const { model } = await openModel(reference, options);
    const { data } = model;
    if (options.commands && (data.labels.length === 0 || stepThatLooksAhead(data.pipeline)))
      throw new InputError(
        '--commands',
        `${reference} is no classifier that can run in a stream. Leave the option out.`,
      );
    if (options.commands) tellWarnings(commandWarningsOf(data, reference));
    const predictions = model.predict(await loadSignalFor(model, file, options));
    if (predictions.length === 0) tell(`${file} has no whole window.`);
    const commands = options.commands ? commandsOf(data, predictions) : undefined;
    printPredictionHeader(data, commands && ['command']);
    printPredictions(
      predictions,
      commands?.map((gesture) => gesture || (data.restLabel ?? 'rest')),
    );
  });
