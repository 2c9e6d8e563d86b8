import { accurate } from './accurate.js';
import type { Preset } from './preset.js';

export const newPerson: Preset = {
  name: 'new-person',
  summary: "A base model from many people, which works at once and then learns from a newcomer's unlabelled use.",
  keys: { ...accurate.keys, classifier: 'cohort', adaptation: { base: true } },
};
