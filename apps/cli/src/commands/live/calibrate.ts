import type { Client, v1 } from '@sinew/client';
import { InputError } from '@sinew/core';
import { Command, Option } from 'commander';
import { interrupt } from '../../interrupt.js';
import { examples, type JsonOption, jsonOption, type ServerOption, serverOption, wholeNumber } from '../../options.js';
import { percent, print, printJson, tell } from '../../output/print.js';
import { openLastingSession } from '../../platform/session.js';
import { follow } from '../../steps/follow.js';

interface Options extends ServerOption, JsonOption, Omit<v1.Init<v1.StartCalibrationRequest>, 'device' | 'spec'> {
  readonly preset?: string;
  readonly tryOut?: boolean;
  readonly attemptMs?: number;
}

const milliseconds = wholeNumber(1, 60_000);

export const calibrate: Command = new Command('calibrate')
  .description('Cue the wearer of a streaming device, train on what they do, and switch the device to the new model.')
  .argument('<device>')
  .option('--gestures <list>', 'such as pinch,lateral,tripod', (list) => list.split(',').map((name) => name.trim()))
  .option('--repetitions <n>', 'of each gesture; by default 3', wholeNumber(2, 50))
  .option(
    '--hold-ms <n>',
    'how long a gesture is held; by default 3000, and for the command of --try-out 5000',
    milliseconds,
  )
  .option('--rest-ms <n>', 'the rest between gestures; by default 3000', milliseconds)
  .option('--preset <name>', 'the pipeline to train')
  .option('--name <name>', "of the model; by default the device's")
  .option('--subject <name>', 'the wearer')
  .addOption(
    new Option('--try-out', 'train nothing: listen to one attempt, and send one command').conflicts('gestures'),
  )
  .option('--attempt-ms <n>', 'how long --try-out listens; by default 3000', milliseconds)
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText(
    'after',
    examples('sinew calibrate left-arm --gestures pinch,lateral,tripod', 'sinew calibrate left-arm --try-out'),
  )
  .action(async (device: string, options: Options) => {
    if (!options.gestures && !options.tryOut) throw new InputError('calibrate', 'give --gestures, or --try-out.');
    await using session = await openLastingSession(options);
    await (options.tryOut ? tryOut : train)(session.client, device, options);
  });

async function tryOut(client: Client, device: string, { attemptMs, holdMs, json }: Options): Promise<void> {
  tell('Make one movement now.');
  const attempt = await client.tryOut({ device, attemptMs, holdMs }, { signal: interrupt });
  if (json) printJson(attempt);
  else print(`${attempt.label} (${percent(attempt.confidence)}). The device was sent: ${attempt.command?.text ?? ''}`);
}

async function train(client: Client, device: string, options: Options): Promise<void> {
  const { gestures, repetitions, holdMs, restMs, name, subject, preset } = options;
  const { id } = await client.startCalibration({
    device,
    gestures,
    repetitions,
    holdMs,
    restMs,
    name,
    subject,
    spec: { preset },
  });
  const events = cueing(client.watchCalibration({ id }, { signal: interrupt }));
  const done = await follow(events, () => client.cancelCalibration({ id }));
  if (options.json) {
    printJson(done);
    return;
  }
  print(
    `${device} now runs ${done.model}: ${percent(done.scores?.accuracy)} accuracy on repetitions that were left out.`,
  );
}

/** Prints each cue, in place of the progress bar while they last. */
async function* cueing(events: AsyncIterable<v1.Calibration>): AsyncGenerator<v1.Calibration> {
  for await (const event of events) {
    const { cue, progress, state, datasetId } = event;
    if (state === 'failed' && datasetId) tell(`The recording is kept as the data set ${datasetId}.`);
    if (!cue || !progress) yield event;
    else {
      const next = cue.label === 'rest' && cue.next ? `, then ${cue.next}` : '';
      tell(`[${progress.done + 1}/${progress.total}] ${cue.label.toUpperCase()} for ${cue.durationMs / 1000} s${next}`);
    }
  }
}
