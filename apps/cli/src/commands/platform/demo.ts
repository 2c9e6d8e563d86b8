import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { v1 } from '@sinew/client';
import { InputError } from '@sinew/core';
import { writeSimulatedDataset } from '@sinew/formats';
import { joinSignals, SIMULATED_GESTURES, SimulatedArm } from '@sinew/signal';
import { Command } from 'commander';
import { untilInterrupted } from '../../interrupt.js';
import { examples } from '../../options.js';
import { saveFile } from '../../output/files.js';
import { percent, print, tell } from '../../output/print.js';
import { type Session, sessionOf } from '../../platform/session.js';
import { startPlatform } from '../../platform/start-platform.js';
import { runExperiment } from '../../steps/run-experiment.js';
import { archiveOf, uploadDataset } from '../../steps/upload-dataset.js';
import { type ListenOptions, settingsOf, withListenOptions } from './serve.js';

const NAME = 'demo';
const LIVE_MODEL = `${NAME}-1`;
const EXPERIMENT = { split: { per: 'subject', train: { session: ['1'] }, test: { session: ['2'] } } };

export const demo: Command = withListenOptions(new Command('demo'))
  .description('Serve the platform with a demo site: synthetic recordings, trained and streamed once.')
  .addHelpText('after', examples('sinew demo --port 0'))
  .action(async (options: ListenOptions) => {
    await using platform = await startPlatform({ settings: settingsOf(options), firstSite: NAME });
    const folder = join(options.dataDir, NAME);
    const session = sessionOf(platform.url ?? '', keepToken(join(options.dataDir, 'demo-token'), platform.token));
    if ((await session.client.listModels({ name: LIVE_MODEL })).models.length === 0) await fill(session, folder);
    print(nextSteps(session, folder, (await session.client.createSignInLink()).path));
    await untilInterrupted();
  });

/** The demo keeps its own token, so that every start can print it. */
function keepToken(path: string, firstToken?: string): string {
  if (firstToken) writeFileSync(path, firstToken, { mode: 0o600 });
  if (existsSync(path)) return readFileSync(path, 'utf8');
  throw new InputError(
    '--data-dir',
    'holds a platform that is not the demo. Run `sinew serve` on it, or choose another.',
  );
}

async function fill(session: Session, folder: string): Promise<void> {
  const { client } = session;
  writeSimulatedDataset(join(folder, 'data'), NAME);
  saveFile(join(folder, 'experiment.yaml'), `split: ${JSON.stringify(EXPERIMENT.split)}\n`);
  const dataset = await uploadDataset(client, archiveOf(join(folder, 'data')));
  tell(`Uploaded ${dataset.recordingCount} synthetic recordings of ${dataset.subjects.length} simulated subjects.`);
  const run = await runExperiment(client, { dataset: dataset.id, spec: EXPERIMENT });
  tell(`Trained ${run.preset} on session 1: ${percent(run.scores?.accuracy)} accuracy on synthetic session 2.`);
  await client.setAlias({ model: LIVE_MODEL, alias: 'live' });

  const { streamSignal } = await import('../../steps/stream-signal.js');
  const arm = new SimulatedArm({ session: 'live' });
  const { channels } = arm.acquisition;
  const { sampleRateHz } = channels[0];
  const signal = joinSignals(
    SIMULATED_GESTURES.map((gesture) => arm.next(gesture, sampleRateHz)),
    channels.length,
  );
  const options = { model: `${LIVE_MODEL}@live`, sampleRateHz, frameSamples: 25, fast: true };
  const predictions: v1.Prediction[] = (await Array.fromAsync(streamSignal(session, signal, options))).flat();
  tell(`Streamed ${SIMULATED_GESTURES.length} s from a simulated device, and got ${predictions.length} predictions.`);
}

function nextSteps({ url, token }: Session, folder: string, signInPath: string): string {
  return `
Sinew is serving at ${url}, with a demo site of synthetic data.

Sign in, once and within an hour: ${url}${signInPath}

Or try these in another terminal:
  export SINEW_SERVER=${url} SINEW_TOKEN=${token}
  bin/sinew.js results
  bin/sinew.js replay ${LIVE_MODEL}@live ${join(folder, 'data', 'subject1', 'session2.csv')}
  bin/sinew.js run ${join(folder, 'experiment.yaml')} --data ${join(folder, 'data')}
  curl -H "Authorization: Bearer $SINEW_TOKEN" $SINEW_SERVER/v1/datasets

Ctrl-C stops it.`;
}
