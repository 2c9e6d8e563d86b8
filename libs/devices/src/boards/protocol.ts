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
  /** Leaves a Cyton's channels as another program has set them. */
  readonly keepSettings?: boolean;
}

/** A board, set up. */
export interface Board {
  readonly channels: number;
  readonly sampleRateHz: number;
  readonly unit: string;
  readonly signal: 'raw' | 'envelope';
  readonly layout?: 'ring';
  /** The greatest magnitude that it can measure, where that is known. */
  readonly fullScale?: number;
  /** The commands that start it, and that stop it. Each is written whole. */
  readonly begin: readonly Uint8Array[];
  readonly end: readonly Uint8Array[];
  /** `midway` is set where the bytes may begin inside a sample. */
  decoder(midway: boolean): Decoder;
}

/** Boards miss a command that comes on the heels of another. */
const COMMAND_GAP_MS = 100;

export async function sendCommands(
  commands: readonly Uint8Array[],
  write: (command: Uint8Array) => Promise<unknown>,
): Promise<void> {
  for (const [at, command] of commands.entries()) {
    if (at > 0) await new Promise((resolve) => setTimeout(resolve, COMMAND_GAP_MS));
    await write(command);
  }
}
