import { fastestRateOf, toSamples } from '@sinew/signal';
import { Command } from 'commander';
import { type LinkOptions, withLinkOptions } from '../../live/link-options.js';
import { examples, type ServerOption, serverOption, wholeNumber } from '../../options.js';
import { printPredictionHeader, printPredictions } from '../../output/predictions.js';
import { openSession } from '../../platform/session.js';
import { loadSignalFor, type ManifestOption, manifestOption } from '../../steps/load-signal.js';
import { MODEL_ARGUMENT, openModel } from '../../steps/model-files.js';
import { registerModel } from '../../steps/register-model.js';

const FRAME_MS = 25;

interface ReplayOptions extends ServerOption, ManifestOption, LinkOptions {
  readonly fast?: boolean;
  readonly adapt?: boolean;
  readonly device?: string;
  readonly frameSamples?: number;
}

export const replay: Command = withLinkOptions(new Command('replay'))
  .description('Stream a file through the device gateway as a device would, and print the rows of `predict`.')
  .argument('<model>', `${MODEL_ARGUMENT}; a file is registered first`)
  .argument('<file>')
  .option('--fast', 'send the frames at once, not in real time')
  .option('--adapt', 'let an adaptive model follow the signal, as it does live; the rows may then differ')
  .option(
    '--device <name>',
    'stream as this registered device; with --adapt, it goes on from what it has learnt and keeps more',
  )
  .option('--frame-samples <n>', `samples in a frame; by default ${FRAME_MS} ms of them`, wholeNumber(1, 1_000_000))
  .addOption(manifestOption())
  .addOption(serverOption())
  .addHelpText('after', examples('sinew replay models/1.sinew trial_7.csv --fast'))
  .action(async (reference: string, path: string, options: ReplayOptions) => {
    const { model } = await openModel(reference, options);
    const signal = await loadSignalFor(model, path, options);
    const sampleRateHz = fastestRateOf(model.data.acquisition);
    const frameSamples = options.frameSamples ?? Math.max(1, toSamples(FRAME_MS, sampleRateHz));

    await using session = await openSession(options, options.transport === 'mqtt');
    const { streamSignal } = await import('../../steps/stream-signal.js');
    const stream = streamSignal(session, signal, {
      ...options,
      model: await registerModel(session.client, reference),
      sampleRateHz,
      frameSamples,
    });
    printPredictionHeader(model.data);
    for await (const predictions of stream) printPredictions(predictions);
  });
