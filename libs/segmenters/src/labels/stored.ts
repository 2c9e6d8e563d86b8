import { InputError, nameSchema } from '@sinew/core';
import { z } from 'zod';
import { trimFraction } from './labelling.js';
import { defineSegmenter, type Segmenter } from '../segmenter.js';

export const storedOptions = z.object({
  name: nameSchema.describe('Of a segmentation of this data set'),
  version: z.int32().min(1).describe('Always given, so that the experiment means the same after later edits'),
  trimFraction,
});

/** The segmentation service answers for this one itself, as it alone has the versions. */
export const stored: Segmenter = defineSegmenter({
  name: 'stored',
  summary: 'A version of a segmentation that was saved on the platform, with its edits.',
  version: 1,
  options: storedOptions,
  find: () =>
    Promise.reject(
      new InputError('segments', 'a stored segmentation needs the platform that holds it. Give --server.'),
    ),
});
