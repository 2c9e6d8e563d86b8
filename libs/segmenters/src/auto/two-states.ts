import type { Stretch } from '@sinew/signal';
import { runsOf } from '../detection/series.js';

/** The stretches that hold the most evidence in all, when each onset and offset costs `cost` (Viterbi, in two states). */
export function bestStretches(evidence: Float64Array, cost: number): Stretch[] {
  // How far the best path that ends active leads the best that ends at rest.
  let lead = 0;
  const leads = evidence.map((value) => (lead = Math.max(-cost, Math.min(cost, lead)) + value));
  const states = new Uint8Array(evidence.length);
  let isActive = lead > 0;
  for (let i = states.length - 1; i >= 0; i--) {
    if (Math.abs(leads[i]) > cost) isActive = leads[i] > 0;
    states[i] = Number(isActive);
  }
  return runsOf(states.length, (i) => states[i] === 1);
}
