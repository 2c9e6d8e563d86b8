import type { Prediction as PredictionMessage } from '@sinew/contracts';
import type { Prediction } from '@sinew/pipeline';

/** Written out field by field, as every live window passes through here and a rest pattern is slow. */
export function predictionMessage(prediction: Prediction): PredictionMessage {
  const { startMs, endMs, label, confidence, channels = [] } = prediction;
  const isBlind = channels.length > 0 && 2 * channels.filter(({ used }) => used).length < channels.length;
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
    withheld: isBlind ? 'over half of the channels are past saving' : undefined,
  };
}
