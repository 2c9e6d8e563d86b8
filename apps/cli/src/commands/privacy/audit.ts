import type { Client, v1 } from '@sinew/client';
import type { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples, timeOption, wholeNumber } from '../../options.js';
import { printTable } from '../../output/print.js';

async function readEvents(client: Client, options: Record<string, string | undefined>): Promise<v1.AuditEvent[]> {
  const { action, target, tokenId, site, since, until } = options;
  const filter = { action, target, tokenId, site, since, until, changes: options.changes ? true : undefined };
  const events: v1.AuditEvent[] = [];
  let pageToken = '';
  do {
    const page = await client.listAuditEvents({
      ...filter,
      pageToken,
      pageSize: Number(options.limit) - events.length,
    });
    events.push(...page.events);
    pageToken = page.nextPageToken;
  } while (pageToken && events.length < Number(options.limit));
  return events;
}

export const audit: Command = apiCommand(
  'audit',
  "Show who read or changed what, newest first. Needs an admin's token.",
  (client, _, options) => readEvents(client, options),
  (events) =>
    printTable(
      ['Time', 'Site', 'Token', 'Action', 'Outcome', 'Targets'],
      events.map(({ createdAt = '', site, tokenName, action, outcome, targets }) => [
        createdAt,
        site,
        tokenName || '(a job)',
        action,
        outcome,
        targets.join(', '),
      ]),
    ),
)
  .option('--changes', 'leave out the reads')
  .option('--action <method>', 'only this method, such as downloadOriginal')
  .option('--target <id-or-name>', 'only what touched this')
  .option('--token-id <id>', "only this token's calls")
  .option('--site <name>', "only this site's calls")
  .option('--since <when>', 'a time ago such as 12h or 7d, or a date', timeOption('earlier'))
  .option('--until <when>', 'likewise', timeOption('earlier'))
  .option('--limit <n>', 'at most this many', wholeNumber(1, 1e7), 50)
  .addHelpText(
    'after',
    examples('sinew audit --changes --since 7d', 'sinew audit --target DATASET_ID --limit 1000 --json'),
  );
