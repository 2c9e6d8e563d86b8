import type { Board, Reading } from '@sinew/devices/boards';
import type { SerialLine } from './serial-line.js';

export interface SourceEvents {
  read(readings: readonly Reading[]): void;
  /** No samples will come for a while, for this reason. */
  away(why: string): void;
}

/** Where a page's samples come from. */
export interface Source extends Pick<Board, 'channels' | 'sampleRateHz' | 'unit' | 'signal' | 'layout' | 'fullScale'> {
  readonly title: string;
  readonly synthetic?: boolean;
  /** Its port, which an actuator may share. */
  readonly line?: SerialLine;
  /** Of a recording: where it has got to. */
  position?(): { readonly seconds: number; readonly label?: string };
  start(events: SourceEvents): void;
  /** Never rejects. */
  close(): Promise<void>;
}
