import type { Method } from '@sinew/core';
import { fastestRateOf, lengthOf, type Stretch } from '@sinew/signal';
import type { z } from 'zod';
import { type LabelBy, labellingOptions, labelStretches } from '../labels/labelling.js';
import { type Muscles, musclesOf, scaled } from './muscles.js';
import type { Segmenter, Unlabelled } from '../segmenter.js';

interface Detector<Options extends z.ZodObject> extends Method, Pick<Segmenter, 'grid'> {
  readonly options: Options;
  /** The default way to label what it finds. */
  readonly labelBy?: LabelBy;
  /** Gives the movements in order, in samples of `muscles`. */
  detect(muscles: Muscles, options: z.output<Options>): Stretch[];
}

/** A segmenter that finds movements in the signal alone, and only then labels them. */
export function defineDetector<Options extends z.ZodObject>(detector: Detector<Options>): Segmenter {
  const { labelBy = 'overlap', ...method } = detector;
  const labelling = labellingOptions(labelBy);
  const detect = (recording: Unlabelled, options: Record<string, unknown>): Stretch[] => {
    const muscles = musclesOf(recording);
    const length = lengthOf(recording.samples);
    const found = detector.detect(muscles, options as z.output<Options>);
    return scaled(found, fastestRateOf(recording.acquisition) / muscles.rateHz)
      .map(({ start, end }) => ({ start: Math.max(0, start), end: Math.min(length, end) }))
      .filter(({ start, end }) => start < end);
  };
  return {
    ...method,
    options: (detector.options as z.ZodObject).safeExtend(labelling.shape),
    detect,
    async find(recording, options) {
      const found = detect({ acquisition: recording.acquisition, samples: await recording.loadSamples() }, options);
      return labelStretches(found, recording, labelling.parse(options));
    },
  };
}
