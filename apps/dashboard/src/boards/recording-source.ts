import type { v1 } from '@sinew/client';
import { messageOf } from '@sinew/core/browser';
import type { Reading } from '@sinew/devices/boards';
import { sinew } from '../api/queries.js';
import { counted, figure } from '../parts/format.js';
import { pause, RETRY_MS } from './retry.js';
import type { Source, SourceEvents } from './source.js';

/** A view of up to 2000 steps gives the samples themselves. */
const VIEW_STEPS = 2000;
const PIECE_SAMPLES = 1500;
const TICK_MS = 25;
const MAX_CATCH_UP_MS = 1000;

/** Where the model's channels are in the recording: by their names, or else all that are of their kinds. */
function channelsFor(model: v1.Model, { path, acquisition }: v1.Recording): number[] {
  const wanted = model.acquisition?.channels ?? [];
  const own = acquisition?.channels ?? [];
  const named = wanted.map(({ name }) => own.findIndex((channel) => channel.name === name));
  const places = named.includes(-1)
    ? own.flatMap(({ kind }, at) => (wanted.some((channel) => channel.kind === kind) ? [at] : []))
    : named;
  const found = places.map((at) => own[at]);
  const fits = (channel: v1.Channel, at: number): boolean =>
    Math.abs(channel.sampleRateHz / wanted[0].sampleRateHz - 1) < 1e-3 &&
    (channel.unit === wanted[at].unit || !channel.unit || !wanted[at].unit);
  if (found.length === wanted.length && found.every(fits)) return places;
  const shapeOf = (channels: readonly v1.Channel[]): string => {
    const forms = new Set(channels.map(({ sampleRateHz, unit }) => `${figure(sampleRateHz, 6)} Hz ${unit}`.trim()));
    return `${counted(channels.length, 'channel')} (${[...forms].join(', ')})`;
  };
  throw new Error(
    `${path} has ${shapeOf(own)}, and a stream for ${model.name} needs ${shapeOf(wanted)} at one rate. Choose another recording.`,
  );
}

/** Plays the channels of a stored recording that `model` reads, in real time, and again from its start when it ends. */
export function recordingSource(recording: v1.Recording, model: v1.Model, synthetic: boolean): Source {
  const places = channelsFor(model, recording);
  const { channels = [], signal, layout } = recording.acquisition ?? {};
  const { sampleRateHz, unit } = channels[places[0]];
  /** Counts and labels are in samples of the fastest channel. */
  const stride = Math.max(...channels.map((channel) => channel.sampleRateHz)) / sampleRateHz;
  const length = Math.floor(recording.sampleCount / stride);
  const closed = new AbortController();
  let played = 0;

  const pieceAt = async (first: number): Promise<Reading[]> => {
    const end = Math.min(length, first + PIECE_SAMPLES);
    const stretch = { startSeconds: first / sampleRateHz, endSeconds: end / sampleRateHz, steps: VIEW_STEPS };
    const view = await sinew.getSignalView({ recordingId: recording.id, ...stretch }, { signal: closed.signal });
    const skipped = first - Math.round(view.channels[places[0]].startSeconds * sampleRateHz);
    return Array.from({ length: end - first }, (_, at) => {
      const sample = places.map((place) => view.channels[place].min[skipped + at]);
      return sample.every(Number.isFinite) ? sample : { lost: 1, why: 'the recording has a gap' };
    });
  };

  const play = async (events: SourceEvents): Promise<void> => {
    const ahead: Reading[] = [];
    let asked = 0;
    let fetching: Promise<void> | undefined;
    const fetchMore = async (): Promise<void> => {
      try {
        const piece = await pieceAt(asked);
        ahead.push(...piece);
        asked = (asked + piece.length) % length;
      } catch (error) {
        events.away(`The recording cannot be read. ${messageOf(error)}`);
        await pause(4 * RETRY_MS);
      }
      fetching = undefined;
    };
    let clockMs = performance.now();
    while (!closed.signal.aborted) {
      await pause(TICK_MS);
      if (ahead.length < 2 * sampleRateHz) fetching ??= fetchMore();
      clockMs = Math.max(clockMs, performance.now() - MAX_CATCH_UP_MS);
      const due = Math.floor(((performance.now() - clockMs) * sampleRateHz) / 1000);
      clockMs += (1000 * due) / sampleRateHz;
      const readings = ahead.splice(0, Math.min(due, length - played));
      if (readings.length === 0) continue;
      played = (played + readings.length) % length;
      // No window may join the end to the start.
      events.read(played === 0 ? [...readings, { lost: 1, why: 'the recording began again' }] : readings);
    }
  };

  return {
    title: recording.path,
    channels: places.length,
    sampleRateHz,
    unit,
    signal: signal === 'envelope' ? signal : 'raw',
    layout: layout === 'ring' ? layout : undefined,
    synthetic,
    position: () => ({
      seconds: played / sampleRateHz,
      label: recording.labels.find(({ start, end }) => start <= played * stride && played * stride < end)?.label,
    }),
    start: (events) => void play(events),
    close() {
      closed.abort();
      return Promise.resolve();
    },
  };
}
