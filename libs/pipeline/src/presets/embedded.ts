import type { Preset } from './preset.js';

/** With 10 channels at 1 kHz, its C fits 256 kB of flash and 64 kB of RAM. Its size does not grow with the training part. */
export const embedded: Preset = {
  name: 'embedded',
  summary: 'For export to a microcontroller: band covariances and log amplitudes, with LDA and a small network.',
  keys: {
    window: { lengthMs: 200, stepMs: 50 },
    features: ['HTD', ...['MAV', 'WL', 'MAVSD', 'RMS', 'MSR', 'MAVPARTS'].map((type) => ({ type, log: true })), 'COV'],
    transforms: ['floor-logs', 'reduce-channels', 'tangent'],
    classifier: {
      type: 'soft-voting',
      members: [
        { type: 'lda', shrinkage: 0.2 },
        {
          type: 'mlp',
          hidden: [96],
          noise: 0.5,
          batchSize: 64,
          learningRate: 0.004,
          schedule: 'linear',
          epochs: 20,
          patience: 20,
        },
      ],
    },
  },
};
