import { Command } from 'commander';
import { examples, type ServerOption, serverOption } from '../../options.js';
import { print } from '../../output/print.js';
import { openSession } from '../../platform/session.js';

export const signIn: Command = new Command('sign-in')
  .description("Print a link that opens the dashboard with your token's rights. It works once, within an hour.")
  .addOption(serverOption().makeOptionMandatory())
  .addHelpText('after', examples('sinew sign-in --server http://127.0.0.1:4700'))
  .action(async (options: ServerOption) => {
    await using session = await openSession(options);
    print(new URL((await session.client.createSignInLink()).path, session.url).href);
  });
