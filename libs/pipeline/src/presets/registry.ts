import { accurate } from './accurate.js';
import { adaptive } from './adaptive.js';
import { cnn } from './cnn.js';
import { control } from './control.js';
import { cunha2015 } from './cunha-2015.js';
import { embedded } from './embedded.js';
import { guarded } from './guarded.js';
import { hudginsLda } from './hudgins-lda.js';
import { lasso2019 } from './lasso-2019.js';
import { newPerson } from './new-person.js';
import { pires2023 } from './pires-2023.js';
import type { Preset } from './preset.js';
import { accurateRegression, linearRegression } from './regression.js';
import { rezendeVoting } from './rezende-voting.js';
import { tosin2023 } from './tosin-2023.js';

export const presets: readonly Preset[] = [
  accurate,
  adaptive,
  newPerson,
  guarded,
  control,
  hudginsLda,
  embedded,
  cnn,
  cunha2015,
  lasso2019,
  ...pires2023,
  rezendeVoting,
  tosin2023,
  accurateRegression,
  linearRegression,
];

export const DEFAULT_PRESET: string = accurate.name;
