import { InputError, type Matrix } from '@sinew/core';
import type { Treater, Verdict } from '@sinew/quality';
import { type Signal, toMilliseconds } from '@sinew/signal';
import { FrontEnd } from '../front-end/front-end.js';
import { taskOf } from '../tasks/registry.js';
import type { Task } from '../tasks/task.js';
import type { ModelData } from './model-file.js';
import type { Prediction } from './prediction.js';

interface RunnableModel {
  readonly data: ModelData;
  estimate(features: Matrix, verdicts?: readonly (readonly Verdict[])[]): Matrix;
}

/** One signal on its way through a model. It keeps the filters' state and the samples of the unfinished window. */
export class Runner {
  /** A row for each of the latest predictions. */
  features?: Matrix;

  private readonly frontEnd: FrontEnd;
  private readonly task: Task;
  private nextStart = 0;

  constructor(
    private readonly model: RunnableModel,
    private readonly treater?: Treater,
  ) {
    this.task = taskOf(model.data.pipeline);
    this.frontEnd = new FrontEnd(model.data.pipeline, model.data.acquisition, treater);
  }

  /** Where its treatment learns online: a runner for the signal after a gap, which keeps what has been learned. */
  carryOn(): Runner | undefined {
    const treater = this.treater?.carryOn?.();
    return treater && new Runner(this.model, treater);
  }

  /** Takes the next samples, and predicts each window that they complete. */
  push(chunk: Signal): Prediction[] {
    const { acquisition } = this.model.data;
    if (chunk.length !== acquisition.channels.length) {
      throw new InputError('signal', `${chunk.length} channels, where the model has ${acquisition.channels.length}.`);
    }
    const { frontEnd } = this;
    const { sampleRateHz } = frontEnd;
    frontEnd.push(chunk);
    const grid = frontEnd.windowsOf(this.nextStart, frontEnd.end);
    if (grid.count === 0) return [];
    const { starts, length, values, verdicts } = frontEnd.extract(grid);
    frontEnd.release((this.nextStart += grid.count * grid.step));
    if (starts.length === 0) return [];

    this.features = values;
    const table = this.model.estimate(values, verdicts);
    return starts.map((start, row) => {
      const {
        label,
        confidence,
        probabilities,
        values: predicted,
      } = this.task.predictionOf(this.model.data, table, row);
      return {
        startMs: toMilliseconds(start, sampleRateHz),
        endMs: toMilliseconds(start + length, sampleRateHz),
        label,
        confidence,
        probabilities,
        values: predicted,
        channels: verdicts?.[row],
      };
    });
  }
}
