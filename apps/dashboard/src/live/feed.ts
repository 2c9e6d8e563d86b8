import type { v1 } from '@sinew/client';
import { useEffect, useMemo, useSyncExternalStore } from 'react';
import { isKind, queryClient, sinew } from '../api/queries.js';

export const SHOWN_SECONDS = 8;
const [TRACE_HZ, RETRY_MS] = [125, 1500];
const [MAX_NOTICES, MAX_LATENCIES] = [20, 100];

const OF_A_DEVICE: readonly unknown[] = ['getDevice', 'getSimulation'];

export interface FeedState {
  readonly connected?: boolean;
  /** Why the events have stopped, while they have. */
  readonly error?: Error;
  readonly start?: v1.StreamStart;
  readonly model?: v1.Model;
  readonly command?: v1.Command;
  readonly cue?: v1.Cue;
  readonly quality: readonly v1.ChannelQuality[];
  /** These two hold the last few seconds. */
  readonly traces: readonly v1.ChannelView[];
  readonly predictions: readonly v1.Prediction[];
  readonly latenciesMs: readonly number[];
  /** The newest first. */
  readonly notices: readonly (v1.Notice & { readonly at: Date })[];
}

const NOTHING: FeedState = { quality: [], traces: [], predictions: [], latenciesMs: [], notices: [] };

function withTrace(traces: readonly v1.ChannelView[], { startMs, stepMs, channels }: v1.Trace): v1.ChannelView[] {
  const stepSeconds = stepMs / 1000;
  const kept = Math.ceil(SHOWN_SECONDS / stepSeconds);
  return channels.map((channel, c) => {
    const old = traces.at(c);
    const missed = old ? Math.round((startMs / 1000 - old.startSeconds) / stepSeconds) - old.min.length : -1;
    const before = (values: readonly number[] = []): number[] =>
      missed < 0 || missed > kept ? [] : [...values, ...Array<number>(missed).fill(NaN)];
    const [min, max] = [
      [...before(old?.min), ...channel.min].slice(-kept),
      [...before(old?.max), ...channel.max].slice(-kept),
    ];
    return { startSeconds: startMs / 1000 - (min.length - channel.min.length) * stepSeconds, stepSeconds, min, max };
  });
}

export function afterEvent(before: FeedState, event: v1.DeviceEvent): FeedState {
  // A new stream counts its time from zero.
  const state = event.start ? { ...NOTHING, notices: before.notices, start: event.start } : before;
  const newestMs = event.predictions.at(-1)?.endMs;
  // Probabilities are in the order of their own model's labels.
  const earlier = event.model ? [] : state.predictions;
  const told = event.notices.map((notice) => ({ ...notice, at: new Date() })).reverse();
  return {
    start: state.start,
    connected: event.connected,
    model: event.model ?? state.model,
    command: event.connected ? (event.command ?? state.command) : undefined,
    cue: event.connected ? (event.cue ?? state.cue) : undefined,
    quality: event.quality.length > 0 ? event.quality : state.quality,
    traces: event.trace ? withTrace(state.traces, event.trace) : state.traces,
    predictions:
      newestMs === undefined
        ? earlier
        : [...earlier, ...event.predictions].filter(({ endMs }) => endMs > newestMs - 1000 * SHOWN_SECONDS),
    latenciesMs:
      event.latencyMs === undefined ? state.latenciesMs : [...state.latenciesMs, event.latencyMs].slice(-MAX_LATENCIES),
    notices: told.length > 0 ? [...told, ...state.notices].slice(0, MAX_NOTICES) : state.notices,
  };
}

/** A device's events, kept outside React so that each part of the page is drawn again only when its own part changes. */
export class Feed {
  state: FeedState = NOTHING;
  private readonly listeners = new Set<() => void>();

  constructor(private readonly device: string) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Follows the device until `signal` is aborted, through restarts of the platform. */
  async follow(signal: AbortSignal): Promise<void> {
    for (let goesOn = true; goesOn; goesOn &&= !signal.aborted) {
      try {
        for await (const event of sinew.watchDevice({ device: this.device, traceRateHz: TRACE_HZ }, { signal })) {
          // Each of these may have changed the device, its simulation or its adaptation.
          if (event.connected !== this.state.connected || event.model || event.notices.length > 0)
            void queryClient.invalidateQueries(
              { predicate: ({ queryKey }) => OF_A_DEVICE.includes(queryKey[0]) },
              { cancelRefetch: false },
            );
          this.set(afterEvent(this.state, event));
        }
      } catch (error) {
        if (signal.aborted) return;
        this.set({ ...this.state, error: error as Error, connected: undefined, command: undefined });
        if (isKind(error, 'unauthenticated')) void queryClient.invalidateQueries();
        goesOn = !isKind(error, 'not-found');
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  private set(state: FeedState): void {
    this.state = state;
    for (const listener of this.listeners) listener();
  }
}

export function useFeedOf(device: string): Feed {
  const feed = useMemo(() => new Feed(device), [device]);
  useEffect(() => {
    const stop = new AbortController();
    void feed.follow(stop.signal);
    return () => stop.abort();
  }, [feed]);
  return feed;
}

export function useFeed<Key extends keyof FeedState>(feed: Feed, key: Key): FeedState[Key] {
  return useSyncExternalStore(feed.subscribe, () => feed.state[key]);
}
