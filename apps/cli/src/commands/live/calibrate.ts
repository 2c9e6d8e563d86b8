import type { Client, v1 } from '@sinew/client';
import { InputError } from '@sinew/core';
import { Command, Option } from 'commander';
import { interrupt } from '../../interrupt.js';
import { examples, type JsonOption, jsonOption, type ServerOption, serverOption, wholeNumber } from '../../options.js';
import { attemptPlot } from '../../output/attempt-plot.js';
import { saveFile } from '../../output/files.js';
import { EffortBar } from '../../output/effort-bar.js';
import { formatValue, headingOf } from '../../output/metrics.js';
import { percent, print, printJson, printTable, tell, tellWarnings } from '../../output/print.js';
import { openLastingSession } from '../../platform/session.js';
import { follow } from '../../steps/follow.js';
import { readExperiment } from '../../steps/read-experiment.js';

interface Options extends ServerOption, JsonOption, Omit<v1.Init<v1.StartCalibrationRequest>, 'device' | 'spec'> {
  readonly preset?: string;
  readonly experiment?: string;
  readonly axes?: Record<string, string[]>;
  readonly tryOut?: boolean;
  readonly model?: string;
  readonly plot?: string;
  readonly attemptMs?: number;
}

/** The gateway gives a file that has no split one of its own, so the file is checked as if it had one. */
const CALIBRATION_KEYS = { split: { leaveOneOut: 'repetition' } };

const milliseconds = wholeNumber(1, 60_000);

export const calibrate: Command = new Command('calibrate')
  .description('Cue the wearer of a streaming device, train on what they do, and switch the device to the new model.')
  .argument('<device>')
  .option('--gestures <list>', 'such as pinch,lateral,tripod', (list) => list.split(',').map((name) => name.trim()))
  .option(
    '--axes <list>',
    'follow moving cues and learn continuous control, as in wrist=flexion/extension,grip=fist',
    parseAxes,
  )
  .option('--repetitions <n>', 'of each gesture; by default 3', wholeNumber(2, 50))
  .option(
    '--hold-ms <n>',
    'how long a gesture is held; by default 3000, and for the command of --try-out 5000',
    milliseconds,
  )
  .option('--rest-ms <n>', 'the rest between gestures; by default 3000', milliseconds)
  .option('--preset <name>', "the pipeline to train, by default control; it replaces the experiment file's preset")
  .option('--experiment <file>', 'an experiment file to train; of a sweep, the device gets the best model')
  .option('--name <name>', "of the model; by default the device's")
  .option('--subject <name>', 'the wearer')
  .addOption(
    new Option('--try-out', 'train nothing: listen to one attempt, and send one command').conflicts([
      'gestures',
      'axes',
      'experiment',
    ]),
  )
  .option('--attempt-ms <n>', 'how long --try-out listens; by default 3000', milliseconds)
  .addOption(new Option('--model <model>', "for --try-out; by default the device's").conflicts('gestures'))
  .addOption(
    new Option('--plot <file.svg>', 'for --try-out: draw the attempt among the training points').conflicts('gestures'),
  )
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText(
    'after',
    examples(
      'sinew calibrate left-arm --gestures pinch,lateral,tripod',
      'sinew calibrate left-arm --gestures pinch,lateral --experiment experiment.yaml',
      'sinew calibrate left-arm --axes wrist=flexion/extension,grip=fist',
      'sinew calibrate left-arm --try-out --plot attempt.svg',
    ),
  )
  .action(async (device: string, options: Options) => {
    if (!options.gestures && !options.axes && !options.tryOut)
      throw new InputError('calibrate', 'give --gestures, --axes or --try-out.');
    await using session = await openLastingSession(options);
    await (options.tryOut ? tryOut : train)(session.client, device, options);
  });

function parseAxes(list: string): Record<string, string[]> {
  const axes = list.split(',').map((axis) => axis.split(/[=/]/).map((word) => word.trim()));
  return Object.fromEntries(axes.map(([name, ...gestures]) => [name, gestures.length > 0 ? gestures : [name]]));
}

async function tryOut(
  client: Client,
  device: string,
  { attemptMs, holdMs, model, plot, json }: Options,
): Promise<void> {
  tell('Make one movement now.');
  const attempt = await client.tryOut(
    { device, attemptMs, holdMs, model, plot: plot !== undefined },
    { signal: interrupt },
  );
  if (plot && attempt.plot) saveFile(plot, attemptPlot(attempt.plot, `${attempt.label}, by ${attempt.model}`));
  if (json) printJson(attempt);
  else print(`${attempt.label} (${percent(attempt.confidence)}). The device was sent: ${attempt.command?.text ?? ''}`);
}

async function train(client: Client, device: string, options: Options): Promise<void> {
  const { repetitions, holdMs, restMs, name, subject, preset, experiment, axes } = options;
  const gestures = options.gestures ?? Object.values(axes ?? {}).flat();
  const continuous = axes && { task: 'regression', axes };
  const written = experiment
    ? await readExperiment(experiment, preset, { ...CALIBRATION_KEYS, ...continuous })
    : { preset };
  const spec = { ...written, ...continuous };
  const { id } = await client.startCalibration({
    device,
    gestures,
    repetitions,
    holdMs,
    restMs,
    name,
    subject,
    spec,
  });
  const events = cueing(client.watchCalibration({ id }, { signal: interrupt }));
  const done = await follow(events, () => client.cancelCalibration({ id }));
  if (options.json) {
    printJson(done);
    return;
  }
  const { candidates, model, runId } = done;
  const [metric] = (await client.getRun({ id: runId })).metrics;
  tellWarnings(candidates.at(0)?.warnings);
  if (candidates.length > 1) {
    const rows = candidates.map((candidate) => [candidate.name, candidate.model, formatValue(metric, candidate.score)]);
    printTable(['Run', 'Model', headingOf(metric)], rows);
  }
  const use = candidates.at(0)?.tryOutOnly ? `tries out ${model}` : `runs ${model}`;
  print(
    `${device} now ${use}: ${formatValue(metric, candidates[0].score)} ${metric.title} on repetitions that were left out.`,
  );
  if (candidates.at(0)?.tryOutOnly)
    tell('This model takes whole attempts, so use it with --try-out. The stream keeps the model that it had.');
  if (candidates.length > 1) tell('To try out another of these, give it as --model.');
}

/** Prints each cue, in place of the progress bar while they last. */
async function* cueing(events: AsyncIterable<v1.Calibration>): AsyncGenerator<v1.Calibration> {
  using bar = new EffortBar();
  for await (const event of events) {
    bar.hide();
    const { cue, progress, state, datasetId } = event;
    if (state === 'failed' && datasetId) tell(`The recording is kept as the data set ${datasetId}.`);
    if (!cue || !progress) yield event;
    else {
      const next = cue.label === 'rest' && cue.next ? `, then ${cue.next}` : '';
      const manner = cue.efforts.length > 0 ? ', slowly harder and then softer,' : '';
      tell(
        `[${progress.done + 1}/${progress.total}] ${cue.label.toUpperCase()}${manner} for ${cue.durationMs / 1000} s${next}`,
      );
      bar.show(cue);
    }
  }
}
