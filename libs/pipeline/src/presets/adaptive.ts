import { accurate } from './accurate.js';
import type { Preset } from './preset.js';

export const adaptive: Preset = {
  name: 'adaptive',
  summary: 'accurate, which then follows a turned armband and the change from day to day, without labels.',
  keys: { ...accurate.keys, adaptation: {} },
};
