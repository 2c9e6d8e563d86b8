import type { v1 } from '@sinew/client';
import { type CSSProperties, type ReactNode, useState } from 'react';
import { labelColours, seriesColour } from '../charts/palette.js';
import { clamp, counted, figure, percent } from '../parts/format.js';
import { Panel } from '../parts/page.js';
import { Loading, Tag } from '../parts/states.js';
import { type Bounds, boundsOf, tidy, unionOf } from '../signal/lanes.js';
import { spansOfWindows } from '../signal/prediction-spans.js';
import { SignalPlot } from '../signal/signal-plot.js';
import { TrackRow } from '../signal/tracks.js';
import { type Feed, SHOWN_SECONDS, useFeed } from './feed.js';
import { Hand } from './hand.js';
import { withoutOffsets } from './offsets.js';
import { poseOf, REST } from './poses.js';
import { poseOfTargets } from './target-poses.js';

const RANGE = { from: -SHOWN_SECONDS, to: 0 };

const REASONS: Partial<Record<string, string>> = {
  rest: 'The model sees no movement',
  unsure: 'The model is not sure enough',
  inactive: 'No muscle is active',
  withheld: 'The signal is too poor to act on',
  unmapped: 'That gesture has no action',
  waiting: 'Waiting for a prediction',
  'signal-stopped': 'The signal has stopped',
  'model-unavailable': 'No model answers',
  calibrating: 'Held during calibration',
  'try-out': 'Waiting for an attempt',
};

/** A scale that holds still: it changes only when the signal leaves it, or has long needed a quarter of it. */
function useSteadyBounds(seen: Bounds | undefined): Bounds {
  const [bounds, setBounds] = useState<Bounds>();
  if (!seen) return bounds ?? tidy();
  const room = 0.15 * (seen.high - seen.low);
  const wanted = tidy({ low: seen.low - room, high: seen.high + room });
  if (
    bounds &&
    seen.low >= bounds.low &&
    seen.high <= bounds.high &&
    4 * (wanted.high - wanted.low) >= bounds.high - bounds.low
  )
    return bounds;
  setBounds(wanted);
  return wanted;
}

/** Where the model does not judge its channels, all that can be told from here is that one has not moved for a second. */
function QualityTag({ quality, trace }: { quality?: v1.ChannelQuality; trace: v1.ChannelView }): ReactNode {
  if (!quality) {
    const bounds = boundsOf(trace, { from: -1, to: 0 });
    return bounds && bounds.low === bounds.high && <Tag tone="warn">flat</Tag>;
  }
  const { state, used } = quality;
  return (
    <Tag
      tone={!used ? 'bad' : state === 'clean' ? 'good' : 'warn'}
      title={used ? 'Predictions draw on it' : 'Left out of predictions'}
    >
      {used ? state : `${state}, off`}
    </Tag>
  );
}

export function LiveSignal({ feed }: { feed: Feed }): ReactNode {
  const [start, model, received, predictions] = [
    useFeed(feed, 'start'),
    useFeed(feed, 'model'),
    useFeed(feed, 'traces'),
    useFeed(feed, 'predictions'),
  ];
  const [quality, latenciesMs] = [useFeed(feed, 'quality'), useFeed(feed, 'latenciesMs')];
  const traces = start?.signal === 'envelope' ? received : withoutOffsets(received);
  const isMoved = traces.some((trace, c) => trace !== received[c]);
  const bounds = useSteadyBounds(unionOf(traces.map((trace) => boundsOf(trace))));
  const first = traces.at(0);
  if (!start || !first) return <Loading>Waiting for signal…</Loading>;

  const now = first.startSeconds + first.min.length * first.stepSeconds;
  const lanes = traces.map((trace, c) => ({
    name: model?.acquisition?.channels.at(c)?.name ?? `emg${c + 1}`,
    unit: start.unit,
    trace: { ...trace, startSeconds: trace.startSeconds - now },
    ...bounds,
  }));
  const spans = spansOfWindows(
    predictions,
    ({ label }) => label || undefined,
    labelColours(model?.labels ?? [], model?.restLabel),
  ).map((span) => ({ ...span, from: span.from - now, to: span.to - now }));
  const sorted = latenciesMs.toSorted((a, b) => a - b);
  const latency = sorted.length > 0 && (
    <span
      className="muted latency"
      title="From a frame reaching the gateway to its answer leaving it, over the last few seconds"
    >
      Latency <strong>{sorted[sorted.length >> 1].toFixed(1)} ms</strong>, at most{' '}
      {sorted[sorted.length - 1].toFixed(0)} ms
    </span>
  );
  return (
    <Panel
      title="Signal"
      note={`${counted(start.channels, 'channel')} at ${figure(start.sampleRateHz, 6)} Hz${isMoved ? ', drawn without offsets' : ''}`}
      actions={latency}
    >
      <div className="viewer" data-tagged={quality.length > 0}>
        {model?.targets.length === 0 && <TrackRow track={{ name: 'Predicted', spans }} range={RANGE} />}
        <SignalPlot
          lanes={lanes}
          range={RANGE}
          shades={spans.filter(({ text }) => text !== model?.restLabel)}
          tags={lanes.map(({ trace }, c) => (
            <QualityTag key={c} quality={quality.at(c)} trace={trace} />
          ))}
          laneHeight={clamp(Math.floor(368 / lanes.length), 22, 120)}
          axisLabel="Time (s)"
        />
        {model?.targets.length === 0 && quality.length === 0 && (
          <p className="hint">A model of the preset guarded also names the noise on each channel here.</p>
        )}
      </div>
    </Panel>
  );
}

export function CommandedHand({ feed }: { feed: Feed }): ReactNode {
  const { gesture = '', pose: given, reason = '', text = '', speed = 1 } = useFeed(feed, 'command') ?? {};
  const targets = useFeed(feed, 'model')?.targets ?? [];
  const positions = targets.map(({ name, rest }) => given?.[name] ?? rest);
  const pose = targets.length > 0 ? poseOfTargets(targets, positions) : poseOf(gesture, given);
  const detail = gesture
    ? targets.length > 0
      ? `Sends a position for ${counted(targets.length, 'target')}`
      : pose
        ? `Sends "${text}" at ${percent(speed, 0)} speed`
        : 'Give it a pose under Settings to draw it'
    : (REASONS[reason] ?? 'No command');
  return (
    <Panel title="Command">
      <Hand pose={pose ?? REST} name={gesture || 'at rest'} isActive={gesture !== ''} />
      <div className="command">
        <strong>{gesture || 'at rest'}</strong>
        <span className="muted">{detail}</span>
      </div>
    </Panel>
  );
}

export function Shares({
  shares,
  model,
}: {
  shares: readonly (readonly [string, number])[];
  model?: v1.Model;
}): ReactNode {
  const colourOf = labelColours(model?.labels ?? [], model?.restLabel);
  const best = Math.max(...shares.map(([, share]) => share));
  return (
    <dl className="shares">
      {shares.map(([label, share]) => (
        <div
          key={label}
          data-best={share === best && share > 0}
          style={{ '--colour': colourOf(label) } as CSSProperties}
        >
          <dt title={label}>{label}</dt>
          <dd>
            <div className="meter">
              <div style={{ width: percent(share) }} />
            </div>
            {percent(share, 0)}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Probabilities({ feed }: { feed: Feed }): ReactNode {
  const [model, connected] = [useFeed(feed, 'model'), useFeed(feed, 'connected')];
  const newest = useFeed(feed, 'predictions').at(-1);
  if (!model || !connected) return null;
  if (model.targets.length > 0) return <Values model={model} values={newest?.values} />;
  return (
    <Panel title="Class probabilities" note={`${model.name}, version ${model.version}`}>
      <Shares model={model} shares={model.labels.map((label, at) => [label, newest?.probabilities[at] ?? 0])} />
    </Panel>
  );
}

function Values({ model, values }: { model: v1.Model; values?: readonly number[] }): ReactNode {
  return (
    <Panel title="Predicted values" note={`${model.name}, version ${model.version}`}>
      <dl className="shares">
        {model.targets.map(({ name, unit, min, max, rest }, t) => (
          <div key={name} data-best style={{ '--colour': seriesColour(0) } as CSSProperties}>
            <dt title={name}>{unit ? `${name} (${unit})` : name}</dt>
            <dd>
              <div className="meter">
                <div style={{ width: percent(clamp(((values?.[t] ?? rest) - min) / (max - min), 0, 1)) }} />
              </div>
              {figure(values && Number(values[t].toFixed(max - min > 10 ? 0 : 2)))}
            </dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}

export function Notices({ feed }: { feed: Feed }): ReactNode {
  const notices = useFeed(feed, 'notices');
  if (notices.length === 0) return null;
  return (
    <Panel title="Notices">
      <div className="log" role="log">
        {notices.slice(0, 8).map(({ at, text }, index) => (
          <p key={index}>
            <time className="muted">{at.toLocaleTimeString()}</time> {text}
          </p>
        ))}
      </div>
    </Panel>
  );
}
