import type { MethodSpec } from '@sinew/core';
import { type BeliefSettings, DEFAULT_BELIEF_SETTINGS } from '@sinew/devices';
import { ActionController, actionsSchema } from '../actions/controller.js';
import type { ModelData } from '../model/model-file.js';
import type { Prediction } from '../model/prediction.js';

/** The settings of the decoder in a model's file, if it has one. */
export function decoderOf({ pipeline }: Pick<ModelData, 'pipeline'>): BeliefSettings | undefined {
  return pipeline.decoder ? { ...DEFAULT_BELIEF_SETTINGS, ...pipeline.decoder } : undefined;
}

/** Why a prediction must not be acted on, where it must not. */
export function whyWithheld({ channels = [] }: Pick<Prediction, 'channels'>): string | undefined {
  const isBlind = channels.length > 0 && 2 * channels.filter(({ used }) => used).length < channels.length;
  return isBlind ? 'over half of the channels are past saving' : undefined;
}

/**
 * For each prediction of a classifier, the gesture that a device would be sent, or the empty string for rest. Without `steps`,
 * the device has no action settings of its own. The steps must be ones that do not listen to the signal.
 */
export function commandsOf(
  data: ModelData,
  predictions: readonly Prediction[],
  steps?: readonly MethodSpec[],
): string[] {
  const { labels, restLabel, acquisition } = data;
  const controller = new ActionController(actionsSchema.parse({ steps }), acquisition);
  controller.useModel({ labels, restLabel, decoder: decoderOf(data) });
  return predictions.map((prediction) => {
    const { endMs, label, confidence, probabilities } = prediction;
    const withheld = whyWithheld(prediction);
    return controller.follow({ endMs, label, confidence, probabilities, withheld }, restLabel).gesture;
  });
}
