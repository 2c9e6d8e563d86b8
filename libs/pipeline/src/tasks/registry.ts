import { InputError, type MethodSpec } from '@sinew/core';
import type { PipelineSpec } from '../model/spec.js';
import { classification } from './classification.js';
import { regression } from './regression.js';
import type { Task } from './task.js';

export const tasks: readonly Task[] = [classification, regression];

/** The task of an experiment, a pipeline or a run. One that names none is classification. */
export function taskOf({ task: name }: { readonly task?: string }): Task {
  return tasks.find((task) => task.name === name) ?? classification;
}

/** The pipeline's classifier or regressor. */
export function estimatorSpecOf(spec: PipelineSpec): MethodSpec {
  const { estimatorKey, name } = taskOf(spec);
  const estimator = spec[estimatorKey];
  if (!estimator) throw new InputError(estimatorKey, `missing. A pipeline for ${name} needs one.`);
  return estimator;
}
