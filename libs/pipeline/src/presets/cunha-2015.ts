import type { Preset } from './preset.js';

export const cunha2015: Preset = {
  name: 'cunha-2015',
  summary: "Cunha's detector MTD2, three features of each segment, and a network fitted by scaled conjugate gradient.",
  keys: {
    // The thesis's divisor for its own recordings. Its divisor for NinaPro DB2, 2, misses most movements of an envelope.
    segments: { from: 'mtd2', peakDivisor: 5 },
    window: 'segment',
    features: ['RMS', 'VAR', 'MDF'],
    transforms: ['normalize'],
    classifier: {
      type: 'mlp',
      hidden: [40],
      activation: 'tanh',
      solver: 'scg',
      penalty: 0,
      epochs: 1000,
      tolerance: 1e-6,
      patience: 6,
      validationRows: 1,
      standardize: false,
    },
    split: { per: 'subject', kFold: { by: 'repetition', folds: 5 } },
  },
  replication: { split: { per: 'subject', chronological: { test: 1, fewestToTrain: 2 }, score: 'all' } },
};
