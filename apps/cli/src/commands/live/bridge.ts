import { InputError } from '@sinew/core';
import { Command, Option } from 'commander';
import type { BridgeOptions } from '../../bridge/run-bridge.js';
import { actionsOption, readActions } from '../../live/actions-file.js';
import { withLinkOptions } from '../../live/link-options.js';
import { examples, positiveNumber, type ServerOption, serverOption, wholeNumber } from '../../options.js';
import { openSession } from '../../platform/session.js';
import { registerModel } from '../../steps/register-model.js';

type Options = Omit<BridgeOptions, 'actions'> & ServerOption & { readonly actions?: string };

const baud = wholeNumber(50, 12_000_000);

export const bridge: Command = withLinkOptions(new Command('bridge'), 'websocket')
  .description('Stream a board to the platform, and print its commands or write them to a prosthesis.')
  .argument('<source>', 'a serial port such as /dev/ttyACM0 or COM3, - for standard input, or simulator')
  .addOption(
    new Option('--protocol <name>', 'what the source speaks')
      .choices(['lines', 'myoware', 'bitalino', 'cyton'])
      .default('lines'),
  )
  .option('--baud <n>', "the source's speed", baud, 115_200)
  .option('--channels <n>', 'how many there are', wholeNumber(1, 1024))
  .option('--inputs <list>', 'which inputs of a BITalino or Cyton to read, such as 1,2,5', (list) =>
    list.split(',').map(wholeNumber(1, 16)),
  )
  .option('--keep-settings', "leave a Cyton's channels as they are, and do not set them up for bipolar EMG")
  .option('--sample-rate-hz <n>', 'the sampling rate', positiveNumber)
  .option('--envelope', 'the signal is rectified and smoothed already')
  .option('--ring', 'the channels are evenly spaced round the limb, in order')
  .option('--mains-hz <n>', 'the mains frequency, which a calibration records', positiveNumber)
  .option('--frame-ms <n>', 'the signal in each frame', wholeNumber(1, 250), 25)
  .option('--device <name>', "the registered device that this is; a device's own token implies it")
  .option('--model <model>', "a .sinew file, NAME, NAME@VERSION or NAME@ALIAS; by default the device's")
  .addOption(actionsOption())
  .option('--no-adapt', 'keep an adaptive model from following a moved band')
  .option('--actuator <port>', "the serial port of a prosthesis, which may be the source's")
  .option('--actuator-baud <n>', 'its speed', baud, 115_200)
  .addOption(
    new Option('--commands <format>', "a command's text, or JSON with its pose and speed")
      .choices(['text', 'json'])
      .default('text'),
  )
  .addOption(serverOption())
  .addHelpText(
    'after',
    examples(
      'sinew bridge /dev/ttyACM0 --protocol myoware --actuator /dev/rfcomm0',
      'sinew bridge simulator --model demo-1@live',
    ),
  )
  .action(async (source: string, options: Options) => {
    if (!options.server && !options.model)
      throw new InputError('bridge', 'give --server, or a model file as --model to run on a temporary platform.');
    const actions = readActions(options.actions);
    const { runBridge } = await import('../../bridge/run-bridge.js');
    await using session = await openSession(options, options.transport === 'mqtt');
    const model = options.model && (await registerModel(session.client, options.model));
    await runBridge(session, source, { ...options, model, actions });
  });
