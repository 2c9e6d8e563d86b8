import { Adaptation, type CuedGesture, type Prediction } from '@sinew/contracts';
import { rowOf } from '@sinew/core';
import { decodeKeptState, type Finding, type KeptState, type Model, moveModel } from '@sinew/pipeline';
import { publicError } from '@sinew/platform';
import type { Signal } from '@sinew/signal';
import { isSamePlace, type ReviewResult, reviewWindows } from './adaptation.task.js';
import type { StreamExtension, StreamHost } from './extensions.js';
import { MAX_ACTIVE, type RecentWindow, RecentWindows } from './recent-windows.js';

/** Windows closer than this add little. The counts below are of windows at least this far apart. */
const MIN_STEP_MS = 100;
/** A review follows each so many windows of gestures. */
const REVIEW_EVERY = 80;
/** Rest brings the next review nearer too, since a model that no longer fits may take gestures for rest. */
const REST_WEIGHT = 0.1;

const WATCHING = { state: 'watching', text: 'The registered model runs, and the signal is watched for a move.' };
const OFF = { state: 'off', text: 'The registered model runs, and adaptation is off.' };

export function adapter(model: Model, host: StreamHost): StreamExtension | undefined {
  return model.data.pipeline.adaptation ? new Adapter(model, host) : undefined;
}

/** The signal since the band was put on or last moved. */
interface Sitting {
  /** The state before it. */
  readonly start?: KeptState;
  readonly fromMs: number;
  readonly cued: CuedGesture[];
  /** Its windows of gestures, and the end of the last window that was reviewed. */
  active: number;
  reviewedMs?: number;
}

/**
 * Learns from a stream as it runs. A frame only has its features copied; reviews run in a worker. The first change, and any
 * move of a whole electrode, is made once two reviews agree on it.
 */
class Adapter implements StreamExtension {
  private readonly recent = new RecentWindows();
  private readonly stepMs: number;
  /** What runs while adaptation is on. Without it, the registered model does. */
  private kept?: KeptState;
  private sitting: Sitting = { fromMs: 0, cued: [], active: 0 };
  /** A move that one review found, and the next has to confirm. */
  private suspected?: Finding;
  private asked?: string;
  /** Present while adaptation is on. Aborting it drops the work under way. */
  private work?: AbortController;
  private underWay?: Promise<void>;
  private lastMs = -Infinity;
  private sinceReview = 0;

  constructor(
    private readonly registered: Model,
    private readonly host: StreamHost,
  ) {
    const { window } = registered.data.pipeline;
    this.stepMs = window === 'segment' ? MIN_STEP_MS : window.stepMs * Math.ceil(MIN_STEP_MS / window.stepMs);
    const { adapts, adaptationState, resumes } = host;
    if (adapts) this.work = new AbortController();
    this.restore(adaptationState);
    if (adapts && !adaptationState && resumes?.state === 'adapted') {
      this.inBackground(async (signal) => {
        const { adaptation: state } = (await moveModel(registered, resumes)).model.data.states;
        signal.throwIfAborted();
        if (state) this.apply({ modelId: host.entry.id, finding: { ...resumes, outcome: 'moved' }, state });
      });
    }
  }

  observe(_: Signal, predictions: Prediction[]): void {
    const { features } = this.host;
    if (!this.work || !features) return;
    predictions.forEach(({ withheld, channels, label, startMs, endMs }, row) => {
      const isSpoiled = withheld !== undefined || channels.some(({ used, highBandsOnly }) => !used || highBandsOnly);
      if (isSpoiled || endMs < this.lastMs + MIN_STEP_MS - 1) return;
      const isRest = label === this.registered.data.restLabel;
      this.recent.add({ row: rowOf(features, row).slice(), startMs, endMs, isRest });
      this.lastMs = endMs;
      this.sitting.active += Number(!isRest);
      this.sinceReview += isRest ? REST_WEIGHT : 1;
    });
    if (!this.underWay && this.sinceReview >= REVIEW_EVERY) this.inBackground((signal) => this.reviewSitting(signal));
  }

  adapt(isOn: boolean): void {
    if (isOn === (this.work !== undefined)) return;
    this.work?.abort();
    this.work = isOn ? new AbortController() : undefined;
    if (!isOn && this.kept?.state.adapted)
      this.host.notify({ kind: 'adaptation-undone', text: OFF.text, details: undefined });
    this.beginWith(isOn ? this.kept : undefined);
  }

  restore(bytes?: Uint8Array): void {
    if (this.work) {
      this.work.abort();
      this.work = new AbortController();
    }
    try {
      const kept = bytes?.length ? decodeKeptState(bytes) : undefined;
      this.beginWith(kept?.modelId === this.host.entry.id ? kept : undefined);
    } catch (error) {
      this.beginWith(undefined);
      this.reportFailure(error);
    }
  }

  async review(cued: readonly CuedGesture[]): Promise<void> {
    while (this.underWay) await this.underWay;
    if (cued.length === 0 && this.sinceReview === 0 && !this.suspected) return;
    // A move that was noticed in the middle of the cues does not make the earlier ones stale.
    const fromMs = Math.min(this.sitting.fromMs, ...cued.map(({ startMs }) => startMs));
    this.sitting = { ...this.sitting, fromMs, cued: [...this.sitting.cued, ...cued] };
    this.inBackground((signal) => this.reviewSitting(signal, true));
    await Promise.resolve(this.underWay);
  }

  /** Forgets the signal so far. */
  private beginWith(kept: KeptState | undefined): void {
    this.recent.clear();
    this.sitting = { start: kept, fromMs: this.lastMs, cued: [], active: 0 };
    this.suspected = this.underWay = this.asked = undefined;
    this.sinceReview = 0;
    if (this.work && kept) {
      this.kept = undefined;
      return this.apply(kept);
    }
    if (this.kept) this.host.run(this.registered);
    this.kept = kept;
    this.report(this.work ? WATCHING : OFF);
  }

  /** `isFinal` where no later review is to be waited for. */
  private async reviewSitting(signal: AbortSignal, isFinal = false): Promise<void> {
    const { host, recent, sitting, lastMs, stepMs } = this;
    const { start, fromMs, reviewedMs } = sitting;
    const isWithin = (window: RecentWindow, { startMs, endMs }: CuedGesture): boolean =>
      window.startMs >= startMs && window.endMs <= endMs;
    const isNewest = ({ startMs }: RecentWindow): boolean => startMs >= (reviewedMs ?? fromMs);
    const order = {
      modelKey: host.entry.storageKey,
      modelId: host.entry.id,
      stepMs,
      start,
      windows: recent.rowsOf(
        (window) => window.startMs >= fromMs && !sitting.cued.some((cue) => isWithin(window, cue)),
      ),
      cued: sitting.cued.map((cue) => ({
        label: cue.label,
        features: recent.rowsOf((window) => isWithin(window, cue)),
      })),
      newest:
        isFinal || reviewedMs === undefined
          ? undefined
          : { windows: recent.rowsOf(isNewest), running: this.kept, place: this.suspected ?? this.kept?.finding },
    };
    this.sinceReview = 0;
    const result = await host.workers.run(reviewWindows, order, signal);
    signal.throwIfAborted();
    sitting.reviewedMs = lastMs;
    // Some of the newest windows may be from before the move too, so the sitting begins after them.
    if (result.hasJustMoved) this.sitting = { start, fromMs: lastMs, cued: [], active: 0 };
    this.follow(result, isFinal);
    // Before its first windows are pushed out, what they taught becomes the start of the rest.
    if (this.sitting.active > MAX_ACTIVE - 2 * REVIEW_EVERY)
      this.sitting = { start: this.kept, fromMs: lastMs, cued: [], active: 0, reviewedMs: lastMs };
  }

  private follow({ finding, learnt, hasJustMoved }: ReviewResult, isFinal: boolean): void {
    const { registered, suspected } = this;
    const isFirstChange = finding.outcome === 'moved' && !this.kept?.state.adapted;
    const isNews = learnt && (isFirstChange || !isSamePlace(finding, this.kept?.finding, registered));
    const isConfirmed = isFinal || (suspected && isSamePlace(finding, suspected, registered));
    if (hasJustMoved ?? (isNews && !isConfirmed)) {
      this.suspected = finding;
      this.notify('signal-moved', finding, 'Go through the gestures, so that this can be confirmed.');
    } else if (learnt) {
      this.suspected = undefined;
      this.apply(learnt.kept);
      this.host.keepAdaptation(learnt.bytes);
    }
    if (finding.cue === undefined || finding.cue === this.asked) return;
    this.asked = finding.cue;
    this.notify('cue-wanted', finding, 'It is given with `sinew adaptation cue`.');
    if (!learnt) this.reportRunning(finding);
  }

  private apply(kept: KeptState): void {
    const before = this.kept;
    const { finding, state } = kept;
    if (state.adapted ?? before?.state.adapted) this.host.run(this.registered.withAdaptation(state));
    this.kept = kept;
    this.reportRunning(finding);
    if (!state.adapted) {
      if (before?.state.adapted) this.notify('adaptation-undone', finding, 'The registered model runs again.');
    } else if (!before?.state.adapted || !isSamePlace(finding, before.finding, this.registered))
      this.notify('adapted', finding, 'The model has been fitted for that.');
  }

  private reportRunning({ cue, text }: Finding): void {
    const { finding, state } = this.kept ?? {};
    const running =
      finding && state?.adapted ? { ...finding, gestures: [...finding.gestures], state: 'adapted' } : WATCHING;
    this.report({ ...running, ...(cue && { cue, text }), sittings: state?.memory.sittings });
  }

  private inBackground(act: (signal: AbortSignal) => Promise<void>): void {
    if (!this.work) return;
    const signal = AbortSignal.any([this.host.signal, this.work.signal]);
    const underWay = act(signal)
      // The model that runs is the best there is, so it stays. The next review tries again.
      .catch((error: unknown) => signal.aborted || this.reportFailure(error))
      .then(() => {
        if (this.underWay === underWay) this.underWay = undefined;
      });
    this.underWay = underWay;
  }

  private reportFailure(error: unknown): void {
    this.host.notify({ kind: 'adaptation-failed', text: publicError(error, 'Adaptation').message, details: undefined });
  }

  private report(state: Partial<Adaptation>): void {
    this.host.reportAdaptation(Adaptation.create({ ...state, modelId: this.host.entry.id }));
  }

  private notify(kind: string, { text, turn, flipped, gestures, cue }: Finding, sequel: string): void {
    this.host.notify({ kind, text: `${text} ${sequel}`, details: { turn, flipped, gestures, ...(cue && { cue }) } });
  }
}
