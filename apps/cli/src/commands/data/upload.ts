import { distinct, listOf, SinewError } from '@sinew/core';
import { fastestRateOf } from '@sinew/signal';
import { Command } from 'commander';
import { examples, type JsonOption, jsonOption, type ServerOption, serverOption } from '../../options.js';
import { printImported, tellFindings, withReport } from '../../output/import-report.js';
import { print, printJson, printTable } from '../../output/print.js';
import { openLastingSession } from '../../platform/session.js';
import { type DryRun, dryRun } from '../../steps/dry-run.js';
import { replacingManifestOption } from '../../steps/experiment-data.js';
import { archiveOf, readGivenManifest, uploadDataset } from '../../steps/upload-dataset.js';

const MAX_ERRORS = 20;

export const upload: Command = new Command('upload')
  .description('Import a folder or zip as a data set, by its dataset.yaml or as EMG-BIDS. Run it again to resume.')
  .argument('<dir-or-zip>')
  .option('--dry-run', 'read every file here, show what would be imported and what matches nothing, and send nothing')
  .addOption(replacingManifestOption())
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText(
    'after',
    examples('sinew upload recordings/ --dry-run', 'sinew upload recordings/ --server http://127.0.0.1:4700'),
  )
  .action(async (path: string, options: ServerOption & JsonOption & { dryRun?: boolean; manifest?: string }) => {
    const given = readGivenManifest(options.manifest);
    if (options.dryRun) return showDryRun(await dryRun(path, given?.manifest), options);
    const archive = archiveOf(path, given);
    await using session = await openLastingSession(options);
    const imported = await withReport(session.client, await uploadDataset(session.client, archive));
    if (options.json) printJson(imported);
    else printImported(imported);
  });

function showDryRun(run: DryRun, { json }: JsonOption): void {
  const { name, recordings, unmatched, errors } = run;
  if (json) printJson(run);
  else {
    printTable(
      ['File', 'Subject', 'Session', 'Format', 'Channels', 'Rate (Hz)', 'Seconds', 'Labels'],
      recordings.map(({ path, subject, session, format, acquisition, sampleCount, labels }) => [
        path,
        subject,
        session,
        format,
        acquisition.channels.length,
        distinct(acquisition.channels.map(({ sampleRateHz }) => String(sampleRateHz))).join(', '),
        (sampleCount / fastestRateOf(acquisition)).toFixed(1),
        listOf(labels, 4),
      ]),
    );
    print(`\nRecordings that ${name} would have: ${recordings.length}. Files that match nothing: ${unmatched.length}.`);
    for (const path of unmatched) print(`  ${path}`);
    tellFindings(recordings);
  }
  const more = errors.length > MAX_ERRORS ? [`and ${errors.length - MAX_ERRORS} more.`] : [];
  if (errors.length > 0) throw new SinewError('invalid', [...errors.slice(0, MAX_ERRORS), ...more].join('\n'));
}
