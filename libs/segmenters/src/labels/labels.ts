import { InputError } from '@sinew/core';
import { z } from 'zod';
import { restOption, trimFraction, trimmed } from './labelling.js';
import { defineSegmenter, type Segmenter } from '../segmenter.js';

export const labels: Segmenter = defineSegmenter({
  name: 'labels',
  summary: 'A segment is a run of one label.',
  version: 1,
  options: z.object({
    rest: restOption.default('include'),
    trimFraction,
  }),
  find({ path, labels, restLabel }, { rest, trimFraction }) {
    if (rest === 'exclude' && restLabel === undefined) {
      throw new InputError(
        path,
        'rest cannot be excluded, as no label is known to mean it. Set restLabel in dataset.yaml.',
      );
    }
    const kept = labels.filter(({ label }) => rest === 'include' || label !== restLabel);
    return Promise.resolve(trimmed(kept, trimFraction));
  },
});
