// What a page needs to run a board. It leaves out the command steps, and so the schema library.
export { Framer } from '../frames/framer.js';
export { packFrame } from '../frames/frames.js';
export { Actuator, type CommandFormat } from './actuator.js';
export { MYO, myoDecoder } from './myo.js';
export { type Board, type BoardOptions, type Reading, sendCommands } from './protocol.js';
export { SERIAL_BOARDS } from './serial-boards.js';
export { type Contact, SignalCheck } from './signal-check.js';
