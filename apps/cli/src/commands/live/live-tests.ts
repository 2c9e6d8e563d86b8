import { createWriteStream } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { allOf, type Client, type v1 } from '@sinew/client';
import { InputError } from '@sinew/core';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples } from '../../options.js';
import { print, printTable, tell } from '../../output/print.js';

const fixed = (value: number | undefined, scale: number, digits: number): string =>
  value === undefined ? '' : (scale * value).toFixed(digits);

function printTests(tests: v1.LiveTest[]): void {
  if (tests.length === 0) return print('There are no live tests.');
  printTable(
    ['Time', 'Test', 'Participant', 'Model', 'Trials', 'Completed, %', 'Time, s', 'bit/s', 'Efficiency, %', 'Id'],
    tests.map(({ createdAt = '', kind, synthetic, participant, model, scores, id }) => [
      createdAt,
      synthetic ? `${kind} (synthetic)` : kind,
      participant,
      model,
      scores?.trialCount ?? 0,
      fixed(scores?.completionRate, 100, 0),
      fixed(scores?.completionMs, 0.001, 2),
      fixed(scores?.throughput, 1, 2),
      fixed(scores?.pathEfficiency, 100, 0),
      id,
    ]),
  );
}

const testsOf = (client: Client, participant?: string): Promise<v1.LiveTest[]> =>
  allOf((page) => client.listLiveTests({ ...page, participant }), 'liveTests');

const list = apiCommand(
  'list [participant]',
  'List live tests with their scores, the newest first.',
  (client, [participant]) => testsOf(client, participant),
  printTests,
);

const exportTest = apiCommand(
  'export <id> <folder>',
  "Write a test's settings, scores and trajectories as JSON, and its signal as CSV.",
  async (client, [id, folder]) => {
    const test = await client.getLiveTest({ id });
    const files = [join(folder, `live-test-${test.id}.json`), join(folder, `live-test-${test.id}-signal.csv`)];
    await mkdir(folder, { recursive: true });
    await writeFile(files[0], `${JSON.stringify(test)}\n`);
    await pipeline((await client.exportLiveTestSignal({ id })).body ?? [], createWriteStream(files[1]));
    return { files };
  },
  ({ files }) => print(`Wrote ${files.join(' and ')}.`),
);

const remove = apiCommand(
  'delete <id>',
  'Delete a test and its signal for good.',
  (client, [id]) => client.deleteLiveTest({ id }),
  ({ kind, participant }) => print(`Deleted the ${kind} test of ${participant}.`),
);

const erase = apiCommand(
  'erase <participant>',
  "Delete all of a participant's tests and their signals for good.",
  async (client, [participant], { yes }) => {
    // An empty filter would match everyone.
    if (!participant) throw new InputError('participant', 'is empty. Give the code that sinew live-tests shows.');
    const tests = await testsOf(client, participant);
    if (yes) for (const { id } of tests) await client.deleteLiveTest({ id });
    return { erased: Boolean(yes), tests };
  },
  ({ erased, tests }) => {
    printTests(tests);
    if (tests.length > 0) tell(erased ? 'These were erased.' : 'Nothing was changed. Add --yes to erase these.');
  },
).option('--yes', 'erase; without it, only show what would go');

export const liveTests: Command = new Command('live-tests')
  .description('List, export or erase the stored motion and target tests.')
  .addCommand(list, { isDefault: true })
  .addCommand(exportTest)
  .addCommand(remove)
  .addCommand(erase)
  .addHelpText('after', examples('sinew live-tests list P07', 'sinew live-tests erase P07 --yes'));
