import type { Adaptation, CuedGesture, PlacedFrame, PredictStreamStart, StreamAnswer } from '@sinew/contracts';
import { messageOf } from '@sinew/core';
import { checkFrame, decodeFrame } from '@sinew/devices';
import { decoderOf } from '@sinew/pipeline';
import type { Workers } from '@sinew/platform';
import type { LoadedModel } from '../loaded-models.js';
import { requireFit } from '../require-fit.js';
import { EXTENSIONS } from './extension-registry.js';
import type { StreamExtension, StreamHost } from './extensions.js';
import { LiveRunner } from './live-runner.js';

const blank = (): StreamAnswer => ({
  stream: 0,
  model: undefined,
  predictions: [],
  notices: [],
  quality: [],
  error: '',
  errorKind: '',
  adaptation: undefined,
  decoder: undefined,
});

/** One stream's model and its state. */
export class StreamSession implements Disposable {
  private readonly runner: LiveRunner;
  private extensions: StreamExtension[] = [];
  private lifetime = new AbortController();
  /** The last version that was offered, whether or not it could be used. */
  private offeredId: string;
  /** Gathers what happens between frames. */
  private response = blank();
  private adapts: boolean;
  private adaptationState?: Uint8Array;

  constructor(
    private current: LoadedModel,
    private readonly start: PredictStreamStart,
    private readonly workers: Workers,
  ) {
    requireFit(current.model, start.channels, start.sampleRateHz, 'start');
    this.runner = new LiveRunner(current.model, start.sampleRateHz);
    this.offeredId = current.entry.id;
    this.adapts = start.adapt;
    this.adaptationState = start.adaptationState;
    this.takeUp(current, start.adaptation?.modelId === current.entry.id ? start.adaptation : undefined);
  }

  get entry(): LoadedModel['entry'] {
    return this.current.entry;
  }

  /** The answer to a frame, or without one to the start. */
  answer(frame?: PlacedFrame): StreamAnswer {
    const { response } = this;
    if (frame) {
      checkFrame(frame.samples, this.start.channels, 'frame');
      const chunk = decodeFrame(frame.samples, this.start.channels);
      const followsGap = !this.runner.continuesAt(frame.firstSample);
      response.predictions = this.runner.push(chunk, frame.firstSample);
      for (const extension of this.extensions) extension.observe(chunk, response.predictions, followsGap);
    }
    this.response = blank();
    return response;
  }

  /** Goes on with this version if it is a new one and fits the stream, and says so either way. */
  offer(loaded: LoadedModel): void {
    const { entry, model } = loaded;
    if (entry.id === this.offeredId) return;
    this.offeredId = entry.id;
    if (entry.id === this.current.entry.id) return;
    const [name, details] = [`${entry.name}@${entry.version}`, { modelId: entry.id }];
    try {
      requireFit(model, this.start.channels, this.start.sampleRateHz, name);
      this.runner.switchTo(model);
    } catch (error) {
      const text = `The stream keeps its model. ${messageOf(error)}`;
      this.response.notices.push({ kind: 'model-refused', text, details });
      return;
    }
    this.response.notices.push({ kind: 'model-switched', text: `${name} has taken over.`, details });
    this.takeUp(loaded);
  }

  adapt(isOn: boolean): void {
    if (this.adapts && !isOn) this.adaptationState = undefined;
    this.adapts = isOn;
    for (const extension of this.extensions) extension.adapt?.(isOn);
  }

  restore(state: Uint8Array): void {
    this.adaptationState = state;
    for (const extension of this.extensions) extension.restore?.(state);
  }

  async review(cued: readonly CuedGesture[]): Promise<StreamAnswer> {
    for (const extension of this.extensions) await extension.review?.(cued);
    return { ...this.answer(), reviewed: true };
  }

  [Symbol.dispose](): void {
    this.lifetime.abort();
  }

  private takeUp(loaded: LoadedModel, resumes?: Adaptation): void {
    this.lifetime.abort();
    const { signal } = (this.lifetime = new AbortController());
    const whileCurrent =
      <Value>(act: (value: Value) => unknown) =>
      (value: Value): void => {
        if (!signal.aborted) act(value);
      };
    const { runner } = this;
    const host: StreamHost = {
      workers: this.workers,
      signal,
      entry: loaded.entry,
      adapts: this.adapts,
      resumes,
      adaptationState: this.adaptationState,
      get features() {
        return runner.features;
      },
      reportAdaptation: whileCurrent((adaptation) => (this.response.adaptation = adaptation)),
      keepAdaptation: whileCurrent((state) => (this.adaptationState = this.response.adaptationState = state)),
      notify: whileCurrent((notice) => this.response.notices.push(notice)),
      reportQuality: whileCurrent((channels) => (this.response.quality = channels)),
      run: whileCurrent((model) => this.runner.switchTo(model)),
    };
    this.current = loaded;
    this.response.model = loaded.entry;
    this.response.decoder = decoderOf(loaded.model.data);
    this.response.adaptation = undefined;
    this.extensions = EXTENSIONS.flatMap((open) => open(loaded.model, host) ?? []);
  }
}
