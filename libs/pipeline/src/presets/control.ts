import { accurate } from './accurate.js';
import type { Preset } from './preset.js';

export const control: Preset = {
  name: 'control',
  summary: 'For driving a device: accurate with a second of history, trained on transitions, and a Bayesian decoder.',
  keys: {
    ...accurate.keys,
    features: [
      ...(accurate.keys.features as unknown[]),
      { type: 'HISTORY', log: true, spansMs: [50, 100, 400, 700, 1000] },
    ],
    transitions: {},
    gainJitter: 0.4,
    decoys: 0.1,
    temperature: 'auto',
    decoder: {},
  },
};
