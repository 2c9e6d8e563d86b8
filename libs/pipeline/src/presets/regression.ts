import type { Preset } from './preset.js';

export const linearRegression: Preset = {
  name: 'linear-regression',
  summary: "The field's baseline for continuous targets: MAV and WL, and least squares.",
  keys: {
    task: 'regression',
    window: { lengthMs: 200, stepMs: 50 },
    features: ['MAV', 'WL'],
    regressor: 'least-squares',
  },
};

export const accurateRegression: Preset = {
  name: 'accurate-regression',
  summary: 'Log amplitudes of the window and of the last second, and a network of two hidden layers.',
  keys: {
    task: 'regression',
    window: { lengthMs: 200, stepMs: 50 },
    features: [
      { type: 'MAV', log: true },
      { type: 'WL', log: true },
      { type: 'HISTORY', log: true, spansMs: [50, 100, 400, 700, 1000] },
    ],
    transforms: ['floor-logs'],
    regressor: {
      type: 'mlp',
      hidden: [128, 128],
      epochs: 60,
      patience: 60,
      batchSize: 64,
      learningRate: 0.004,
      schedule: 'linear',
      noise: 0.3,
      penalty: 0.001,
    },
  },
};
