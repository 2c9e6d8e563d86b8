/** C for the steps from predictions to commands. A gesture is the index of its label, and −1 is rest. */
export const DECODER_ROUTINES: string = `
/* The gesture that more than half of the last n windows had, or else rest. */
static int vote(int32_t *recent, int n, int gesture) {
  for (int i = 1; i < n; i++) recent[i - 1] = recent[i];
  recent[n - 1] = gesture;
  for (int i = 0; i < n; i++) {
    int votes = 0;
    for (int j = 0; j < n; j++) votes += recent[j] == recent[i];
    if (2 * votes > n) return (int)recent[i];
  }
  return -1;
}

/* One step of the forward pass of a hidden Markov model whose states are the labels (Rabiner, 1989). */
static void update_beliefs(float *beliefs, const float *probabilities, int rest, float power, float change) {
  const float gestures = rest < 0 ? SINEW_OUTPUTS : SINEW_OUTPUTS - 1;
  const float at_rest = rest < 0 ? 0 : beliefs[rest];
  const float ends = rest < 0 ? 0 : change;
  const float turns = gestures == 1 ? 0 : rest < 0 ? change : change * 0.001f;
  for (int k = 0; k < SINEW_OUTPUTS; k++) {
    const float others = larger(0, 1 - at_rest - beliefs[k]);
    const float prior = k == rest ? at_rest * (1 - change) + (1 - at_rest) * ends
                                  : beliefs[k] * (1 - ends - turns) + at_rest * change / gestures +
                                        others * turns / larger(1, gestures - 1);
    beliefs[k] = prior * powf(probabilities[k] + 0.01f, power);
  }
  make_sum_one(beliefs, SINEW_OUTPUTS);
}

/* A gesture starts once the belief in it passes one threshold, and lasts until that falls to the other. */
static int follow_beliefs(const float *beliefs, int commanded, float start_above, float stop_below) {
  const int best = index_of_largest(beliefs, SINEW_OUTPUTS);
  if (best != SINEW_REST && beliefs[best] > start_above) return best;
  return commanded >= 0 && beliefs[commanded] > stop_below ? commanded : -1;
}

/* A dead band round rest, then smoothing, within the range of training. range holds the least, rest and the greatest. */
static float steer(float position, float value, const float *range, float dead_band, float weight) {
  const float least = range[0], rest = range[1], greatest = range[2], offset = value - rest;
  const float beyond = larger(0, fabsf(offset) - dead_band * (offset > 0 ? greatest - rest : rest - least));
  const float wanted = fminf(greatest, larger(least, rest + (offset > 0 ? beyond : -beyond) / (1 - dead_band)));
  const float smoothed = position + weight * (wanted - position);
  return wanted == rest && fabsf(smoothed - rest) <= 0.005f * (greatest - least) ? rest : smoothed;
}
`;
