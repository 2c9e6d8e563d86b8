import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples } from '../../options.js';
import { print } from '../../output/print.js';

const cancel = apiCommand(
  'cancel <id>',
  'Stop a run that has not ended.',
  (client, [id]) => client.cancelRun({ id }),
  ({ experimentName, state }) => print(`The run of ${experimentName} has ended: ${state}.`),
);

const remove = apiCommand(
  'delete <id>',
  "Remove a run with its results and its models. Needs an admin's token.",
  (client, [id]) => client.deleteRun({ id }),
  ({ experimentName }) => print(`Deleted the run of ${experimentName}.`),
);

export const runs: Command = new Command('runs')
  .description('Cancel and delete runs. `sinew results` lists them.')
  .addCommand(cancel)
  .addCommand(remove)
  .addHelpText('after', examples('sinew runs delete RUN_ID'));
