import {
  arraySchema,
  check,
  createMatrix,
  type Matrix,
  type MethodSpec,
  type Random,
  type Registry,
} from '@sinew/core';
import { z } from 'zod';
import type { Classifier, FittedClassifier, TrainingSet } from '../../estimator.js';
import { normaliseRows } from '../../numerics/probabilities.js';
import { narrowTraining, takeColumns } from '../../rows.js';

/** A fitted classifier inside another. */
export const memberSchema = z.object({
  type: z.string(),
  state: z.unknown(),
  /** The columns that it reads, by default all. */
  columns: arraySchema('Int32Array').optional(),
});

export type Member = z.output<typeof memberSchema>;

/** Fits and loads the members of ensembles, which are any of the classifiers in a registry. */
export class Members {
  readonly spec: z.ZodType<MethodSpec>;

  constructor(private readonly registry: Registry<Classifier>) {
    this.spec = registry.schema;
  }

  /** An ensemble's output changes with any member's, so its version counts theirs in. */
  version(own: number): number {
    return this.registry.methods.reduce((sum, { version }) => sum + version - 1, own);
  }

  wantsOthers(spec: MethodSpec): boolean {
    return this.registry.get(spec.type).wantsOthers?.(spec) ?? false;
  }

  async fit(spec: MethodSpec, training: TrainingSet, random: Random, columns?: readonly number[]): Promise<Member> {
    const own = columns ? narrowTraining(training, columns) : training;
    const state = await this.registry.get(spec.type).fit(own, spec, random);
    return { type: spec.type, state, columns: columns && Int32Array.from(columns) };
  }

  async load({ type, state, columns }: Member): Promise<FittedClassifier> {
    const classifier = this.registry.get(type);
    const fitted = await classifier.load(check(classifier.state, state, `the model's member ${type}`));
    return columns ? { predict: (features) => fitted.predict(takeColumns(features, columns)) } : fitted;
  }

  /** The weighted mean of the members' probabilities. */
  async loadMean(members: readonly Member[], weights?: readonly number[]): Promise<FittedClassifier> {
    const fitted = await Promise.all(members.map((member) => this.load(member)));
    return {
      predict(features): Matrix {
        let sum = createMatrix(0, 0);
        fitted.forEach((member, index) => {
          const [{ columns, data }, weight] = [member.predict(features), weights?.[index] ?? 1];
          if (index === 0) sum = createMatrix(features.rows, columns);
          for (let at = 0; at < data.length; at++) sum.data[at] += weight * data[at];
        });
        return normaliseRows(sum);
      },
    };
  }
}
