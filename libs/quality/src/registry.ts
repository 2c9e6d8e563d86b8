import { Registry } from '@sinew/core';
import { guard } from './guard/guard.js';
import { tosin, tosinThesis } from './tosin/tosin.js';
import type { Treatment } from './treatment.js';

export const treatments: Registry<Treatment> = new Registry('treatment', [guard, tosin, tosinThesis]);
