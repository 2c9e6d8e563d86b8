import type { CuedGesture, PlacedFrame, PredictStreamStart, StreamAnswer } from '@sinew/contracts';
import { type ErrorKind, SinewError } from '@sinew/core';
import type { InferenceStream, OpenStream } from './inference-connections.js';

const RETRY_MS = 250;
/** An inference service that is silent for this long is taken for dead, though its connection stands. */
const SILENT_MS = 10_000;
const REFUSALS: readonly ErrorKind[] = ['invalid', 'not-found'];

export interface SentFrame extends PlacedFrame {
  readonly sequence: number;
  readonly receivedMs: number;
}

export interface LinkEvents {
  /** Without a frame, it answers the start. */
  answered(answer: StreamAnswer, frame?: SentFrame): void;
  /** The frames that were on their way are lost. Unless it `isFinal`, the link is tried again. */
  failed(error: SinewError, isFinal: boolean): void;
}

/** One stream's way to inference, made again whenever it breaks. */
export class InferenceLink {
  private unanswered: SentFrame[] = [];
  private stream?: InferenceStream;
  /** Whether this stream's start has been answered. Until then its frames wait here. */
  private isStarted = false;
  /** The id of the version that last ran. It differs from `model` where a switch was refused. */
  private runningId?: string;
  private retry?: NodeJS.Timeout;

  constructor(
    private readonly open: OpenStream,
    /** How the stream stands, whenever a stream is to be started. */
    private readonly startOf: () => Omit<PredictStreamStart, 'model'>,
    private model: string,
    private readonly events: LinkEvents,
  ) {
    this.connect();
  }

  /** How many frames await their answer. */
  get backlog(): number {
    return this.unanswered.length;
  }

  /** Whether there was a stream to send it on. */
  send(frame: SentFrame): boolean {
    if (!this.stream) return false;
    this.unanswered.push(frame);
    if (this.isStarted) this.stream.send({ frame });
    return true;
  }

  switchTo(model: string): void {
    this.model = model;
    if (this.isStarted) this.stream?.send({ switchTo: model });
  }

  /** Passes on a change of the start's `adapt`. */
  updateAdapt(): void {
    if (this.isStarted) this.stream?.send({ adapt: this.startOf().adapt });
  }

  /** Passes on a change of the start's `adaptationState`. */
  updateAdaptationState(): void {
    if (this.isStarted) this.stream?.send({ restore: this.startOf().adaptationState ?? new Uint8Array() });
  }

  /** Whether there was a stream to ask. */
  review(cued: CuedGesture[]): boolean {
    if (this.isStarted) this.stream?.send({ review: { cued } });
    return this.isStarted;
  }

  /** How long the oldest frame has waited. A call that has been silent too long is given up. */
  checkWait(nowMs: number): number {
    const waitedMs = nowMs - (this.unanswered.at(0)?.receivedMs ?? nowMs);
    // One stream's model may be slow to load, and that must not cost the others their call.
    if (waitedMs > SILENT_MS && this.isStarted)
      this.stream?.abandon(new SinewError('unavailable', 'The inference service is silent.'));
    return waitedMs;
  }

  close(): void {
    clearTimeout(this.retry);
    this.stream?.close();
    this.stream = undefined;
  }

  /** Given the `refusal` of the wanted model, it goes on with the one that last ran, as an unbroken stream would have. */
  private connect(refusal?: SinewError): void {
    const model = (refusal && this.runningId) ?? this.model;
    const start = this.startOf();
    const stream = this.open({
      answered: (answer) => {
        this.runningId = answer.model?.id ?? this.runningId;
        if (this.isStarted) return this.events.answered(answer, answer.reviewed ? undefined : this.unanswered.shift());
        this.isStarted = true;
        if (this.model !== model) stream.send({ switchTo: this.model });
        if (this.startOf().adapt !== start.adapt) this.updateAdapt();
        if (this.startOf().adaptationState !== start.adaptationState) this.updateAdaptationState();
        for (const frame of this.unanswered) stream.send({ frame });
        this.events.answered(answer);
      },
      failed: (error) => {
        const isRefused = !this.isStarted && REFUSALS.includes(error.kind);
        if (isRefused && !refusal && this.runningId) return this.connect(error);
        [this.stream, this.unanswered, this.isStarted] = [undefined, [], false];
        // A model that once answered may be back, as when its alias is set again.
        const isFinal = isRefused && !this.runningId;
        if (!isFinal) this.retry = setTimeout(() => this.connect(), RETRY_MS);
        this.events.failed(isRefused ? (refusal ?? error) : error, isFinal);
      },
    });
    this.stream = stream;
    stream.send({ start: { ...start, model } });
  }
}
