import { bitalino } from './bitalino.js';
import { cyton } from './cyton.js';
import { lines, myoware } from './lines.js';
import type { Board, BoardOptions } from './protocol.js';

/** The boards that speak over a serial port, by the name of their protocol. */
export const SERIAL_BOARDS: Readonly<
  Record<'lines' | 'myoware' | 'bitalino' | 'cyton', (options: BoardOptions) => Board>
> = { lines, myoware, bitalino, cyton };
