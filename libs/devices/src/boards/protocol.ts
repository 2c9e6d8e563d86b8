/** One sample of every channel, or how many were lost and why. */
export type Reading = readonly number[] | { readonly lost: number; readonly why: string };

/** Takes a port's bytes, in pieces of any size. */
export type Decoder = (bytes: Uint8Array) => Reading[];

/** What the user says of the board. */
export interface BoardOptions {
  readonly channels?: number;
  readonly sampleRateHz?: number;
  /** Which analogue inputs to read, from 1. */
  readonly inputs?: readonly number[];
}

/** A board, set up. */
export interface Board {
  readonly channels: number;
  readonly sampleRateHz: number;
  readonly unit: string;
  readonly signal: 'raw' | 'envelope';
  /** Bytes that are sent one by one to start it, and to stop it. */
  readonly begin: readonly number[];
  readonly end: readonly number[];
  /** `midway` is set where the bytes may begin inside a sample. */
  decoder(midway: boolean): Decoder;
}
