import type { v1 } from '@sinew/client';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples, wholeNumber } from '../../options.js';
import { print, printTable } from '../../output/print.js';

function printState({ name, connected, adaptation }: v1.Device): void {
  if (adaptation) print(`${name}: ${adaptation.state}. ${adaptation.text}`);
  else print(connected ? `${name} runs no model that adapts.` : `${name} is not streaming.`);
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

function printVersions({ versions }: v1.ListAdaptationsResponse): void {
  if (versions.length === 0) return print('The device keeps nothing.');
  printTable(
    ['Version', 'Updated', 'Sittings', 'Found'],
    versions.map(({ version, updatedAt = '', adaptation: found }) => [
      version,
      updatedAt,
      found?.sittings ?? 0,
      found?.text ?? '',
    ]),
  );
}

const history = apiCommand(
  'history <device>',
  'List the kept versions of what the device has learnt, the one in use first.',
  (client, [device]) => client.listAdaptations({ device }),
  printVersions,
);

const revert = apiCommand(
  'revert <device> <version>',
  'Go back to an earlier version of what the device has learnt.',
  (client, [device, version]) => client.revertAdaptation({ device, version: wholeNumber(1, 2 ** 31 - 1)(version) }),
  printVersions,
);

const forget = apiCommand(
  'forget <device>',
  'Delete all that the device has learnt, as when it goes to another wearer.',
  (client, [device]) => client.forgetAdaptations({ device }),
  printVersions,
);

const cue = apiCommand(
  'cue <device> [gestures...]',
  'Cue the wearer through the gesture that the model asks for, or those named, or else all, and adapt with them.',
  (client, [device, ...gestures]) => client.cueAdaptation({ device, gestures }),
  ({ text }) => print(text),
);

export const adaptation: Command = new Command('adaptation')
  .description("See, guide or undo what a device's model learns of its wearer.")
  .addCommand(show, { isDefault: true })
  .addCommand(undo)
  .addCommand(resume)
  .addCommand(cue)
  .addCommand(history)
  .addCommand(revert)
  .addCommand(forget)
  .addHelpText(
    'after',
    examples(
      'sinew adaptation left-arm',
      'sinew adaptation cue left-arm fist open',
      'sinew adaptation revert left-arm 3',
    ),
  );
