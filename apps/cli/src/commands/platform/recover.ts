import { Command } from 'commander';
import { examples } from '../../options.js';
import { print, tell } from '../../output/print.js';
import { type DataDirOption, dataDirOption, reachDatabase, storeSettingsOf } from '../../platform/stores.js';

export const recover: Command = new Command('recover')
  .description("Give a site a new admin token, when its last is lost or has expired. Needs the platform's settings.")
  .argument('<site>')
  .option('--operator', 'let it add and limit sites too')
  .addOption(dataDirOption())
  .addHelpText('after', examples('sinew recover main --operator --data-dir /srv/sinew'))
  .action(async (site: string, options: DataDirOption & { operator?: boolean }) => {
    await using closers = new AsyncDisposableStack();
    const url = await reachDatabase(storeSettingsOf(options), closers);
    const { recoverAdmin } = await import('@sinew/platform/maintenance');
    const secret = await recoverAdmin(url, site, options.operator ?? false);
    tell('The token is shown this once:');
    print(secret);
  });
