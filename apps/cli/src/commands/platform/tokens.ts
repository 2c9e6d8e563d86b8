import { allOf, type v1 } from '@sinew/client';
import { Command, Option } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples, timeOption } from '../../options.js';
import { print, printTable, tell } from '../../output/print.js';

function printTokens(all: readonly v1.Token[]): void {
  printTable(
    ['Name', 'Role', 'State', 'Expires', 'Id'],
    all.map(({ name, role, operator, revokedAt, expiresAt, id }) => [
      name,
      operator ? `${role}, operator` : role,
      revokedAt ? 'revoked' : expiresAt && Date.parse(expiresAt) <= Date.now() ? 'expired' : 'valid',
      expiresAt ?? 'never',
      id,
    ]),
  );
}

const list = apiCommand('list', "List the site's tokens.", (client) => allOf(client.listTokens, 'tokens'), printTokens);

const create = apiCommand(
  'create <name>',
  'Add a token, and print its secret.',
  (client, [name], { role, operator, expires }) =>
    client.createToken({ name, role, operator: Boolean(operator), expiresAt: expires }),
  ({ secret }) => {
    tell('The token is shown this once:');
    print(secret);
  },
)
  .addOption(
    new Option('--role <role>', 'what it may do').choices(['viewer', 'member', 'admin', 'device']).default('member'),
  )
  .option('--expires <when>', 'after a time such as 12h or 90d, or at a date; by default never', timeOption('later'))
  .option('--operator', 'let an admin token add sites too');

const revoke = apiCommand(
  'revoke <id>',
  'Revoke a token.',
  (client, [id]) => client.revokeToken({ id }),
  (token) => printTokens([token]),
);

export const tokens: Command = new Command('tokens')
  .description("List, add and revoke the site's tokens. Needs an admin's token.")
  .addCommand(list, { isDefault: true })
  .addCommand(create)
  .addCommand(revoke)
  .addHelpText(
    'after',
    examples('sinew tokens create left-armband --role device', 'sinew tokens create student --expires 90d'),
  );
