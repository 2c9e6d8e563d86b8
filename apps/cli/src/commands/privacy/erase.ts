import { allOf, type v1 } from '@sinew/client';
import type { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples } from '../../options.js';
import { print, printTable, tell } from '../../output/print.js';

function printSection(title: string, head: string[], rows: string[][]): void {
  if (rows.length === 0) return;
  print(`\n${title}`);
  printTable(head, rows);
}

function printErasure({ id, subject, datasets, models, runs, copies, ...tests }: v1.Erasure): void {
  for (const { name, datasetId, recordingCount, emptied } of datasets) {
    const what = `${recordingCount} recording${recordingCount === 1 ? '' : 's'} of subject ${subject}`;
    print(
      `${id ? 'Erased' : 'Would erase'} ${what} from ${name} (${datasetId})${emptied ? ', and with them the data set' : ''}.`,
    );
  }
  if (models.length === 0) print('No model was trained on them.');
  printSection(
    'These models learned from them, and once marked cannot be promoted or newly shared. They stay until `sinew models delete`;\n`sinew models refit` makes a version without the subject:',
    ['Model', 'Site', 'Id'],
    models.map((model) => [`${model.name}@${model.version}`, model.site, model.id]),
  );
  printSection(
    'These runs read them, and keep their results until `sinew runs delete`:',
    ['Experiment', 'Site', 'State', 'Id'],
    runs.map((run) => [run.experimentName, run.site, run.state, run.id]),
  );
  printSection(
    'These recordings are the same files, and stay until they are erased too:',
    ['Data set', 'Subject', 'Path', 'Data set id'],
    copies.map((copy) => [copy.datasetName, copy.subject, copy.path, copy.datasetId]),
  );
  printSection(
    id ? 'These live tests were erased too:' : 'These live tests would be erased too:',
    ['Id'],
    tests.liveTestIds.map((test) => [test]),
  );
  printSection(
    'These live tests have the same code but another model, and stay until `sinew live-tests erase`:',
    ['Id'],
    tests.keptLiveTestIds.map((test) => [test]),
  );
  if (!id) tell('\nNothing was changed. Add --yes to erase; that cannot be undone.');
}

export const erase: Command = apiCommand(
  'erase <dataset> <subject>',
  "Remove a subject's originals, signals and cached features, and mark the models trained on them.",
  (client, [dataset, subject], { yes }) => (yes ? client.eraseSubject : client.previewErasure)({ dataset, subject }),
  printErasure,
)
  .option('--yes', 'erase; without it, only show what would go')
  .addHelpText('after', examples('sinew erase grips S07', 'sinew erase grips S07 --yes'));

export const erasures: Command = apiCommand(
  'erasures',
  "List the site's erasures. --json adds the models and runs that each one named.",
  (client) => allOf(client.listErasures, 'erasures'),
  (all) =>
    printTable(
      ['Time', 'Subject', 'Data set', 'Recordings', 'Models'],
      all.map(({ createdAt = '', subject, datasets, models }) => [
        createdAt,
        subject,
        datasets[0].name,
        datasets.reduce((sum, { recordingCount }) => sum + recordingCount, 0),
        models.length,
      ]),
    ),
);
