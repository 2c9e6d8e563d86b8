import { resolve } from 'node:path';
import { type App, APPS } from '@sinew/contracts';
import { readSettings, type Settings } from '@sinew/platform/embedded';
import { Argument, Command } from 'commander';
import { untilInterrupted } from '../../interrupt.js';
import { examples, type JsonOption, jsonOption, wholeNumber } from '../../options.js';
import { print, printJson } from '../../output/print.js';
import { startPlatform } from '../../platform/start-platform.js';

export interface ListenOptions {
  readonly host: string;
  readonly port: number;
  readonly dataDir: string;
}

export function withListenOptions(command: Command): Command {
  return command
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option(
      '--port <n>',
      'the REST port; gRPC takes the next seven, and 0 picks free ports',
      wholeNumber(0, 65_500),
      4700,
    )
    .option('--data-dir <dir>', 'where the embedded database and the objects are kept', '.sinew');
}

export function settingsOf({ host, port, dataDir }: ListenOptions): Settings {
  return readSettings({ host, port, dataDir: resolve(dataDir), durable: true }, process.env);
}

export const serve: Command = withListenOptions(new Command('serve'))
  .description('Run the platform, or some of its services, until interrupted.')
  .addArgument(new Argument('[services...]', 'by default, all').choices(APPS))
  .addOption(jsonOption())
  .addHelpText('after', examples('sinew serve --data-dir /srv/sinew', 'sinew serve training --data-dir /srv/sinew'))
  .action(async (services: App[], options: ListenOptions & JsonOption) => {
    const apps = APPS.filter((app) => services.length === 0 || services.includes(app));
    await using platform = await startPlatform({ apps, settings: settingsOf(options) });
    const { url, token, grpc, metrics } = platform;
    if (options.json) printJson({ url, token, grpc, metrics });
    else {
      print(url ? `Sinew is serving at ${url}` : `Serving gRPC at ${Object.values(grpc).join(', ')}`);
      const link = await platform.signInLink?.();
      if (link) print(`\nSign in, once and within an hour: ${link}`);
      if (token)
        print(`\nThe first admin's token is shown this once:\n  export SINEW_SERVER=${url ?? ''} SINEW_TOKEN=${token}`);
    }
    await untilInterrupted();
  });
