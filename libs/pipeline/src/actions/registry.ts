import { Registry } from '@sinew/core';
import { bayes, modelDecoder, type PostProcessor, proportional, reject, vote } from '@sinew/devices';
import { gate } from './gate.js';

/** The gate is here, and not with the other steps, because its detector runs on the kernels. */
export const postProcessors = new Registry<PostProcessor>('post-processor', [
  modelDecoder,
  bayes,
  reject,
  gate,
  vote,
  proportional,
]);
