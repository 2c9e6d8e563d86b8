import { useDebouncedValue } from '@mantine/hooks';
import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import type { ReactNode } from 'react';
import { useApi } from '../api/queries.js';
import { Figure } from '../charts/figure.js';
import { seriesColour } from '../charts/palette.js';
import { type Series, XyChart } from '../charts/xy-chart.js';
import { Choice } from '../parts/choice.js';
import { duration } from '../parts/format.js';
import { Failure, Loading } from '../parts/states.js';
import type { Keys } from '../parts/yaml.js';
import { useQueryString } from '../shell/url.js';
import { unitText } from '../signal/lanes.js';
import type { Range } from '../signal/range.js';

/** A filter's stop band would else take most of the height. */
const DEPTH_DB = 80;
const MAX_AT_ONCE = 16;

export function Spectrum({
  recording,
  range,
  filters,
}: {
  recording: v1.Recording;
  range: Range;
  filters?: readonly Keys[];
}): ReactNode {
  const [{ channel }, change] = useQueryString();
  const [{ from, to }] = useDebouncedValue(range, 400);
  const query = useApi(
    'getSpectrum',
    { recordingId: recording.id, startSeconds: from, endSeconds: to, filters },
    { fixed: true, keep: true },
  );
  const channels = recording.acquisition?.channels ?? [];
  // One axis has one unit.
  const alike = [...channels.keys()].filter((c) => channels[c].unit === channels[0].unit).slice(0, MAX_AT_ONCE);
  const chosen = channels.findIndex(({ name }) => name === channel);
  const shown = chosen < 0 ? alike : [chosen];

  const choice = (
    <Choice
      size="xs"
      aria-label="Channel"
      none={alike.length === channels.length ? 'Every channel' : `${alike.length} of the channels`}
      options={distinct(channels.map(({ name }) => name))}
      value={channel}
      onChange={(channel) => change({ channel })}
    />
  );
  const used = query.data?.channels[shown[0]].secondsUsed;
  const note =
    used === 0
      ? 'The view has too few samples. Zoom out.'
      : `Welch's estimate${used ? ` from ${duration(used)}` : ''} of the view.`;
  return (
    <Figure
      title="Spectrum"
      note={note}
      actions={choice}
      controls={query.error ? <Failure error={query.error} /> : !query.data && <Loading />}
    >
      {(width) =>
        query.data && (
          <XyChart
            width={width}
            height={260}
            draw="lines"
            series={seriesOf(query.data, shown, channels)}
            xLabel="Frequency (Hz)"
            yLabel={`Power (dB re 1 ${unitText(channels[shown[0]].unit)}²/Hz)`}
          />
        )
      }
    </Figure>
  );
}

function seriesOf(spectrum: v1.SignalSpectrum, shown: readonly number[], channels: readonly v1.Channel[]): Series[] {
  const decibels = (density: number): number => 10 * Math.log10(density);
  const floor = decibels(Math.max(1e-30, ...shown.map((c) => Math.max(...spectrum.channels[c].density)))) - DEPTH_DB;
  return shown.map((c, index) => {
    const { binHz, density } = spectrum.channels[c];
    const points = density.map((value, bin) => ({ x: bin * binHz, y: Math.max(floor, decibels(value)) }));
    return { name: channels[c].name, colour: seriesColour(index), points };
  });
}
