import { type IdentificationFold, type Identified, identifyFold as identify } from '@sinew/pipeline';
import type { Task } from '@sinew/platform/storage';

export const identifyFold: Task<IdentificationFold, Identified[]> = {
  module: import.meta.url,
  name: 'identifyFold',
  run: (fold) => Promise.resolve(identify(fold)),
};
