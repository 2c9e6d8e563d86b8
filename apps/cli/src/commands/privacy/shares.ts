import { allOf, type v1 } from '@sinew/client';
import { InputError } from '@sinew/core';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples } from '../../options.js';
import { printTable } from '../../output/print.js';

function printShares(all: readonly v1.Share[]): void {
  printTable(
    ['What', 'Name', 'From', 'To', 'State', 'Id'],
    all.map(({ kind, name, owner, site, state, id }) => [kind, name, owner, site, state, id]),
  );
}

const list = apiCommand(
  'list',
  'List the shares that the site has given and been given.',
  (client) => allOf(client.listShares, 'shares'),
  printShares,
);

const create = apiCommand(
  'create <site>',
  "Let another site read a data set or a version of a model. Needs an admin's token.",
  (client, [site], { dataset, model }) => {
    if (!dataset === !model) throw new InputError('shares create', 'give either --dataset or --model.');
    return client.createShare({ site, dataset, model });
  },
  (share) => printShares([share]),
)
  .option('--dataset <name-or-id>', 'the data set')
  .option('--model <model>', 'the version that this stands for now');

const revoke = apiCommand(
  'revoke <id>',
  "End a share. Needs an admin's token.",
  (client, [id]) => client.revokeShare({ id }),
  (share) => printShares([share]),
);

export const shares: Command = new Command('shares')
  .description('Share data sets and models with other sites, which then know them as SITE/NAME.')
  .addCommand(list, { isDefault: true })
  .addCommand(create)
  .addCommand(revoke)
  .addHelpText('after', examples('sinew shares create north-lab --dataset grips'));
