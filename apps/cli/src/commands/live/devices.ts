import { allOf, type v1 } from '@sinew/client';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { actionsOption, readActions } from '../../live/actions-file.js';
import { examples } from '../../options.js';
import { print, printTable, tell, tellWarnings } from '../../output/print.js';

const MODEL = ['--model <model>', 'NAME, NAME@VERSION or NAME@ALIAS'] as const;

function printDevices(all: readonly v1.Device[]): void {
  printTable(
    ['Name', 'Model', 'State', 'Id'],
    all.map(({ name, model, connected, id }) => [name, model, connected ? 'streaming' : 'away', id]),
  );
}

function printSecret({ secret }: v1.IssuedDevice): void {
  tell("The device's token is shown this once:");
  print(secret);
}

const printOne = (device: v1.Device): void => printDevices([device]);

const list = apiCommand(
  'list',
  "List the site's devices.",
  (client) => allOf(client.listDevices, 'devices'),
  printDevices,
);

const add = apiCommand(
  'add <name>',
  'Register a device, and print its token.',
  async (client, [name], { model, actions }) => {
    const issued = await client.createDevice({ name, model, actions: readActions(actions) });
    tellWarnings(issued.device?.warnings);
    return issued;
  },
  printSecret,
);

const set = apiCommand(
  'set <device>',
  "Change a device's model or actions, for its running stream too.",
  async (client, [device], { model, actions }) => {
    const changed = await client.updateDevice({ device, model, actions: readActions(actions) });
    tellWarnings(changed.warnings);
    return changed;
  },
  printOne,
);

const renew = apiCommand(
  'renew <device>',
  "Revoke a device's token, and print a new one.",
  (client, [device]) => client.renewDeviceToken({ device }),
  printSecret,
);

const remove = apiCommand(
  'remove <device>',
  'Remove a device, and revoke its token.',
  (client, [device]) => client.deleteDevice({ device }),
  printOne,
);

export const devices: Command = new Command('devices')
  .description("List, register and configure the site's devices.")
  .addCommand(list, { isDefault: true })
  .addCommand(add.option(...MODEL).addOption(actionsOption()))
  .addCommand(set.option(...MODEL).addOption(actionsOption()))
  .addCommand(renew)
  .addCommand(remove)
  .addHelpText('after', examples('sinew devices add left-arm --model grasps-1@live --actions hand.yaml'));
