import { Input, Slider } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { type ReactNode, useMemo, useState } from 'react';
import { useApi } from '../api/queries.js';
import { Figure } from '../charts/figure.js';
import { seriesColour } from '../charts/palette.js';
import { XyChart } from '../charts/xy-chart.js';
import { Hand } from '../live/hand.js';
import { poseOfTargets } from '../live/target-poses.js';
import { Choice } from '../parts/choice.js';
import { clamp, figure, whole } from '../parts/format.js';
import { Panel } from '../parts/page.js';
import { Loaded } from '../parts/states.js';
import { type Column, CsvButton } from '../parts/table.js';
import { useQueryString } from '../shell/url.js';
import { RecordingChoice } from './recording-choice.js';

const WINDOWS_IN_VIEW = 600;
const MAX_POINTS = 800;

/** A regression's true and predicted values along one recording. */
export function PredictedValues({ run }: { run: v1.Run }): ReactNode {
  const [{ recording: recordingId }] = useQueryString();
  return (
    <Loaded query={useApi('getRunPredictions', { id: run.id, recordingId }, { fixed: true })}>
      {(predictions) => <AlongRecording key={predictions.recordingId} {...predictions} />}
    </Loaded>
  );
}

function columnsOf(targets: readonly string[]): Column<v1.TestedWindow>[] {
  return [
    { name: 'startMs', value: ({ startMs }) => startMs },
    { name: 'endMs', value: ({ endMs }) => endMs },
    { name: 'label', value: ({ actual }) => actual },
    ...targets.flatMap((target, t): Column<v1.TestedWindow>[] => [
      { name: target, value: ({ actualValues }) => actualValues[t] },
      { name: `predicted ${target}`, value: ({ predictedValues }) => predictedValues[t] },
    ]),
  ];
}

function AlongRecording({ recordingId, recordings, targets, windows }: v1.RunPredictions): ReactNode {
  const [query, change] = useQueryString();
  const [current, setCurrent] = useState(0);
  const t = Math.max(
    0,
    targets.findIndex((name) => name === query.target),
  );
  const target = targets[t];
  const first = clamp(current - WINDOWS_IN_VIEW / 2, 0, Math.max(0, windows.length - WINDOWS_IN_VIEW));
  const inView = windows.slice(first, first + WINDOWS_IN_VIEW);
  const lines = (['actualValues', 'predictedValues'] as const).map((key, index) => ({
    name: index === 0 ? 'True' : 'Predicted',
    colour: seriesColour(index),
    points: inView.map((window, at) => ({ x: first + at + 1, y: window[key][t] })),
  }));
  const every = Math.ceil(windows.length / MAX_POINTS);
  const points = windows
    .filter((_, at) => at % every === 0)
    .map(({ actualValues, predictedValues }) => ({ x: actualValues[t], y: predictedValues[t] }));
  const choices = (
    <>
      <Choice
        size="xs"
        aria-label="Target"
        options={targets}
        value={target}
        onChange={(target) => change({ target })}
      />
      <RecordingChoice recordings={recordings} recordingId={recordingId} />
      <CsvButton name="Predictions" columns={columnsOf(targets)} rows={windows} />
    </>
  );
  const window = windows[current];
  const slider = (
    <Input.Wrapper
      mb="sm"
      labelElement="div"
      label={`Window ${whole(current + 1)} of ${whole(windows.length)}: ${window.actual}, at ${figure(window.endMs / 1000, 5)} s`}
    >
      <Slider
        size="sm"
        thumbLabel="Test window"
        label={null}
        min={0}
        max={windows.length - 1}
        value={current}
        onChange={setCurrent}
      />
    </Input.Wrapper>
  );
  return (
    <>
      <Figure
        title="True and predicted"
        note="The recording's test windows, laid end to end."
        actions={choices}
        controls={slider}
      >
        {(width) => <XyChart width={width} draw="lines" wholeX series={lines} xLabel="Test window" yLabel={target} />}
      </Figure>
      <div className="halves top">
        <Figure
          title="Predicted against true"
          note={`${whole(points.length)} test windows. The dashed line is a perfect prediction.`}
        >
          {(width) => (
            <XyChart
              width={width}
              draw="points"
              diagonal
              series={[{ name: target, colour: seriesColour(0), points }]}
              xLabel={`True ${target}`}
              yLabel={`Predicted ${target}`}
            />
          )}
        </Figure>
        <Hands targets={targets} windows={windows} window={window} />
      </div>
    </>
  );
}

function Hands({
  targets,
  windows,
  window,
}: Pick<v1.RunPredictions, 'targets' | 'windows'> & { window: v1.TestedWindow }): ReactNode {
  const ranges = useMemo(
    () =>
      targets.map((name, t) => {
        const min = windows.reduce((least, { actualValues }) => Math.min(least, actualValues[t]), Infinity);
        const max = windows.reduce((most, { actualValues }) => Math.max(most, actualValues[t]), -Infinity);
        return { name, min, max, rest: clamp(0, min, max) };
      }),
    [targets, windows],
  );
  const actual = poseOfTargets(ranges, window.actualValues);
  const predicted = poseOfTargets(ranges, window.predictedValues);
  if (!actual || !predicted) return null;
  return (
    <Panel title="The hand" note="In the chosen window. Each joint moves through its range in this recording.">
      <div className="halves">
        {Object.entries({ True: actual, Predicted: predicted }).map(([name, pose]) => (
          <div key={name}>
            <Hand pose={pose} name={name} isActive={pose === predicted} />
            <div className="command">{name}</div>
          </div>
        ))}
      </div>
    </Panel>
  );
}
