import { Command } from 'commander';
import { adaptation } from './commands/live/adaptation.js';
import { audit } from './commands/privacy/audit.js';
import { backup, restore } from './commands/platform/backup.js';
import { bridge } from './commands/live/bridge.js';
import { calibrate } from './commands/live/calibrate.js';
import { compare } from './commands/experiments/compare.js';
import { datasets } from './commands/data/datasets.js';
import { demo } from './commands/platform/demo.js';
import { devices } from './commands/live/devices.js';
import { doctor } from './commands/platform/doctor.js';
import { erase, erasures } from './commands/privacy/erase.js';
import { exportCommand } from './commands/data/export.js';
import { features } from './commands/data/features.js';
import { identify } from './commands/data/identify.js';
import { init } from './commands/data/init.js';
import { inspect } from './commands/data/inspect.js';
import { liveTests } from './commands/live/live-tests.js';
import { models } from './commands/experiments/models.js';
import { predict } from './commands/live/predict.js';
import { quality } from './commands/data/quality.js';
import { recover } from './commands/platform/recover.js';
import { replay } from './commands/live/replay.js';
import { rerun } from './commands/experiments/rerun.js';
import { results } from './commands/experiments/results.js';
import { run } from './commands/experiments/run.js';
import { runs } from './commands/experiments/runs.js';
import { segment } from './commands/data/segment.js';
import { serve } from './commands/platform/serve.js';
import { signIn } from './commands/platform/sign-in.js';
import { shares } from './commands/privacy/shares.js';
import { simulate } from './commands/data/simulate.js';
import { sites } from './commands/platform/sites.js';
import { tokens } from './commands/platform/tokens.js';
import { upload } from './commands/data/upload.js';
import { examples } from './options.js';

const GROUPS: Record<string, Command[]> = {
  'Data:': [inspect, init, upload, datasets, exportCommand, segment, features, simulate],

  'Experiments:': [run, results, compare, rerun, runs, models],

  'Signal quality:': [quality, identify],

  'Prediction:': [predict, replay],

  'Devices:': [devices, bridge, calibrate, adaptation, liveTests],

  'Platform:': [serve, demo, signIn, sites, tokens],

  'Privacy:': [shares, audit, erase, erasures],

  'Upkeep:': [doctor, backup, restore, recover],
};

export function createProgram(): Command {
  const program = new Command('sinew')
    .description('Recognise movements from surface EMG.')
    .addHelpText('after', examples('sinew run experiment.yaml --data recordings.zip', 'sinew help run'));
  for (const [heading, commands] of Object.entries(GROUPS)) {
    for (const command of commands) program.addCommand(command.helpGroup(heading));
  }
  throwOnExit(program);
  return program;
}

function throwOnExit(command: Command): void {
  command.exitOverride().commands.forEach(throwOnExit);
}
