import type { Prediction as PredictionMessage } from '@sinew/contracts';
import { type Prediction, whyWithheld } from '@sinew/pipeline';

/** Written out field by field, as every live window passes through here and a rest pattern is slow. */
export function predictionMessage(prediction: Prediction): PredictionMessage {
  const { startMs, endMs, label, confidence, channels = [] } = prediction;
  const probabilities: number[] = [];
  for (const probability of prediction.probabilities) probabilities.push(probability);
  return {
    startMs,
    endMs,
    label,
    confidence,
    probabilities,
    values: prediction.values ? Array.from(prediction.values) : [],
    channels: [...channels],
    withheld: whyWithheld(prediction),
  };
}
