export { Actuator, type CommandFormat } from './boards/actuator.js';
export { type Board, type BoardOptions, type Reading, sendCommands } from './boards/protocol.js';
export { SERIAL_BOARDS } from './boards/serial-boards.js';
export { judgeAttempt, judgedWindows } from './commands/attempt.js';
export { bayes, beliefSettingsSchema, DEFAULT_BELIEF_SETTINGS } from './commands/bayes.js';
export { BeliefFilter, type BeliefSettings } from './commands/belief-filter.js';
export { CommandController, CONTINUOUS } from './commands/controller.js';
export { modelDecoder } from './commands/model-decoder.js';
export { type CommandingModel, definePostProcessor, type PostProcessor, resting } from './commands/post-processor.js';
export { proportional } from './commands/proportional.js';
export { reject } from './commands/reject.js';
export { type ActionSettings, commandSettingsSchema } from './commands/settings.js';
export { type SteeredTarget, Steering } from './commands/steering.js';
export { vote } from './commands/vote.js';
export { commandWarningsOf } from './commands/warnings.js';
export { effortAt } from './cues/effort.js';
export { Framer } from './frames/framer.js';
export {
  checkFrame,
  decodeFrame,
  encodeFrame,
  MAX_FRAME_BYTES,
  MAX_UNANSWERED_FRAMES,
  packFrame,
  unpackFrame,
} from './frames/frames.js';
