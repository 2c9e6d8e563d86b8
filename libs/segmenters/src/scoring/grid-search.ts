import { InputError, type MethodSpec } from '@sinew/core';
import type { Recording } from '@sinew/signal';
import { cuesOf } from '../labels/labelling.js';
import { segmenters } from '../registry.js';

/**
 * Cunha's tuning: the setting of the method's grid whose count of segments is nearest the count of cues, and so whose
 * mean count for a class is nearest the repetitions. It reads labels, so run it on other subjects than those scored.
 */
export function searchGrid(method: MethodSpec<'from'>, recordings: readonly Recording[]): MethodSpec<'from'> {
  const segmenter = segmenters.get(method.from);
  if (!segmenter.grid) {
    const tunable = segmenters.methods.filter(({ grid }) => grid).map(({ name }) => name);
    throw new InputError(method.from, `has no grid to search. These have one: ${tunable.join(', ')}.`);
  }
  const cued = recordings.flatMap(cuesOf).length;
  if (cued === 0) throw new InputError(method.from, 'a grid search needs recordings with labelled movements.');
  const settings = Object.entries(segmenter.grid).reduce(
    (specs, [key, values]) => specs.flatMap((spec) => values.map((value) => ({ ...spec, [key]: value }))),
    [method],
  );
  const errors = settings.map((setting) =>
    Math.abs(recordings.flatMap((recording) => segmenter.detect?.(recording, setting) ?? []).length - cued),
  );
  return settings[errors.indexOf(Math.min(...errors))];
}
