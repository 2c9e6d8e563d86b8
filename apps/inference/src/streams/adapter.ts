import { Adaptation, type Prediction } from '@sinew/contracts';
import { type Matrix, rowOf } from '@sinew/core';
import { type Finding, findingsAgree, Model } from '@sinew/pipeline';
import { publicError } from '@sinew/platform';
import type { Signal } from '@sinew/signal';
import { refitModel, reviewWindows } from './adaptation.task.js';
import type { StreamExtension, StreamHost } from './extensions.js';
import { RecentWindows } from './recent-windows.js';

/** Windows closer than this add little. The counts below are of windows at least this far apart. */
const MIN_STEP_MS = 50;
/** A review needs this many windows of gestures, and follows each so many new ones. */
const [MIN_ACTIVE, REVIEW_EVERY] = [160, 80];
/** Rest brings the next review nearer too, since a model that no longer fits may take gestures for rest. */
const REST_WEIGHT = 0.1;

const WATCHING = { state: 'watching', text: 'The registered model runs, and the signal is watched for a move.' };
const OFF = { state: 'off', text: 'The registered model runs, and adaptation is off.' };

export function adapter(model: Model, host: StreamHost): StreamExtension | undefined {
  return model.data.pipeline.adaptation ? new Adapter(model, host) : undefined;
}

/**
 * Follows a band that moves during a stream. A frame only has its features copied; reviews and fits run in a worker. The model
 * changes once two reviews agree, the second on signal that came wholly after the first, so none of it predates the move.
 */
class Adapter implements StreamExtension {
  private readonly recent = new RecentWindows();
  /** What the running variant was fitted for. Without one, the registered model runs. */
  private applied?: Finding;
  /** A change that one review found, and the next has to confirm. */
  private suspected?: Finding;
  /** Present while adaptation is on. Aborting it drops the work under way. */
  private work?: AbortController;
  private isBusy = false;
  private isRestoring = false;
  private nextMs = 0;
  private sinceReview = 0;

  constructor(
    private readonly registered: Model,
    private readonly host: StreamHost,
  ) {
    const { adapts, resumes } = host;
    if (adapts) this.work = new AbortController();
    if (!adapts || resumes?.state !== 'adapted') {
      this.report(adapts ? WATCHING : OFF);
      return;
    }
    // The stream was cut off while adapted. Its windows are gone, but the band is most likely where it was.
    this.isRestoring = true;
    this.report(resumes);
    this.inBackground((signal) => this.switchFor({ ...resumes, outcome: 'moved', gestures: [] }, undefined, signal));
  }

  observe(_: Signal, predictions: Prediction[]): void {
    const { features } = this.host;
    if (!this.work || !features) return;
    predictions.forEach((prediction, row) => {
      const isSpoiled =
        prediction.withheld !== undefined ||
        prediction.channels.some(({ used, highBandsOnly }) => !used || highBandsOnly);
      if (this.isRestoring) prediction.withheld ??= 'the adapted model is being restored';
      if (isSpoiled || prediction.endMs < this.nextMs) return;
      const isRest = prediction.label === this.registered.data.restLabel;
      this.recent.add(rowOf(features, row), isRest);
      this.nextMs = prediction.endMs + MIN_STEP_MS - 1;
      this.sinceReview += isRest ? REST_WEIGHT : 1;
    });
    if (this.isBusy || this.sinceReview < REVIEW_EVERY) return;
    if (this.recent.active < MIN_ACTIVE && this.sinceReview < MIN_ACTIVE) return;
    this.sinceReview = 0;
    this.inBackground((signal) => this.review(this.recent.toMatrix(), signal));
  }

  adapt(isOn: boolean): void {
    if (isOn === (this.work !== undefined)) return;
    this.work?.abort();
    this.work = isOn ? new AbortController() : undefined;
    this.recent.clear();
    [this.suspected, this.sinceReview, this.isBusy] = [undefined, 0, false];
    if (this.applied) this.host.notify({ kind: 'adaptation-undone', text: OFF.text, details: undefined });
    this.runRegistered(isOn ? WATCHING : OFF);
  }

  private async review(windows: Matrix, signal: AbortSignal): Promise<void> {
    const { workers, entry } = this.host;
    const finding = await workers.run(reviewWindows, { modelKey: entry.storageKey, windows }, signal);
    signal.throwIfAborted();
    if (finding.outcome !== 'moved' && finding.outcome !== 'unmoved') return;
    const { applied, suspected } = this;
    const agreesWith = (other?: Finding): boolean =>
      findingsAgree(finding, other, this.registered.data.acquisition.channels.length);
    this.suspected = undefined;
    if (agreesWith(applied)) {
      if (applied && finding.gestures.length > applied.gestures.length) await this.switchFor(finding, windows, signal);
    } else if (!suspected || !agreesWith(suspected)) {
      this.suspected = finding;
      this.recent.clear();
      this.sinceReview = 0;
      this.notify('signal-moved', finding, 'Go through the gestures, so that this can be confirmed.');
    } else if (finding.outcome === 'moved') await this.switchFor(finding, windows, signal);
    else {
      this.runRegistered(WATCHING);
      this.notify('adaptation-undone', finding, 'The registered model runs again.');
    }
  }

  private async switchFor(finding: Finding, windows: Matrix | undefined, signal: AbortSignal): Promise<void> {
    const { workers, entry } = this.host;
    const placement = { turn: finding.turn, flipped: finding.flipped };
    const data = await workers.run(refitModel, { modelKey: entry.storageKey, placement, windows }, signal);
    const variant = await Model.load(data, entry.name);
    signal.throwIfAborted();
    this.host.run(variant);
    [this.applied, this.isRestoring] = [finding, false];
    if (windows) this.report({ ...placement, state: 'adapted', text: finding.text, gestures: [...finding.gestures] });
    this.notify('adapted', finding, 'The model has been fitted for that.');
  }

  private runRegistered(state: Partial<Adaptation>): void {
    if (this.applied) this.host.run(this.registered);
    [this.applied, this.isRestoring] = [undefined, false];
    this.report(state);
  }

  private inBackground(act: (signal: AbortSignal) => Promise<void>): void {
    if (!this.work) return;
    const signal = AbortSignal.any([this.host.signal, this.work.signal]);
    this.isBusy = true;
    void act(signal).then(
      () => (this.isBusy = false),
      (error: unknown) => {
        if (signal.aborted) return;
        // The model that runs is the best there is, so it stays. The next review tries again.
        this.isBusy = false;
        if (this.isRestoring) this.runRegistered(WATCHING);
        const text = publicError(error, 'Adaptation').message;
        this.host.notify({ kind: 'adaptation-failed', text, details: undefined });
      },
    );
  }

  private report(state: Partial<Adaptation>): void {
    this.host.reportAdaptation(Adaptation.create({ ...state, modelId: this.host.entry.id }));
  }

  private notify(kind: string, { text, turn, flipped, gestures }: Finding, sequel: string): void {
    this.host.notify({ kind, text: `${text} ${sequel}`, details: { turn, flipped, gestures } });
  }
}
