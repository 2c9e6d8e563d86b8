import { setTimeout } from 'node:timers/promises';
import type {
  Adaptation,
  ChannelQuality,
  Command,
  Cue,
  CuedGesture,
  Frame,
  Model,
  Notice,
  PredictStreamStart,
  StreamAnswer,
  StreamResponse,
  StreamStart,
} from '@sinew/contracts';
import { listOf, type SinewError } from '@sinew/core';
import { type BeliefSettings, decodeFrame, MAX_UNANSWERED_FRAMES } from '@sinew/devices';
import { ActionController, type ActionSettings } from '@sinew/pipeline';
import { Queue } from '@sinew/platform/grpc-client';
import { type Signal, toMilliseconds } from '@sinew/signal';
import { FrameClock } from './frame-clock.js';
import { InferenceLink, type SentFrame } from './inference-link.js';
import { Outbox, responseOf } from './outbox.js';
import { acquisitionOf } from './start.js';
import type { OpenStream } from './inference-connections.js';

/** Follows a registered device, across its connections. */
export interface DeviceListener {
  opened?(stream: DeviceStream): void;
  heard?(chunk: Signal, firstSample: number): void;
  sent?(response: StreamResponse, latencyMs?: number): void;
  closed?(): void;
}

type Trouble = 'signal-stopped' | 'model-unavailable' | 'overloaded';

/** Stores what a registered device's model has learnt. It never rejects. */
export type KeepAdaptation = (adaptation: Adaptation, state: Uint8Array) => Promise<void>;

/** The longest that a review of the signal is waited for. */
const REVIEW_MS = 30_000;

const notice = (kind: string, text: string): Notice => ({ kind, text, details: undefined });

/** One device's connection, over any transport: frames in, and predictions and commands out. */
export class DeviceStream {
  readonly responses: Queue<StreamResponse>;
  model?: Model;
  quality: ChannelQuality[] = [];
  cue?: Cue;
  actions: ActionController;
  adaptation?: Adaptation;

  /** The settings of the decoder in the model's file. */
  private decoder?: BeliefSettings;
  private readonly clock: FrameClock;
  private link?: InferenceLink;
  /** What is wrong at the moment, so that each is told once. */
  private readonly troubles = new Set<Trouble>();
  /** Why the link to inference last broke. */
  private lastFailure?: string;
  private lastFrameMs?: number;
  /** The signal's time at the first gap since the last prediction. */
  private brokenSinceMs?: number;
  /** Why predictions are not acted on, while they are not. */
  private suspension?: string;
  private progress?: PromiseWithResolvers<void>;
  private isOpened = false;
  private hasEnded = false;
  private adapts: boolean;
  /** Whether someone has undone its adaptation, which then stays off when the device connects again. */
  private isUndone = false;
  private adaptationState?: Uint8Array;
  private keep?: KeepAdaptation;
  private kept?: Promise<void>;
  private reviews = 0;

  constructor(
    readonly start: StreamStart,
    settings: ActionSettings,
    private readonly openLane: OpenStream,
    private readonly listeners: ReadonlySet<DeviceListener>,
  ) {
    this.responses = start.lossless ? new Queue(() => this.wake()) : new Outbox();
    this.adapts = start.adapt ?? !start.lossless;
    this.clock = new FrameClock(start);
    this.actions = new ActionController(settings, acquisitionOf(start));
  }

  /** The time of the newest sample, on the clock that predictions use. */
  get signalMs(): number {
    return toMilliseconds(this.clock.samples, this.start.sampleRateHz);
  }

  get isClosed(): boolean {
    return this.hasEnded;
  }

  /** Whether a lossless sender must wait. */
  get isFull(): boolean {
    return this.start.lossless && (this.link?.backlog ?? 0) + this.responses.length >= MAX_UNANSWERED_FRAMES;
  }

  get isAnswered(): boolean {
    return !this.link || (this.isOpened && this.link.backlog === 0);
  }

  /** Goes on as the same device's stream before it had adapted, or not. */
  inherit({ isUndone }: DeviceStream): void {
    this.isUndone = isUndone;
    if (isUndone) this.adapts = this.start.adapt ?? false;
  }

  /** Goes on from a kept state, or from none, and gives what is learnt from then on to `keep`. */
  restoreAdaptation(state: Uint8Array | undefined, keep?: KeepAdaptation): void {
    this.adaptationState = state;
    this.keep = keep;
    this.link?.updateAdaptationState();
  }

  stopKeepingAdaptation(): void {
    this.keep = undefined;
  }

  /** Has the model learn from the signal so far, and waits until that is stored. Tells whether it did. */
  async reviewAdaptation(cued: CuedGesture[] = []): Promise<boolean> {
    const { reviews } = this;
    if (!this.keep || !this.adapts || !this.adaptation || !this.link?.review(cued)) return false;
    await Promise.race([this.until(() => this.reviews > reviews), setTimeout(REVIEW_MS, undefined, { ref: false })]);
    await this.kept;
    return this.reviews > reviews;
  }

  open(): void {
    for (const listener of this.listeners) listener.opened?.(this);
    if (this.start.model) this.useModel(this.start.model);
    else this.rest('model-unavailable', notice('no-model', 'The device has no model. Calibrate it, or give it one.'));
  }

  /** Waits until `isMet`, which may turn on answers and on their being read, or until the stream is closed. */
  async until(isMet: () => boolean): Promise<void> {
    while (!isMet() && !this.hasEnded) await (this.progress ??= Promise.withResolvers()).promise;
  }

  receive(frame: Frame, nowMs: number): void {
    const { firstSample, notice: irregularity } = this.clock.place(frame, nowMs);
    if (firstSample === undefined) return this.send({ notices: irregularity && [irregularity] });
    if (irregularity) this.bridgeGap(irregularity, firstSample);
    this.lastFrameMs = nowMs;
    if (this.troubles.delete('signal-stopped'))
      this.send({ notices: [notice('signal-resumed', 'The signal is back.')] });

    const { sequence, samples } = frame;
    if (this.listeners.size > 0) {
      const chunk = decodeFrame(samples, this.start.channels);
      for (const listener of this.listeners) listener.heard?.(chunk, firstSample);
    }
    if (this.link && this.link.backlog >= MAX_UNANSWERED_FRAMES) {
      this.report('overloaded', 'Inference is too far behind, so frames are left out until it catches up.');
    } else if (this.link?.send({ sequence, samples, firstSample, receivedMs: nowMs })) return;
    this.send({ sequence });
  }

  /** Called many times a second, to notice what has not happened. */
  tick(nowMs: number): void {
    if (this.start.lossless) return;
    const { timeoutMs } = this.actions.settings;
    if (nowMs - (this.lastFrameMs ?? nowMs) > timeoutMs) this.report('signal-stopped', `No frame for ${timeoutMs} ms.`);
    if ((this.link?.checkWait(nowMs) ?? 0) > timeoutMs)
      this.report('model-unavailable', `No answer from the model for ${timeoutMs} ms.`);
  }

  useModel(reference: string): void {
    if (this.link) return this.link.switchTo(reference);
    const { channels, sampleRateHz } = this.start;
    const startOf = (): Omit<PredictStreamStart, 'model'> => ({
      channels,
      sampleRateHz,
      adapt: this.adapts,
      adaptation: this.adaptation,
      adaptationState: this.adaptationState,
    });
    this.link = new InferenceLink(this.openLane, startOf, reference, {
      answered: (response, frame) => this.answer(response, frame),
      failed: (error, isFinal) => {
        if (this.start.lossless || (isFinal && !this.isOpened)) return this.close(error);
        if (isFinal) {
          this.link = undefined;
          this.rest('model-unavailable', notice('model-refused', error.message));
        } else {
          // An outage may end in a refusal, and the device must not be left with the first cause.
          if (error.kind !== 'unavailable' && error.message !== this.lastFailure)
            this.troubles.delete('model-unavailable');
          this.lastFailure = error.message;
          this.report('model-unavailable', `${error.message} Trying again.`);
        }
        this.wake();
      },
    });
  }

  useActions(settings: ActionSettings): void {
    this.actions = new ActionController(settings, acquisitionOf(this.start));
    if (this.model) this.actions.useModel({ ...this.model, decoder: this.decoder });
    this.send({ command: this.actions.command, notices: this.unknownGestures() });
  }

  /** Lets the model adapt, or undoes that. It waits a moment for the answer to the next frame, which shows the change. */
  async adapt(isOn: boolean): Promise<void> {
    [this.adapts, this.isUndone] = [isOn, !isOn];
    this.link?.updateAdapt();
    if (!isOn) this.restoreAdaptation(undefined, this.keep);
    const hasChanged = this.until(() => !this.adaptation || (this.adaptation.state !== 'off') === this.adapts);
    await Promise.race([hasChanged, setTimeout(2 * this.actions.settings.timeoutMs)]);
  }

  /** Keeps the command at rest for `reason`, or without one lets it follow the predictions again. */
  suspend(reason?: string): void {
    this.suspension = reason;
    if (reason) this.rest(reason);
  }

  /** Commands a gesture for `holdMs` of signal, or without one rest. */
  impose(gesture: string, holdMs: number): Command {
    const command = gesture ? this.actions.impose(gesture, this.signalMs, holdMs) : this.actions.rest('rest');
    this.send({ command });
    return command;
  }

  show(cue: Cue): void {
    this.cue = cue.label ? cue : undefined;
    this.send({ cue });
  }

  close(error?: SinewError): void {
    if (this.hasEnded) return;
    this.link?.close();
    if (this.isOpened) this.rest('ended');
    this.hasEnded = true;
    this.responses.end(error);
    this.wake();
    for (const listener of this.listeners) listener.closed?.();
  }

  /** A command outlasts a short gap, but not a link so poor that no window gets through. */
  private bridgeGap(gap: Notice, firstSample: number): void {
    const nowMs = toMilliseconds(firstSample, this.start.sampleRateHz);
    this.brokenSinceMs ??= nowMs;
    if (nowMs - this.brokenSinceMs > this.actions.settings.timeoutMs) this.rest('signal-stopped', gap);
    else this.send({ notices: [gap] });
  }

  private answer(answer: StreamAnswer, frame?: SentFrame): void {
    const { model, predictions, notices, quality, adaptation, adaptationState, decoder } = answer;
    const { actions, troubles } = this;
    const latencyMs = frame && performance.now() - frame.receivedMs;
    // An answer that has waited past the timeout describes an arm that has moved on.
    const isFresh = this.start.lossless || (latencyMs ?? 0) <= actions.settings.timeoutMs;
    if (model) {
      this.model = model;
      this.decoder = decoder as BeliefSettings | undefined;
      actions.useModel({ ...model, decoder: this.decoder });
      notices.push(...model.warnings.map((text) => notice('model-warning', text)), ...this.unknownGestures());
    }
    if (model ?? adaptation) this.adaptation = adaptation;
    if (adaptation && adaptationState && this.adapts) {
      this.adaptationState = adaptationState;
      this.kept = this.keep?.(adaptation, adaptationState);
    }
    if (answer.reviewed) this.reviews++;
    if (predictions.length > 0) this.brokenSinceMs = undefined;
    if (quality.length > 0) this.quality = quality;
    if (isFresh && troubles.size > 0) {
      troubles.delete('overloaded');
      if (troubles.delete('model-unavailable')) notices.push(notice('model-restored', 'The model answers again.'));
    }
    if (frame && actions.listens) actions.hear(decodeFrame(frame.samples, this.start.channels));
    if (!isFresh) this.report('model-unavailable', 'The model answers too late.');
    else if (troubles.size === 0 && !this.suspension)
      for (const prediction of predictions) actions.follow(prediction, this.model?.restLabel);
    const command = predictions.length > 0 || !frame ? actions.command : undefined;
    this.send({ model, sequence: frame?.sequence, predictions, command, notices, quality }, latencyMs);
    this.wake();
  }

  private unknownGestures(): Notice[] {
    if (!this.model) return [];
    const { gestures = {}, continuous } = this.actions.settings;
    const labels = [...this.model.labels, ...this.model.targets.map(({ name }) => name)];
    const named = this.model.targets.length > 0 ? (continuous?.limits ?? {}) : gestures;
    const unknown = Object.keys(named).filter((name) => !labels.includes(name));
    const text = `The action settings name ${listOf(unknown)}, but the model has only: ${listOf(labels)}.`;
    return unknown.length > 0 ? [notice('unknown-gesture', text)] : [];
  }

  private report(trouble: Trouble, text: string): void {
    if (this.troubles.has(trouble)) return;
    this.troubles.add(trouble);
    this.rest(trouble === 'overloaded' ? 'model-unavailable' : trouble, notice(trouble, text));
  }

  private rest(reason: string, ...notices: Notice[]): void {
    this.send({ command: this.actions.rest(reason), notices });
  }

  private send(parts: Partial<StreamResponse>, latencyMs?: number): void {
    if (this.hasEnded) return;
    const response = responseOf(parts);
    response.opened = !this.isOpened;
    this.isOpened = true;
    this.responses.push(response);
    for (const listener of this.listeners) listener.sent?.(response, latencyMs);
  }

  private wake(): void {
    this.progress?.resolve();
    this.progress = undefined;
  }
}
