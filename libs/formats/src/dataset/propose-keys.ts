// Proposes the keys of dataset.yaml that only the files' contents can give.
import { posix } from 'node:path';
import { compareNatural, distinct, listOf, SinewError } from '@sinew/core';
import { median } from '@sinew/core/statistics';
import { isSameRate } from '@sinew/signal';
import { roundRate } from '@sinew/signal/screening';
import { type ChannelSummary, type Inspection, inspectSource } from '../reading/inspect.js';
import type { ReadHints } from '../reading/reader.js';
import { openSource } from '../reading/source.js';
import { manifestText, type ProposedKey } from './proposal-text.js';
import { type Proposal, proposePattern } from './propose.js';

/** Where a file is on this machine, if it is. `isPartial` says that only its start is. */
export type SampleOpener = (path: string) => { readonly localPath: string; readonly isPartial?: boolean } | undefined;

export interface FullProposal {
  /** The text of a dataset.yaml. */
  readonly manifest: string;
  readonly doubts: readonly string[];
  /** The keys without which the files cannot be read. */
  readonly needs: readonly string[];
  /** The files that were read, or would have been. */
  readonly wantedPaths: readonly string[];
  readonly matchedCount: number;
}

const MAX_FILES = 8;
/** No more files are begun once this much has been read. */
const ENOUGH_BYTES = 200_000_000;
const REST = /^(?:rest(?:ing)?|relax(?:ed)?|neutral|idle|no[ _-]?(?:motion|movement|gesture))$/i;

/** What a look at the files adds to a proposal. */
class Notes {
  readonly keys: ProposedKey[] = [];
  readonly needs: string[] = [];
  readonly doubts: string[] = [];

  give(key: string, value: unknown, why: string): void {
    this.keys.push({ key, value: JSON.stringify(value), why });
  }

  need(key: string, doubt: string): void {
    this.needs.push(key);
    this.doubts.push(doubt);
  }
}

export async function proposeFromFiles(
  paths: readonly string[],
  name: string,
  open: SampleOpener,
): Promise<FullProposal> {
  const byPaths = proposePattern(paths, name);
  const wantedPaths = spreadOver(byPaths.matched);
  const notes = new Notes();
  let files = await inspectAll(wantedPaths, open, {}, notes);
  const labelColumn = byPaths.events ? undefined : labelColumnOf(files, byPaths, notes);
  const timeColumn = files.every((file) => file.timeColumn === files[0].timeColumn)
    ? files.at(0)?.timeColumn
    : undefined;
  if (timeColumn !== undefined) notes.give('timeColumn', timeColumn, 'it rises as a clock does');
  // Channels with no names are numbered without these two, and ignoreChannels must go by that.
  if (labelColumn !== undefined || typeof timeColumn === 'number')
    files = await inspectAll(wantedPaths, open, { labelColumn, timeColumn }, notes);
  // Labels within the files leave a path no label to give, but one value for each file only repeats it.
  const hasOwnLabels = files.some(({ labels }) => labels.length > 1);
  const proposal = hasOwnLabels ? proposePattern(paths, name, true) : byPaths;

  if (files.length > 0) {
    proposeIgnored(files, notes);
    proposeRate(files, proposal, notes);
    proposeLabels(files, proposal, notes);
    doubtSignal(files, notes);
  }
  const doubts = [...(proposal.doubts ?? []), ...new Set(notes.doubts)];
  const manifest = manifestText(name, { ...proposal, doubts }, notes.needs, notes.keys);
  return { manifest, doubts, needs: notes.needs, wantedPaths, matchedCount: proposal.matched.length };
}

/** The step is no simple fraction of the count, so that it does not meet the same label in every subject's folder. */
function spreadOver(paths: readonly string[]): string[] {
  const sorted = paths.toSorted(compareNatural);
  if (sorted.length <= MAX_FILES) return sorted;
  const goldenRatio = (Math.sqrt(5) - 1) / 2;
  return distinct(
    Array.from({ length: MAX_FILES }, (_, at) => sorted[Math.floor(((at * goldenRatio) % 1) * sorted.length)]),
  );
}

async function inspectAll(
  paths: readonly string[],
  open: SampleOpener,
  hints: ReadHints,
  notes: Notes,
): Promise<Inspection[]> {
  const files: Inspection[] = [];
  const problems: string[] = [];
  let bytes = 0;
  for (const path of paths) {
    const sample = open(path);
    if (!sample || bytes > ENOUGH_BYTES) continue;
    try {
      using source = openSource(
        sample.localPath,
        path,
        (other) => open(posix.join(posix.dirname(path), other))?.localPath,
      );
      bytes += source.size;
      files.push(await inspectSource(source, { ...hints, dropIncompleteRows: sample.isPartial }));
    } catch (error) {
      if (!(error instanceof SinewError)) throw error;
      // Most binary formats cannot be read from their start alone, which is no fault of the file.
      if (!sample.isPartial) problems.push(error.message);
    }
  }
  if (problems.at(0)?.includes('type: raw')) {
    notes.need('format', 'The files are in no known format. If they are bare samples, give format and sampleRateHz.');
    notes.needs.push('sampleRateHz');
  } else if (problems.length > 0) notes.doubts.push(problems[0]);
  return files;
}

/** The channels that are a signal in no file, and are of one of these kinds in some. */
function suspectsOf(files: readonly Inspection[], kinds: readonly string[]): Inspection['suspects'] {
  const all = files.flatMap(({ suspects }) => suspects);
  return [...Map.groupBy(all, ({ channel }) => channel).values()].flatMap((own) => {
    const levels = new Set(files.map(({ channels }) => channels.find(({ name }) => name === own[0].channel)?.min));
    const isSteady = own.every(({ kind }) => kind === 'constant');
    const shown =
      isSteady && levels.size > 1 ? { ...own[0], kind: 'class' } : own.find(({ kind }) => kind !== 'constant');
    return own.length === files.length && shown && kinds.includes(shown.kind) ? [shown] : [];
  });
}

function labelColumnOf(files: readonly Inspection[], { values }: Proposal, notes: Notes): string | number | undefined {
  const named = files.at(0)?.labelColumn;
  if (named !== undefined) notes.give('labelColumn', named, 'its heading names it');
  if (files.length === 0 || files.some(({ labels }) => labels.length > 0)) return undefined;

  const warnings = files[0].warnings.join('\n');
  const mentioned =
    /variable (\S+) holds labels/.exec(warnings)?.[1] ?? /text are left out: (\d+)\./.exec(warnings)?.[1];
  const candidates = suspectsOf(files, ['class']).filter(({ channel }) => {
    const changes = files.some(({ suspects }) =>
      suspects.some((one) => one.channel === channel && one.kind === 'class'),
    );
    return changes || !values.label;
  });
  // Recorders write the label after the channels, and a count of repetitions after the label.
  const first = candidates.at(0);
  const isMadeUp = first !== undefined && /^ch\d+$/.test(first.channel);
  const own = isMadeUp ? first.column : first?.channel;
  const labelColumn = (mentioned === undefined || values.label ? undefined : Number(mentioned) || mentioned) ?? own;
  if (labelColumn === undefined) return undefined;
  notes.give('labelColumn', labelColumn, 'it holds one value for long stretches');
  notes.doubts.push(`No heading says that column ${labelColumn} holds the labels. Check labelColumn.`);
  return labelColumn;
}

function proposeIgnored(files: readonly Inspection[], notes: Notes): void {
  const others = suspectsOf(files, ['clock', 'counter', 'class', 'trigger']);
  if (others.length > 0) {
    const why = `no muscle: ${listOf(others.map(({ channel, kind }) => `${channel} looks like a ${kind} column`))}`;
    notes.give(
      'ignoreChannels',
      others.map(({ channel }) => channel),
      why,
    );
  }
  const flat = files[0].suspects.filter(
    ({ channel }) =>
      !others.some((other) => other.channel === channel) &&
      files.every(({ suspects }) => suspects.some((one) => one.channel === channel && one.kind === 'constant')),
  );
  if (flat.length > 0) {
    const names = listOf(flat.map(({ channel }) => channel));
    notes.doubts.push(`Constant in every file that was read: ${names}. List what is no muscle under ignoreChannels.`);
  }
  const counts = distinct(files.map(({ channels }) => String(channels.length)));
  if (counts.length > 1) notes.doubts.push(`The files differ in their count of channels: ${listOf(counts)}.`);
}

function proposeRate(files: readonly Inspection[], { files: pattern }: Proposal, notes: Notes): void {
  const rates = files.map(({ channels }) => Math.max(...channels.map(({ sampleRateHz }) => sampleRateHz ?? 0)));
  if (rates.includes(0)) {
    const inPath = /(?<![\d.])(\d{2,5}) ?hz/i.exec(pattern)?.[1];
    if (inPath === undefined || Number(inPath) <= 60)
      return notes.need('sampleRateHz', 'The files state no rate, so sampleRateHz is needed.');
    notes.give('sampleRateHz', Number(inPath), 'as the paths say');
    notes.doubts.push(`The files state no rate, so ${inPath} Hz is taken from their paths. Check sampleRateHz.`);
    return;
  }
  const middle = median(rates);
  const listed = `${listOf(distinct(rates.map(String)), 4)} Hz`;
  const isUneven = files.some(({ warnings }) =>
    warnings.some((warning) => warning.startsWith('The time stamps are uneven')),
  );
  const isOneRate = rates.every((rate) => isSameRate(rate, middle));
  const isMeasured = isUneven || (!isOneRate && files.every(({ timeColumn }) => timeColumn !== undefined));
  if (isMeasured && rates.every((rate) => Math.abs(rate / middle - 1) < (isUneven ? 0.08 : 0.02))) {
    notes.give('sampleRateHz', roundRate(middle), 'estimated from uneven time stamps');
    notes.doubts.push(`The time stamps are uneven, and give ${listed}. Check sampleRateHz against the device's rate.`);
  } else if (!isOneRate) notes.doubts.push(`The files differ in their rates: ${listed}.`);
  else notes.keys.push({ key: 'sampleRateHz', value: String(rates[0]), why: 'as the files give it' });
}

function proposeLabels(files: readonly Inspection[], { values, events }: Proposal, notes: Notes): void {
  const labels = values.label ?? distinct(files.flatMap((file) => file.labels.map(({ label }) => label)));
  if (labels.length === 0 && !events)
    notes.doubts.push('No labels were found in the paths or the files. Give {label} in files, labelColumn or events.');
  const rest = labels.find((label) => REST.test(label));
  if (rest !== undefined) notes.give('restLabel', rest, 'the name that means no movement');
  else if (labels.length > 0 && labels.every((label) => /^-?\d+$/.test(label)))
    notes.doubts.push(
      `The labels are numbers, such as ${listOf(labels, 8)}. Name them under labels, and give restLabel if one is rest.`,
    );
}

/** Raw EMG swings evenly about its level, whatever its offset, but an envelope rests on a floor and rises from it. */
function doubtSignal(files: readonly Inspection[], notes: Notes): void {
  const muscles = files.flatMap(({ channels, suspects }) =>
    channels.filter(({ name }) => !suspects.some(({ channel }) => channel === name)),
  );
  const restsOnFloor = ({ min, max, rms }: ChannelSummary): boolean => rms - min < 0.4 * (max - min) && min < rms / 2;
  if (
    muscles.length > 0 &&
    muscles.every(({ min }) => min >= 0) &&
    2 * muscles.filter(restsOnFloor).length > muscles.length
  ) {
    notes.keys.push({ key: 'signal', value: 'envelope', why: 'it is never negative, and rises from a floor' });
    notes.doubts.push('The signal looks rectified. If it is raw EMG with an offset, remove signal: envelope.');
  }
}
