import { check, InputError, type Matrix, rowOf, sha256 } from '@sinew/core';
import {
  type AdaptiveState,
  type FittedClassifier,
  type FittedTransform,
  Marginals,
  marginalsSchema,
  transforms,
} from '@sinew/learning';
import type { Treater, Verdict } from '@sinew/quality';
import { type Acquisition, mismatchOf, type Signal } from '@sinew/signal';
import { adaptedEstimate, type Estimate } from '../adaptation/adapted-estimate.js';
import { atTemperature } from '../control/temperature.js';
import { decodeModel, encodeModel, type ModelData } from './model-file.js';
import type { Prediction } from './prediction.js';
import { Runner } from './runner.js';
import { stepThatLooksAhead } from './spec.js';
import { loadTreatment } from '../front-end/treatment.js';
import { estimatorSpecOf, taskOf } from '../tasks/registry.js';

/** A fitted pipeline. It is immutable, so any number of streams can share it. */
export class Model {
  private adapted?: Estimate;

  private constructor(
    readonly data: ModelData,
    private readonly transforms: readonly FittedTransform[],
    private readonly estimator: FittedClassifier,
    private readonly openTreater?: () => Treater,
    private readonly fallback?: Marginals,
  ) {}

  static async load(data: ModelData, place: string): Promise<Model> {
    const { pipeline, states } = data;
    const fitted = pipeline.transforms.map(async ({ type }, index) => {
      const transform = transforms.get(type);
      return transform.load(check(transform.state, states.transforms[index], `${place}, ${type}`));
    });
    const fittedTransforms = await Promise.all(fitted);
    const task = taskOf(pipeline);
    if (!task.hasOutputs(data))
      throw new InputError(place, `the model does not name what its ${task.estimatorKey} predicts.`);
    const estimator = task.estimators.get(estimatorSpecOf(pipeline).type);
    const state = check(estimator.state, states[task.estimatorKey], `${place}, ${estimator.name}`);
    const openTreater = pipeline.treatment
      ? loadTreatment(pipeline.treatment, states.treatment, data.acquisition, place)
      : undefined;
    const fallback = states.fallback
      ? new Marginals(check(marginalsSchema, states.fallback, `${place}, fallback`))
      : undefined;
    return new Model(data, fittedTransforms, await estimator.load(state), openTreater, fallback);
  }

  /** Opens a model file. `place` names it in errors. */
  static async fromBytes(bytes: Uint8Array, place: string): Promise<Model> {
    return Model.load(decodeModel(bytes, place), place);
  }

  toBytes(): Uint8Array {
    return encodeModel(this.data);
  }

  /** What a model that starts from this one holds as its `parent`. */
  asParent(): NonNullable<ModelData['parent']> {
    return { sha256: sha256(this.toBytes()) };
  }

  /** The same trained steps, with what adaptation has learnt since. */
  withAdaptation(adaptation: AdaptiveState): Model {
    const data = { ...this.data, states: { ...this.data.states, adaptation, kept: undefined } };
    return new Model(data, this.transforms, this.estimator, this.openTreater, this.fallback);
  }

  /** `estimate`, by the name that suits a classifier. */
  classify(features: Matrix, verdicts?: readonly (readonly Verdict[])[]): Matrix {
    return this.estimate(features, verdicts);
  }

  /**
   * For each row of features, the probability of each of `data.labels` or the value of each of `data.targets`, from the channels
   * that its verdicts let it use.
   */
  estimate(features: Matrix, verdicts?: readonly (readonly Verdict[])[]): Matrix {
    this.adapted ??= adaptedEstimate(this.data, (...given) => this.estimateAsTrained(...given), 'model');
    return this.adapted(features, verdicts);
  }

  /** `estimate`, without what adaptation has learnt. */
  estimateAsTrained(features: Matrix, verdicts?: readonly (readonly Verdict[])[]): Matrix {
    const { temperature = 1 } = this.data.pipeline;
    const raw = this.estimator.predict(this.transforms.reduce((rows, transform) => transform.apply(rows), features));
    const table = temperature === 1 || temperature === 'auto' ? raw : atTemperature(raw, temperature);
    verdicts?.forEach((channels, row) => {
      if (!this.fallback || channels.every(({ used, highBandsOnly }) => used && !highBandsOnly)) return;
      const leftOut = channels.flatMap(({ used }, channel) => (used ? [] : channel));
      const highOnly = channels.flatMap(({ highBandsOnly }, channel) => (highBandsOnly ? channel : []));
      table.data.set(this.fallback.predict(rowOf(features, row), leftOut, highOnly), row * table.columns);
    });
    return table;
  }

  /** Refuses channels that the model was not fitted for. `place` names where they come from. */
  requireFit(given: Pick<Acquisition, 'channels'>, place: string): void {
    const mismatch = mismatchOf(given, this.data.acquisition, 'the model');
    if (mismatch) throw new InputError(place, `${mismatch}. Use a model that was trained on this set-up.`);
  }

  /** A prediction for each window of a whole recording. */
  predict(signal: Signal): Prediction[] {
    return new Runner(this, this.openTreater?.()).push(signal);
  }

  /** A runner whose predictions are those of `predict`, however the signal is cut into chunks. */
  openStream(): Runner {
    const step = stepThatLooksAhead(this.data.pipeline);
    if (step)
      throw new InputError('model', `its step "${step}" looks ahead, so it takes whole recordings, not streams.`);
    return new Runner(this, this.openTreater?.());
  }
}
