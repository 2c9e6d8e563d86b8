import type { v1 } from '@sinew/client';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples } from '../../options.js';
import { print } from '../../output/print.js';

function printState({ name, connected, adaptation }: v1.Device): void {
  if (adaptation) print(`${name}: ${adaptation.state}. ${adaptation.text}`);
  else print(connected ? `${name} runs no model of the preset "adaptive".` : `${name} is not streaming.`);
}

const show = apiCommand(
  'show <device>',
  "Say whether the device's model has adapted, and to what.",
  (client, [device]) => client.getDevice({ device }),
  printState,
);

const undo = apiCommand(
  'undo <device>',
  'Go back to the registered model, and keep it from adapting again.',
  (client, [device]) => client.undoAdaptation({ device }),
  printState,
);

const resume = apiCommand(
  'resume <device>',
  'Let the model adapt again.',
  (client, [device]) => client.resumeAdaptation({ device }),
  printState,
);

export const adaptation: Command = new Command('adaptation')
  .description("See, undo or resume a streaming device's adaptation to a moved band.")
  .addCommand(show, { isDefault: true })
  .addCommand(undo)
  .addCommand(resume)
  .addHelpText('after', examples('sinew adaptation left-arm', 'sinew adaptation undo left-arm'));
