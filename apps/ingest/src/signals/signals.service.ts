import { Injectable } from '@nestjs/common';
import type {
  ChannelView,
  GetSignalViewRequest,
  GetSpectrumRequest,
  SignalSpectrum,
  SignalView,
} from '@sinew/contracts';
import { check, InputError } from '@sinew/core';
import { type Call, DerivedObjects, ObjectStore, storedRecordingOf, Workers } from '@sinew/platform';
import { fastestRateOf, joinSignals, sliceSignal, type Stretch } from '@sinew/signal';
import { z } from 'zod';
import { RecordingsService } from '../datasets/recordings.service.js';
import { type Extremes, shortened, Thinner, toSevenDigits } from './extremes.js';
import { blocksOf, type RateGroup, rateGroupsOf } from './rate-group.js';
import { spectraOf } from './spectrum.js';
import { needsSummary, readSummary, summarise, SUMMARY_STEP, summaryKeyOf } from './summary.js';

const DEFAULT_STEPS = 1000;
const stepsSchema = z.int().min(2, 'must be at least 2.').max(2000, 'must be at most 2000.');
const secondsSchema = z.number().min(0, 'must not be negative.');
/** So that 0.3 s at 1 kHz is sample 300, on whichever side of it the product falls. */
const SLACK_SAMPLES = 1e-6;

/** Short reads are made here and not in a worker, which may have to be started first. */
@Injectable()
export class SignalsService {
  constructor(
    private readonly recordings: RecordingsService,
    private readonly store: ObjectStore,
    private readonly derived: DerivedObjects,
    private readonly workers: Workers,
  ) {}

  async view(request: GetSignalViewRequest, call: Call): Promise<SignalView> {
    const steps = check(stepsSchema, request.steps || DEFAULT_STEPS, 'steps');
    return { channels: await this.byRate(request, call, (group, stretch) => this.thin(group, stretch, steps, call)) };
  }

  async spectrum(request: GetSpectrumRequest, call: Call): Promise<SignalSpectrum> {
    return { channels: await this.byRate(request, call, (group, stretch) => spectraOf(this.store, group, stretch)) };
  }

  /** Runs `work` on the channels of each rate, and puts what it gives for each in the recording's order. */
  private async byRate<Result>(
    request: GetSpectrumRequest,
    call: Call,
    work: (group: RateGroup, stretch: Stretch) => Promise<Result[]>,
  ): Promise<Result[]> {
    const [recording] = await this.recordings.getMany([request.recordingId], call);
    const { storageKey, acquisition } = storedRecordingOf(recording);
    const seconds = recording.sampleCount / fastestRateOf(acquisition);
    const from = check(secondsSchema, request.startSeconds, 'startSeconds');
    const to = Math.min(seconds, check(secondsSchema, request.endSeconds ?? seconds, 'endSeconds'));
    if (from >= to) throw new InputError('startSeconds', `${from} s is not before the end, at ${to} s.`);

    const results: Result[] = [];
    for (const group of rateGroupsOf(storageKey, acquisition, request.filters)) {
      const start = Math.floor(from * group.sampleRateHz + SLACK_SAMPLES);
      const end = Math.max(start + 1, Math.ceil(to * group.sampleRateHz - SLACK_SAMPLES));
      (await work(group, { start, end })).forEach((result, c) => (results[group.places[c]] = result));
    }
    return results;
  }

  private async thin(group: RateGroup, { start, end }: Stretch, steps: number, call: Call): Promise<ChannelView[]> {
    // Steps keep to a grid, so that a drawing does not shimmer as it is panned. That can take one step more.
    const least = end - start <= steps ? 1 : Math.ceil((end - start) / (steps - 1));
    const unit = 2 * least > SUMMARY_STEP && needsSummary(group, end - start) ? SUMMARY_STEP : 1;
    const step = unit * Math.ceil(least / unit);
    const [first, last] = [step * Math.floor(start / step), step * Math.ceil(end / step)];

    const channels = group.places.map(() => ({ thinner: new Thinner(step / unit), parts: [] as Extremes[] }));
    if (unit === 1) {
      for await (const block of blocksOf(this.store, group, first, last)) {
        call.signal.throwIfAborted();
        channels.forEach(({ thinner, parts }, c) => parts.push(thinner.push(block[c])));
      }
    } else {
      const summary = await readSummary(this.store, await this.summaryOf(group));
      const [min, max] = [summary.min, summary.max].map((all) => sliceSignal(all, first / unit, last / unit));
      channels.forEach(({ thinner, parts }, c) => parts.push(thinner.push(min[c], max[c])));
    }

    return channels.map(({ thinner, parts }) => {
      parts.push(thinner.flush());
      const [min, max] = joinSignals(
        parts.map((part) => [part.min, part.max]),
        2,
      ).map((values) => Array.from(values));
      return {
        startSeconds: first / group.sampleRateHz,
        stepSeconds: step / group.sampleRateHz,
        ...(step === 1 ? { min: min.map(toSevenDigits), max: [] } : shortened({ min, max })),
      };
    });
  }

  private async summaryOf(group: RateGroup): Promise<string> {
    const key = summaryKeyOf(group);
    // It is finished even if its caller pans away, as the next view will need it too.
    const { signal } = new AbortController();
    await this.derived.ensure([{ key }], async (missing) => {
      if (missing.length > 0) await this.workers.run(summarise, group, signal);
    });
    return key;
  }
}
