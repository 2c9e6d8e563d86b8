import type { Signal } from '@sinew/signal';
import type { RawFormat } from '../raw/raw-format.js';
import type { ByteSource } from './source.js';

/** A channel as its file describes it. */
export interface FileChannel {
  readonly name: string;
  /** Another name by which dataset.yaml may ask for it, such as `ch1`. */
  readonly alias?: string;
  /** Empty where the file states none. */
  readonly unit: string;
  readonly kind?: string;
  readonly site?: string;
  readonly sampleRateHz?: number;
  /** Its position among the file's columns, from 1, where the file has columns. */
  readonly column?: number;
}

/** A stretch of one label, as the file writes it, in samples of the fastest channel. */
export interface LabelRun {
  readonly start: number;
  readonly end: number;
  readonly label: string;
  readonly repetition?: string;
}

export const AXES = ['sample', 'channel', 'trial', 'label'] as const;

/** What a dimension of an array counts. */
export type Axis = (typeof AXES)[number];

/** What dataset.yaml may tell a reader. */
export interface ReadHints {
  readonly format?: RawFormat;
  /** By name, or by position from 1. */
  readonly labelColumn?: string | number;
  /** By name or position, where it is not found by itself, or false where no column is one. */
  readonly timeColumn?: string | number | false;
  /** What the user has chosen among the channels, which a reader must then leave in their places. */
  readonly channels?: readonly unknown[];
  readonly ignoreChannels?: readonly string[];
  readonly targets?: readonly unknown[];
  readonly timeUnit?: 's' | 'ms' | 'us' | 'ns';
  /** Whether samples that the time column skips become a marked gap. */
  readonly fillTimeGaps?: boolean;
  /** Settles what a time column leaves open. It never replaces a rate that the file states. */
  readonly sampleRateHz?: number;
  /** The code page of text that is not Unicode. */
  readonly encoding?: string;
  readonly decimal?: 'point' | 'comma';
  readonly dropIncompleteRows?: boolean;
  /** Of a file of arrays: `data`, `trial.emg`, a list such as `a,b`, or a pattern such as `{label}_ch{channel}`. */
  readonly variable?: string;
  /** What each dimension of the array counts, or the rows and then the columns of text. */
  readonly axes?: readonly Axis[];
  /** Of a workbook. */
  readonly sheet?: string | number;
  /** Of an XDF file. */
  readonly stream?: string;
}

/** Takes each next chunk, and may keep it. */
export type SampleSink = (chunk: Signal) => void | Promise<void>;

/** What is known only once the whole file has been read. */
export interface Findings {
  readonly labels: readonly LabelRun[];
  /** Where the file holds several trials, which have been laid end to end. */
  readonly trials?: readonly Pick<LabelRun, 'start' | 'end'>[];
  readonly warnings: readonly string[];
}

export interface OpenRecording {
  readonly format: string;
  readonly channels: readonly FileChannel[];
  /** Where the format has a label of its own for no movement. */
  readonly restLabel?: string;
  /** The set of movements that its numbers count within, where other files count others alike. It leads each label. */
  readonly labelSet?: string;
  /** The columns that are read as the time and as labels, as dataset.yaml would name them. */
  readonly timeColumn?: string | number;
  readonly labelColumn?: string | number;
  /** Reads the samples, in physical units, a bounded chunk at a time. */
  decode(sink: SampleSink): Promise<Findings>;
}

export interface Reader {
  readonly name: string;
  /** Whether it finds label and time columns itself. Else `labelColumn` names one of its channels. */
  readonly placesColumns?: boolean;
  /** Whether a file that begins with `head` is of this format. Its name is never consulted. */
  detects(head: Buffer, hints: ReadHints): boolean;
  open(source: ByteSource, hints: ReadHints): OpenRecording | Promise<OpenRecording>;
}

/** The recording, with more warnings ahead of its own. They may depend on how many samples its longest channel has. */
export function withWarnings(file: OpenRecording, warningsAfter: (rows: number) => (string | false)[]): OpenRecording {
  return {
    ...file,
    async decode(sink) {
      let rows = 0;
      const found = await file.decode((chunk) => {
        rows += Math.max(...chunk.map(({ length }) => length));
        return sink(chunk);
      });
      return { ...found, warnings: [...warningsAfter(rows).filter((text) => text !== false), ...found.warnings] };
    },
  };
}

/** A recording with no labels of its own. */
export function recordingOf(
  format: string,
  channels: readonly FileChannel[],
  chunks: Iterable<Signal>,
  warnings: readonly string[] = [],
): OpenRecording {
  return {
    format,
    channels,
    async decode(sink) {
      for (const chunk of chunks) await sink(chunk);
      return { labels: [], warnings };
    },
  };
}
