export { type ActionSettings, commandWarningsOf, judgeAttempt } from '@sinew/devices';
export { commandsOf, decoderOf, whyWithheld } from '../control/commands.js';
export { ActionController, actionsSchema } from './controller.js';
export { postProcessors } from './registry.js';
