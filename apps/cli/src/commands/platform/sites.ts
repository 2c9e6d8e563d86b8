import { allOf, type v1 } from '@sinew/client';
import { formatSize, parseSize } from '@sinew/core';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples, wholeNumber } from '../../options.js';
import { print, printTable, tell } from '../../output/print.js';

const list = apiCommand(
  'list',
  "List your own site, or with an operator's token every site.",
  (client) => allOf(client.listSites, 'sites'),
  (all) =>
    printTable(
      ['Name', 'Id'],
      all.map(({ name, id }) => [name, id]),
    ),
);

const create = apiCommand(
  'create <name>',
  "Add a site, and print its first admin's token. Needs an operator's token.",
  (client, [name]) => client.createSite({ name }),
  ({ site, admin }) => {
    tell(`Created ${site?.name ?? ''}. Its first admin's token is shown this once:`);
    print(admin?.secret ?? '');
  },
);

function printUsage({ site, storedBytes, cachedBytes, storageQuotaBytes, requestsPerMinute }: v1.Usage): void {
  printTable(
    ['Site', 'Stored', 'Quota', 'Requests a minute', 'Cached'],
    [
      [
        site,
        formatSize(storedBytes),
        storageQuotaBytes ? formatSize(storageQuotaBytes) : 'none',
        requestsPerMinute || 'any',
        formatSize(cachedBytes),
      ],
    ],
  );
}

const usage = apiCommand(
  'usage [site]',
  "Show what your site stores, and its limits. Another site's need an operator's token.",
  (client, args) => client.getUsage({ site: args.at(0) }),
  printUsage,
);

const clearCache = apiCommand(
  'clear-cache',
  "Remove your site's cached features, which are made again when needed. Needs an admin's token.",
  (client) => client.clearCache({}),
  printUsage,
);

const limit = apiCommand(
  'limit <site>',
  "Set a site's limits; 0 lifts one. Needs an operator's token.",
  (client, [site], { storage, requestsPerMinute, defaults }) =>
    client.setSiteLimits({
      site,
      storageQuotaBytes: storage === undefined ? undefined : parseSize(storage, '--storage'),
      requestsPerMinute: requestsPerMinute === undefined ? undefined : Number(requestsPerMinute),
      useDefaults: Boolean(defaults),
    }),
  printUsage,
)
  .option('--storage <size>', 'its quota, such as 500GB')
  .option('--requests-per-minute <n>', 'its rate limit', wholeNumber(0, 1e9))
  .option('--defaults', "return whichever is not given to the platform's default");

export const sites: Command = new Command('sites')
  .description('List, add and limit sites.')
  .addCommand(list, { isDefault: true })
  .addCommand(create)
  .addCommand(usage)
  .addCommand(limit)
  .addCommand(clearCache)
  .addHelpText('after', examples('sinew sites create north-lab', 'sinew sites limit north-lab --storage 500GB'));
