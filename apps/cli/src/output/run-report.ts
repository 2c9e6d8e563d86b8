import { allOf, type Client, type v1 } from '@sinew/client';
import type { MetricDefinition } from '@sinew/evaluation';
import { taskOf } from '@sinew/pipeline';
import type { SavedRun } from '../steps/saved-runs.js';
import type { JsonOption } from '../options.js';
import { type CommandsRecord, commandsRecordOf, printCommands } from './commands.js';
import { cellOf, flatten, type FlatScores, formatValue, headingOf, intervalOf, withMetrics } from './metrics.js';
import { marked, percent, print, printJson, printTable, tell } from './print.js';

/** A run that has succeeded, as `--json` prints it. */
export interface RunRecord extends SavedRun, Omit<FlatScores, keyof SavedRun> {
  readonly subjects: (SavedRun['subjects'][number] & FlatScores)[];
  readonly experimentId: string;
  readonly dataset: string;
  readonly preset: string;
  readonly synthetic: boolean;
  readonly caution?: string;
  readonly warnings: readonly string[];
  readonly commands?: CommandsRecord;
  readonly subjectErasedAt?: string;
  readonly classes: readonly Omit<v1.ClassScores, 'truePositiveRates'>[];
  readonly featureCounts: readonly (FlatScores & { readonly count: number })[];
  readonly tuning: readonly (Partial<v1.TuningTrial> & { readonly fold: string })[];
  readonly adaptation: readonly v1.FoldAdaptation[];
  readonly steps?: readonly Omit<v1.ForwardStep, 'metrics'>[];
  readonly accuracyBeforeAdapting?: number;
}

export async function recordOf(client: Client, run: v1.Run): Promise<RunRecord> {
  const { id, experimentId, name, datasetName: dataset, preset, synthetic, replication, spec, provenance } = run;
  const [results, { classes }, { featureCounts }, { folds }, adaptation, commands] = await Promise.all([
    allOf((page) => client.listResults({ ...page, runId: id }), 'results'),
    client.getRunClasses({ id }),
    client.getRunFeatures({ id }),
    client.getRunTuning({ id }),
    client.getRunAdaptation({ id }),
    client.getRunCommands({ id }),
  ]);
  return {
    ...flatten(run.scores),
    subjects: results.map(({ subject, scores, confusion, repetitions }) => ({
      subject,
      ...flatten(scores),
      confusion,
      repetitions: repetitions.map(withMetrics),
    })),
    runId: id,
    task: run.task,
    experimentId,
    name,
    dataset,
    preset,
    synthetic,
    replication,
    subjectErasedAt: run.subjectErasedAt,
    caution: run.caution || undefined,
    warnings: run.warnings,
    commands: commandsRecordOf(commands),
    detection: run.detection,
    classes: classes.map(({ truePositiveRates: _, ...scores }) => scores),
    featureCounts: featureCounts.map(({ count, scores }) => ({ count, ...flatten(scores) })),
    tuning: folds.map(({ fold, trials }) => ({ fold, ...trials[0] })),
    adaptation: adaptation.folds,
    steps:
      adaptation.steps.length > 0
        ? adaptation.steps.map(({ metrics, ...step }) => ({ ...step, ...metrics }))
        : undefined,
    accuracyBeforeAdapting: adaptation.accuracyBeforeAdapting,
    spec,
    provenance,
  } as RunRecord;
}

/** A run's name, with the marks that a replication and a detector's misses always carry. */
export function nameOf({ name, replication, detection }: Pick<SavedRun, 'name' | 'replication' | 'detection'>): string {
  const marks = [
    replication && 'replication',
    detection && `missed ${detection.missedMovements} of ${detection.labelledMovements} movements`,
  ].filter(Boolean);
  return marks.length > 0 ? `${name} (${marks.join(', ')})` : name;
}

export function printRun(record: RunRecord, { json, classes }: JsonOption & { classes?: boolean }): void {
  for (const warning of record.warnings) tell(`Warning: ${warning}`);
  if (json) return printJson(record);
  const { metrics } = taskOf(record);
  const row = (name: string, scores: FlatScores): (string | number)[] => [
    name,
    ...metrics.map((metric) => cellOf(metric, scores)),
    scores.testWindows ?? '',
  ];
  print(`${nameOf(record)} on ${marked(record.dataset, record)}, run ${record.runId}`);
  print(record.caution ? `${record.caution}\n` : '');
  printTable(
    ['Subject', ...metrics.map(headingOf), 'Test windows'],
    [...record.subjects.map((scores) => row(scores.subject, scores)), row('All', record)],
  );
  print(`\n${notesOn(metrics[0], record).join('\n')}`);
  if (record.commands) printCommands(record.commands);
  if (classes && record.classes.length > 0) printClasses(record);
  if (record.targets) {
    const rows = record.targets.map((own) => [own.target, ...metrics.map((metric) => cellOf(metric, own))]);
    printSection(['Target', ...metrics.map(headingOf)], rows);
  }
  if (record.featureCounts.length > 0) {
    const points = record.featureCounts.map((point) => [
      point.count,
      percent(point.accuracy),
      intervalOf(metrics[0], point),
    ]);
    printSection(['Best features', 'Accuracy', '95% interval'], points);
  }
  if (record.tuning.length > 0) {
    const searched =
      metrics.find(({ name }) => name === (record.spec.search as { metric: string }).metric) ?? metrics[0];
    const chosen = record.tuning.map(({ fold, settings, score }) => [
      fold,
      JSON.stringify(settings),
      formatValue(searched, score),
    ]);
    printSection(['Fold', 'Chosen', 'Inner score'], chosen);
  }
  printAdaptation(record, metrics[0]);
}

function printAdaptation({ steps, adaptation, accuracyBeforeAdapting }: RunRecord, metric: MetricDefinition): void {
  if (accuracyBeforeAdapting !== undefined) print(`Accuracy before adapting: ${percent(accuracyBeforeAdapting)}.`);
  if (steps) {
    const rows = steps.map((step) => {
      const found = adaptation.filter((finding) => finding.step === step.value);
      const adapted = `${found.filter(({ outcome }) => outcome === 'moved').length} of ${found.length}`;
      return [
        step.value,
        cellOf(metric, step),
        ...(adaptation.length > 0 ? [percent(step.accuracyBeforeAdapting), adapted] : []),
      ];
    });
    printSection(['Step', headingOf(metric), ...(adaptation.length > 0 ? ['Before adapting', 'Adapted'] : [])], rows);
  } else if (adaptation.length > 0) {
    const found = adaptation.map(({ fold, subject, outcome, text }) => [
      subject === undefined ? fold : `${fold}: subject ${subject}`,
      outcome === 'moved' ? 'yes' : 'no',
      text,
    ]);
    printSection(['Fold', 'Adapted', 'Found'], found);
  }
}

function notesOn(
  metric: MetricDefinition,
  { intervals, rocAuc, activeError, instability, rejection = [], historyMs }: FlatScores,
): string[] {
  const others = [
    rocAuc !== undefined && `ROC AUC ${rocAuc.toFixed(4)}.`,
    activeError !== undefined && `Active error ${percent(activeError)}.`,
    instability !== undefined && `Instability ${percent(instability)}.`,
  ];
  return [
    intervals
      ? `95% interval of ${metric.title}, over ${intervals.count} ${intervals.over}: ${intervalOf(metric, { intervals })}.`
      : 'No interval: one repetition of one subject was tested.',
    historyMs === undefined ? '' : `The model looks back ${historyMs} ms from the end of each window.`,
    others.filter(Boolean).join(' '),
    ...rejection.map(({ below, rejectionRate, accuracy }) => {
      const rest = accuracy === undefined ? '' : `, and ${percent(accuracy)} of the others are right`;
      return `Under a confidence of ${below}, ${percent(rejectionRate)} of windows would be rejected${rest}.`;
    }),
  ].filter(Boolean);
}

function printClasses({ classes }: RunRecord): void {
  printSection(
    ['Class', 'Precision', 'Recall', 'Specificity', 'F1', 'ROC AUC', 'Test windows'],
    classes.map(({ label, precision, recall, specificity, f1, auc, testWindows }) => [
      label,
      ...[precision, recall, specificity, f1].map(percent),
      auc?.toFixed(4) ?? '',
      testWindows,
    ]),
  );
}

export function printSection(...table: Parameters<typeof printTable>): void {
  print('');
  printTable(...table);
}
