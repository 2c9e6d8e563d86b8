import { type ActionSettings, CommandController, type CommandingModel, commandSettingsSchema } from '@sinew/devices';
import type { Acquisition } from '@sinew/signal';
import { z } from 'zod';
import { taskOf } from '../tasks/registry.js';
import type { Outputs } from '../tasks/task.js';
import { postProcessors } from './registry.js';

const { version, mode, ...rest } = commandSettingsSchema.shape;

/** How a device's predictions become commands. */
export const actionsSchema = z.strictObject({
  version,
  mode,
  steps: z.array(postProcessors.schema).max(16).prefault(['decoder']).describe('Applied in order'),
  ...rest,
});

/** Turns one stream's predictions into commands, with every step of the platform at hand. */
export class ActionController extends CommandController {
  constructor(settings: ActionSettings, acquisition: Acquisition) {
    super(settings, acquisition, postProcessors);
  }

  /** Takes up the model whose predictions are to follow. It must be called for a regression model, and for a decoder. */
  useModel(model: Pick<Outputs, 'targets'> & Partial<CommandingModel> & { readonly task?: string }): void {
    this.steerBy(taskOf(model).openSteering?.(model, this.settings));
    this.decodeFor({ ...model, labels: model.labels ?? [] });
  }
}
