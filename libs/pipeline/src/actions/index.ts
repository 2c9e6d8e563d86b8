export { type ActionSettings, judgeAttempt } from '@sinew/devices';
export { ActionController, actionsSchema } from './controller.js';
export { postProcessors } from './registry.js';
