import { allOf, type v1 } from '@sinew/client';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples } from '../../options.js';
import { marked, print, printTable } from '../../output/print.js';

function printDatasets(all: readonly v1.Dataset[]): void {
  printTable(
    ['Name', 'Subjects', 'Recordings', 'Labels', 'Id'],
    all.map((each) => [
      marked(each.name, each),
      each.subjects.length,
      each.recordingCount,
      each.labels.length,
      each.id,
    ]),
  );
}

const list = apiCommand(
  'list',
  "List the site's data sets.",
  (client) => allOf(client.listDatasets, 'datasets'),
  printDatasets,
);

const remove = apiCommand(
  'delete <id>',
  'Remove a data set with its files. Its results and models stay.',
  (client, [id]) => client.deleteDataset({ id }),
  ({ name }) => print(`Deleted ${name}.`),
);

export const datasets: Command = new Command('datasets')
  .description('List and delete data sets.')
  .addCommand(list, { isDefault: true })
  .addCommand(remove)
  .addHelpText('after', examples('sinew datasets --server http://127.0.0.1:4700'));
