import { Injectable } from '@nestjs/common';
import type * as v1 from '@sinew/contracts';
import { distinct, InputError, listOf } from '@sinew/core';
import { FALSE_POSITIVE_RATES } from '@sinew/evaluation';
import { writeBatches } from '@sinew/formats';
import { type Task, taskOf } from '@sinew/pipeline';
import { type Caller, Database, download, found, ObjectStore } from '@sinew/platform';
import { provenanceOf } from '../experiments/provenance.js';
import { confusionMessage, scoresMessage } from '../experiments/score-messages.js';
import { readFoldReport, readRunReport, type RunReport } from '../runs/run-report.js';
import { commandsMessage } from './command-messages.js';
import { predictionBatches } from './prediction-table.js';
import { requireSucceeded } from './require-succeeded.js';

/** Views of a run's stored report. */
@Injectable()
export class ReportsService {
  constructor(
    private readonly database: Database,
    private readonly store: ObjectStore,
  ) {}

  async classes({ id, subject }: v1.GetRunClassesRequest, caller: Caller): Promise<v1.RunClasses> {
    const report = await this.read(id, caller);
    const { classes = [], confusion } = subject ? ofSubject(report.subjects, subject) : report;
    return {
      classes: classes.map((scores) => ({ ...scores, truePositiveRates: [...(scores.truePositiveRates ?? [])] })),
      falsePositiveRates: [...FALSE_POSITIVE_RATES],
      confusion: confusionMessage(confusion),
      replication: report.replication,
    };
  }

  async features({ id, subject }: v1.GetRunFeaturesRequest, caller: Caller): Promise<v1.RunFeatures> {
    const { features, featureCounts, replication, task } = await this.read(id, caller);
    const view = subject && features[0].subject !== undefined ? ofSubject(features, subject) : features[0];
    return {
      subject: view.subject ?? '',
      method: view.method,
      ranking: [...view.ranking],
      sample: view.sample.map(({ label, values }) => ({ label, values: [...values] })),
      featureCounts: featureCounts.map((point) => ({ count: point.count, scores: scoresMessage(task, point) })),
      replication,
    };
  }

  async tuning(id: string, caller: Caller): Promise<v1.RunTuning> {
    const { tuning, replication } = await this.read(id, caller);
    return { folds: tuning.map(({ fold, trials }) => ({ fold, trials: [...trials] })), replication };
  }

  async adaptation(id: string, caller: Caller): Promise<v1.RunAdaptation> {
    const { adaptation, steps = [], accuracyBeforeAdapting, replication } = await this.read(id, caller);
    return {
      folds: adaptation.map((found) => ({ ...found, gestures: [...found.gestures] })),
      steps: [...steps],
      accuracyBeforeAdapting,
      replication,
    };
  }

  async commands(id: string, caller: Caller): Promise<v1.RunCommands> {
    const { commands, replication } = await this.read(id, caller);
    return { ...commandsMessage(commands), replication };
  }

  async predictions({ id, recordingId }: v1.GetRunPredictionsRequest, caller: Caller): Promise<v1.RunPredictions> {
    const { recordings, replication, task, targets = [] } = await this.read(id, caller);
    const recording = recordings.find((tested) => !recordingId || tested.id === recordingId);
    if (!recording) throw new InputError('recordingId', 'the run did not test it. Leave it out to list those it did.');
    const windows = new Map<number, v1.TestedWindow>();
    for (const position of recording.folds.toReversed()) {
      const { tested } = await readFoldReport(this.store, { siteId: caller.siteId, runId: id }, position);
      for (const segment of tested.filter(({ source }) => source === recording.source)) {
        segment.startsMs.forEach((startMs, row) =>
          windows.set(startMs, { startMs, endMs: segment.endsMs[row], ...task.windowOf(segment, row) }),
        );
      }
    }
    const inOrder = [...windows.values()].sort((a, b) => a.startMs - b.startMs);
    return {
      recordingId: recording.id,
      windows: inOrder,
      recordings: await this.withOrigins(id, recordings),
      replication,
      targets: targets.map(({ target }) => target),
    };
  }

  async *predictionTable(request: v1.ExportRunPredictionsRequest, caller: Caller): AsyncGenerator<v1.FileChunk> {
    const { id } = request;
    const format = request.format || 'csv';
    if (format !== 'csv' && format !== 'parquet')
      throw new InputError('format', `give csv or parquet, not "${format}".`);
    const report = await this.read(id, caller);
    const run = { siteId: caller.siteId, runId: id };
    const batches = predictionBatches(report, (position) => readFoldReport(this.store, run, position));
    const mediaType = format === 'csv' ? 'text/csv; charset=utf-8' : undefined;
    yield* download(writeBatches(batches, format), `predictions-${id}.${format}`, mediaType);
  }

  /** A run's recordings with their sites and data sets. Those that its report does not note are looked up. */
  async withOrigins(runId: string, recordings: readonly v1.TestedRecording[]): Promise<v1.TestedRecording[]> {
    if (recordings.every(({ site }) => site)) return [...recordings];
    const { datasets } = provenanceOf(await this.database.run.findUniqueOrThrow({ where: { id: runId } }));
    // The run has read them, so it may know whose they are even after their share has ended.
    const rows = await this.database.recording.findMany({
      where: { datasetId: { in: datasets.map(({ id }) => id) } },
      select: { id: true, siteId: true, datasetId: true },
    });
    const sites = await this.database.site.findMany({
      where: { id: { in: distinct(rows.map(({ siteId }) => siteId)) } },
    });
    const names = new Map([...sites, ...datasets].map(({ id, name }) => [id, name]));
    const origins = new Map(
      rows.map((row) => [row.id, { site: names.get(row.siteId), dataset: names.get(row.datasetId) }]),
    );
    return recordings.map((recording) => ({ ...recording, ...origins.get(recording.id) }));
  }

  async read(id: string, { siteId }: Caller): Promise<RunReport & { replication: boolean; task: Task }> {
    const run = found(await this.database.run.findFirst({ where: { id, siteId } }), 'run', id);
    requireSucceeded(run);
    return {
      ...(await readRunReport(this.store, { siteId, runId: id })),
      replication: run.replication,
      task: taskOf(run),
    };
  }
}

function ofSubject<Item extends { readonly subject?: string }>(items: readonly Item[], subject: string): Item {
  const item = items.find((candidate) => candidate.subject === subject);
  if (item) return item;
  const known = listOf(items.flatMap((candidate) => candidate.subject ?? []));
  throw new InputError('subject', `the run has no subject "${subject}". It has: ${known}.`);
}
