import type { TestedRecording } from '@sinew/contracts';
import {
  decodeFeatureTable,
  type Experiment,
  type FeatureTable,
  encodeFoldReport,
  needsSignals,
  runFold,
  type SegmentedSignal,
  type PlannedFold,
  taskOf,
} from '@sinew/pipeline';
import { keys, readSignal, readTargets, type StoredRecording, type Task } from '@sinew/platform/storage';
import { decodeSegmentation } from '@sinew/segmenters';
import type { Signal, TargetSignal } from '@sinew/signal';
import { factsOf, type ModelFacts } from '../models/model-facts.js';

interface FoldOrder extends Pick<StoredRecording, 'acquisition' | 'restLabel'> {
  readonly spec: Experiment;
  readonly fold: PlannedFold;
  readonly synthetic: boolean;
  /** `key` is of a recording's feature table, or of its segmentation where the fold works from signals. */
  readonly inputs: readonly { source: number; key: string; recording: StoredRecording }[];
  readonly modelKey: string;
  readonly reportKey: string;
}

/** A row's `outcome`. */
export interface StoredOutcome {
  readonly tested: readonly (TestedRecording & { readonly source: number })[];
  readonly model?: ModelFacts & { readonly subject?: string };
}

export const fitFold: Task<FoldOrder, StoredOutcome> = {
  module: import.meta.url,
  name: 'fitFold',
  async run({ spec, fold, modelKey, reportKey, ...order }, store) {
    const tables: FeatureTable[] = [];
    const signals: SegmentedSignal[] = [];
    const targets: (TargetSignal | undefined)[] = [];
    for (const { source, key, recording } of order.inputs) {
      if (taskOf(spec).readsRecordedTargets(spec)) targets[source] = await readTargets(store, keys.signal(recording));
      const stored = await store.get(key);
      if (!needsSignals(spec)) tables[source] = decodeFeatureTable(stored, key);
      else
        signals[source] = {
          ...recording,
          segments: decodeSegmentation(stored, key),
          samples: await readSignal(store, keys.signal(recording)),
        };
    }
    const recordings = new Map(order.inputs.map(({ source, recording }) => [source, recording]));
    const { model, report } = await runFold(spec, fold, {
      ...order,
      tableOf: (source) => tables[source],
      recordingOf: (source) => signals[source],
      wholeRecordingOf(source) {
        const recording = recordings.get(source) as StoredRecording;
        const loadSamples = (): Promise<Signal> =>
          needsSignals(spec) ? Promise.resolve(signals[source].samples) : readSignal(store, keys.signal(recording));
        return { ...recording, loadSamples };
      },
      targetsOf: (source) => targets[source],
    });
    await store.put(reportKey, encodeFoldReport(report));
    const subjects = new Map(report.tested.map(({ source, subject }) => [source, subject]));
    const units = new Map(fold.test.map((unit) => [unit.source, unit]));
    const tested = order.inputs.flatMap(({ source, recording: { id, path } }) => {
      const subject = subjects.get(source);
      const { site, dataset } = units.get(source) ?? {};
      return subject === undefined ? [] : { id, path, source, subject, site, dataset };
    });
    if (!fold.keepsModel) return { tested };
    const file = model.toBytes();
    await store.put(modelKey, file);
    return { tested, model: { ...factsOf(model, file, modelKey), subject: fold.subject } };
  },
};
