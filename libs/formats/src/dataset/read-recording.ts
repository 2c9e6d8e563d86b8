import { posix } from 'node:path';
import { InputError } from '@sinew/core';
import { type Acquisition, fastestRateOf, type RecordingInfo, type TargetSignal } from '@sinew/signal';
import { Screener, type Screening } from '@sinew/signal/screening';
import { type Described, withSidecars } from '../bids/bids-sidecars.js';
import { runsOfEvents } from '../columns/label-runs.js';
import type { LabelRun, OpenRecording, SampleSink } from '../reading/reader.js';
import { openRecording } from '../reading/registry.js';
import { openSource } from '../reading/source.js';
import { AlignedSink } from './aligned-sink.js';
import { keptChannels, unitWarnings } from './channels.js';
import { encodingWarnings, readEvents } from './events-file.js';
import { type Finding, SignalCheck } from './findings.js';
import { fillUnlabelled, lookAlikeWarnings, nameLabels, pathLabelWarnings } from './labels.js';
import type { Manifest } from './manifest.js';
import type { PlannedFile } from './dataset-plan.js';
import { listedLabels, runsOfListed } from './sample-labels.js';
import { TargetCollector } from './targets.js';

/** The subject or session of a data set whose pattern captures none. */
const ONLY = '1';
/** The label of a recording that has targets and no labels, so that a split has a segment to deal. */
const WHOLE_RECORDING = 'recording';

/** A recording whose repetitions may still need `numberRepetitions`. */
export interface ReadRecording extends Omit<RecordingInfo, 'labels'> {
  readonly format: string;
  /** Of the fastest channel. */
  readonly sampleCount: number;
  readonly labels: readonly LabelRun[];
  /** How the file was read. */
  readonly warnings: readonly string[];
  /** What its signal is like. */
  readonly findings: readonly Finding[];
  /** From which the channels that are no muscle are found, once all files are read. */
  readonly screening: Screening;
  readonly targets?: TargetSignal;
}

export interface SignalDestination {
  readonly write: SampleSink;
  /** Called after the last chunk of a file that was read without fault. */
  close?(): Promise<void>;
}

/** Reads one file as its manifest describes it, writing the kept channels to the destination that is made for them. */
export async function readRecording(
  planned: PlannedFile,
  given: Manifest,
  destinationFor: (acquisition: Acquisition) => SignalDestination,
): Promise<ReadRecording> {
  const { path, localPath, captures, companions, sharedRateHz } = planned;
  const beside = (name: string): string | undefined =>
    [planned, ...companions].find((other) => other.path === posix.join(posix.dirname(path), name))?.localPath;
  using source = openSource(localPath, path, beside);
  const inOrder = planned.events && (await listedLabels(planned.events, given));
  // Events are placed by time, so the samples must keep time. Labels in order go by rows, so those must stay as they are.
  const file = await openRecording(source, {
    fillTimeGaps: planned.events !== undefined && !inOrder,
    ...given,
    sampleRateHz: given.sampleRateHz ?? sharedRateHz,
  });
  const described: Described = planned.isBids
    ? withSidecars(planned, given, file.channels)
    : { manifest: given, channels: file.channels, warnings: [] };
  const { manifest } = described;
  const kept = keptChannels(described.channels, manifest, path, file.timeColumn);
  const { signal, layout, mainsHz } = manifest;
  const acquisition = { channels: kept.map(({ index: _, ...channel }) => channel), signal, layout, mainsHz };

  const channelNotes = kept.map(({ index }, c) => ({
    isDeclared: manifest.channels?.[c].kind !== undefined,
    column: described.channels[index].column,
  }));
  const destination = destinationFor(acquisition);
  const check = new SignalCheck(acquisition);
  const screener = new Screener(acquisition);
  const aligned = new AlignedSink(kept, (chunk) => {
    check.add(chunk);
    screener.add(chunk);
    return destination.write(chunk);
  });
  const rate = fastestRateOf(acquisition);
  const counts = kept.map(() => 0);
  const collector = new TargetCollector(described.channels, kept, manifest, path);
  const found = await file.decode((chunk) => {
    collector.add(chunk);
    const chosen = kept.map(({ index }) => chunk[index]);
    chosen.forEach((samples, c) => (counts[c] += samples.length));
    return aligned.write(chosen);
  });
  const sampleCount = Math.max(...counts.filter((_, c) => kept[c].sampleRateHz === rate));
  if (sampleCount === 0) throw new InputError(path, 'the file holds no samples.');
  await aligned.close();
  await destination.close?.();
  const { targets, warnings: targetWarnings } = await collector.finish(source, sampleCount);

  const trials = found.trials && atKeptRate(found.trials, file, rate, sampleCount);
  const listed = inOrder ? undefined : planned.events && readEvents(planned.events, rate, manifest);
  const fromEvents = inOrder
    ? runsOfListed(inOrder, planned.events.path, sampleCount, trials)
    : listed && runsOfEvents(listed.events, rate, sampleCount);
  const own = withoutNeedlessSet(atKeptRate(found.labels, file, rate, sampleCount), file.labelSet, manifest);
  const whole = captures.label ?? (own.length === 0 ? described.task : undefined);
  const repetitions = trials?.map((trial, t) => ({ ...trial, repetition: String(t + 1) }));
  const stretches = repetitions ?? [{ start: 0, end: sampleCount }];
  const written =
    fromEvents?.labels ?? (whole === undefined ? own : stretches.map((run) => ({ ...run, label: whole })));
  const seconds = sampleCount / rate;
  const filler = manifest.unlabelled ?? (targets && written.length === 0 ? WHOLE_RECORDING : undefined);
  const named = fillUnlabelled(nameLabels(written, manifest, path, file.restLabel), filler, sampleCount);
  const unlabelled: Finding[] =
    named.length === 0 ? [{ kind: 'unlabelled', message: 'None of its samples has a label.' }] : [];
  return {
    path,
    subject: captures.subject ?? ONLY,
    session: captures.session ?? ONLY,
    format: file.format,
    acquisition,
    channelNotes,
    sampleCount,
    ...(targets && { targets }),
    labels: named.map((run) => ({ ...run, repetition: captures.repetition ?? run.repetition })),
    restLabel: manifest.restLabel ?? (file.restLabel && (manifest.labels?.[file.restLabel] ?? file.restLabel)),
    warnings: [
      ...found.warnings,
      ...described.warnings,
      ...(rate === sharedRateHz
        ? [
            `Its rate is taken as ${rate} Hz, about which the time stamps of all the files scatter. If the device has another, give sampleRateHz.`,
          ]
        : []),
      ...unitWarnings(kept, manifest),
      ...pathLabelWarnings(fromEvents ? undefined : captures.label, own, manifest, path),
      ...targetWarnings,
      ...(Math.abs((described.seconds ?? seconds) - seconds) > Math.max(1, 0.01 * seconds)
        ? [
            `Its sidecar gives a RecordingDuration of ${String(described.seconds)} s, but it lasts ${seconds.toFixed(1)} s.`,
          ]
        : []),
      ...(inOrder ? encodingWarnings(planned.events, manifest.encoding) : (listed?.warnings ?? [])),
      ...(fromEvents?.warnings ?? []),
      ...lookAlikeWarnings(named),
    ],
    findings: [...check.findings, ...unlabelled],
    screening: screener.finish(named, channelNotes),
  };
}

/** Where the pattern names the set, as `S{subject}_E2.mat` does, no other set's labels can be taken for its own. */
function withoutNeedlessSet(runs: LabelRun[], labelSet: string | undefined, { files }: Manifest): LabelRun[] {
  if (labelSet === undefined || !files.split(/[^a-z\d]/i).includes(labelSet)) return runs;
  return runs.map((run) => ({ ...run, label: run.label.replace(`${labelSet}-`, '') }));
}

/** The file counts labels at its fastest channel, which need not be among those kept. */
function atKeptRate<Run extends Pick<LabelRun, 'start' | 'end'>>(
  runs: readonly Run[],
  file: OpenRecording,
  keptRate: number,
  sampleCount: number,
): Run[] {
  const scale = keptRate / Math.max(...file.channels.map(({ sampleRateHz }) => sampleRateHz ?? keptRate));
  const at = (sample: number): number => Math.min(sampleCount, Math.round(sample * scale));
  return runs
    .map((run) => ({ ...run, start: at(run.start), end: at(run.end) }))
    .filter(({ start, end }) => start < end);
}
