import type { Prediction } from '@sinew/contracts';
import type { Matrix } from '@sinew/core';
import type { Model, Runner } from '@sinew/pipeline';
import { lengthOf, type Signal, toMilliseconds, toSamples } from '@sinew/signal';
import { predictionMessage } from '../prediction-message.js';
import { RecentSignal } from './recent-signal.js';

/** Enough for a new model's first window, and for its filters to settle before that. */
const RECENT_MS = 1000;

/** A model that opens a stream has sliding windows. */
function windowOf({ data: { pipeline } }: Model): { lengthMs: number; stepMs: number } {
  return pipeline.window === 'segment' ? { lengthMs: 0, stepMs: 0 } : pipeline.window;
}

/** A runner on a stream's clock, which survives gaps and changes of model. */
export class LiveRunner {
  private runner: Runner;
  /** The sample that the runner began at. */
  private origin = 0;
  private next = 0;
  private readonly recent: RecentSignal;

  constructor(
    private model: Model,
    private readonly sampleRateHz: number,
  ) {
    this.runner = model.openStream();
    this.recent = new RecentSignal(
      model.data.acquisition.channels.length,
      toSamples(RECENT_MS + windowOf(model).lengthMs, sampleRateHz),
    );
  }

  /** A row for each of the latest predictions. */
  get features(): Matrix | undefined {
    return this.runner.features;
  }

  /** Whether a chunk that begins at `firstSample` leaves no gap. */
  continuesAt(firstSample: number): boolean {
    return firstSample === this.next;
  }

  push(chunk: Signal, firstSample: number): Prediction[] {
    if (!this.continuesAt(firstSample)) {
      this.runner = this.runner.carryOn() ?? this.model.openStream();
      this.origin = firstSample;
      this.recent.length = 0;
    }
    this.next = firstSample + lengthOf(chunk);
    this.recent.add(chunk);
    const predictions = this.runner.push(chunk).map(predictionMessage);
    const originMs = toMilliseconds(this.origin, this.sampleRateHz);
    for (const prediction of predictions) {
      prediction.startMs += originMs;
      prediction.endMs += originMs;
    }
    return predictions;
  }

  /** Runs `model` over the recent signal, from a point on the windows' grid, so that the next window comes on time. */
  switchTo(model: Model): void {
    const runner = model.openStream();
    const step = Math.max(1, toSamples(windowOf(model).stepMs, this.sampleRateHz));
    const oldest = this.next - this.recent.length;
    const from = Math.min(this.next, this.origin + step * Math.ceil((oldest - this.origin) / step));
    if (from < this.next) runner.push(this.recent.last(this.next - from));
    [this.model, this.runner, this.origin] = [model, runner, from];
  }
}
