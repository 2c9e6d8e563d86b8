import { hashOf } from '@sinew/core';
import { features } from '@sinew/features';
import { transforms } from '@sinew/learning';
import { treatments } from '@sinew/quality';
import { segmenters } from '@sinew/segmenters';
import { filters } from '@sinew/signal';
import { ADAPTATION } from '../adaptation/schemas.js';
import { estimatorSpecOf, taskOf } from '../tasks/registry.js';
import type { Experiment } from './experiment.js';
import type { PlannedFold, SegmentUnit } from './plan.js';

/** Equal for runs that train and test on the same segments, whatever their pipelines. */
export function hashOfSplit(folds: readonly PlannedFold[]): string {
  const named = (units: readonly SegmentUnit[]): unknown[] =>
    units.map(({ recording, segment, label }) => [recording, segment, label]);
  return hashOf(folds.map(({ train, adapt, test, windows }) => hashOf([[train, adapt, test].map(named), windows])));
}

/** `feature MAV v1` and so on, for each step. A method's version rises whenever its output changes. */
export function versionsOfMethods(spec: Experiment): string[] {
  const { estimatorKey, estimators } = taskOf(spec);
  const methods = [
    ['segmenter', segmenters.get(spec.segments.from)] as const,
    ...(spec.treatment ? [['treatment', treatments.get(spec.treatment.type)] as const] : []),
    ...spec.filters.map(({ type }) => ['filter', filters.get(type)] as const),
    ...spec.features.map(({ type }) => ['feature', features.get(type)] as const),
    ...spec.transforms.map(({ type }) => ['transform', transforms.get(type)] as const),
    [estimatorKey, estimators.get(estimatorSpecOf(spec).type)] as const,
    ...(spec.adaptation ? [['adaptation', ADAPTATION] as const] : []),
  ];
  return [...new Set(methods.map(([kind, { name, version }]) => `${kind} ${name} v${version}`))];
}
