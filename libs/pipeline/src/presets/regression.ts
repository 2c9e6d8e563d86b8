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
