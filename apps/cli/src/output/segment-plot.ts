import { cuesOf } from '@sinew/segmenters';
import { fastestRateOf, lengthOf, type Recording, type Segment, type Stretch } from '@sinew/signal';
import { box, round, text } from './svg.js';

const [LEFT, WIDTH, RIGHT, TOP] = [80, 1200, 24, 56];
/** Heights within a row: the names of the segments, a channel at least, and the cues with the time axis. */
const [NAMES, MIN_LANE, AXIS] = [16, 18, 44];
const [ROW_SECONDS, MAX_ROWS] = [120, 30];
const LETTER_WIDTH = 5.6;
const [FOUND, CUE] = ['#bcdcf5', '#d55e00'];

/** An SVG of every channel in rows of about two minutes, with the segments shaded and the labelled movements below. */
export function segmentPlot(recording: Recording, segments: readonly Segment[], method: string): string {
  const { acquisition, samples, path } = recording;
  const [rateHz, length] = [fastestRateOf(acquisition), lengthOf(samples)];
  const rows = Math.min(MAX_ROWS, Math.ceil(length / rateHz / ROW_SECONDS));
  const lane = Math.max(MIN_LANE, Math.floor(160 / samples.length));
  const [span, signalHeight] = [length / rows, lane * samples.length];
  const traces = samples.map((channel) => traceOf(channel, rows * WIDTH));
  const cues = cuesOf(recording);

  const drawRow = (row: number): string => {
    const x = (sample: number): number => LEFT + WIDTH * Math.max(0, Math.min(1, sample / span - row));
    const isShown = ({ start, end }: Stretch): boolean => x(end) > x(start);
    const shades = segments.filter(isShown).map(({ start, end, label }, i, shown) => {
      const room = Math.floor((x(shown.at(i + 1)?.start ?? length) - x(start) - 4) / LETTER_WIDTH);
      const name = label.length <= room ? label : room > 2 ? `${label.slice(0, room - 1)}…` : '';
      const title = `${label} ${(start / rateHz).toFixed(2)}–${(end / rateHz).toFixed(2)} s`;
      return box(x(start), 0, x(end) - x(start), signalHeight, FOUND, title) + text(x(start), -4, name);
    });
    const bars = cues
      .filter(isShown)
      .map(({ start, end, label }) => box(x(start), signalHeight + 3, x(end) - x(start), 5, CUE, label));
    const lanes = traces.map((trace, c) => {
      const strokes = trace.slice(row * WIDTH, (row + 1) * WIDTH).map(([low, high], column) => {
        const height = Math.max(0.6, (lane - 2) * (high - low));
        return low <= high ? `M${LEFT + column} ${round(lane * (c + 1) - 1 - (lane - 2) * high)}v${round(height)}` : '';
      });
      const name = text(LEFT - 8, lane * (c + 0.5) + 4, acquisition.channels[c].name.slice(0, 12), 'text-anchor="end"');
      return `${name}<path stroke="#243b53" d="${strokes.join('')}"/>`;
    });
    const ticks = ticksOf((row * span) / rateHz, ((row + 1) * span) / rateHz).map((seconds) =>
      text(x(seconds * rateHz), signalHeight + 22, `${seconds} s`, 'text-anchor="middle" fill="#627d98"'),
    );
    const top = TOP + row * (NAMES + signalHeight + AXIS);
    return `<g transform="translate(0 ${top})">${[...shades, ...bars, ...lanes, ...ticks].join('\n')}</g>`;
  };

  const [width, height] = [LEFT + WIDTH + RIGHT, TOP + rows * (NAMES + signalHeight + AXIS) - NAMES];
  const legend = LEFT + WIDTH - 290;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="10">`,
    box(0, 0, width, height, '#fff', path),
    text(LEFT, 24, path, 'font-size="15" font-weight="bold"'),
    box(legend, 13, 18, 12, FOUND) + text(legend + 24, 23, `${segments.length} found by ${method}`),
    box(legend + 180, 17, 18, 5, CUE) + text(legend + 204, 23, `${cues.length} labelled`),
    ...Array.from({ length: rows }, (_, row) => drawRow(row)),
    '</svg>\n',
  ].join('\n');
}

/** Each column's least and greatest value, from 0 to 1. The scale leaves out the rarest extremes, such as a spike. */
function traceOf(channel: Float32Array, columns: number): number[][] {
  const ranges = Array.from({ length: columns }, (_, column) => {
    let [low, high] = [Infinity, -Infinity];
    const last = Math.min(channel.length - 1, Math.floor(((column + 1) * channel.length) / columns));
    for (let i = Math.floor((column * channel.length) / columns); i <= last; i++) {
      if (channel[i] < low) low = channel[i];
      if (channel[i] > high) high = channel[i];
    }
    return [low, high];
  });
  const extremes = Float64Array.from(ranges.flat().filter(Number.isFinite)).sort();
  const outliers = Math.floor(0.002 * extremes.length);
  const [bottom, top] = [extremes[outliers], extremes[extremes.length - 1 - outliers]];
  const scaled = (value: number): number =>
    top > bottom ? Math.max(0, Math.min(1, (value - bottom) / (top - bottom))) : 0.5;
  return ranges.map((range) => (range[0] <= range[1] ? range.map(scaled) : [1, 0]));
}

/** About ten round times. */
function ticksOf(from: number, to: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((to - from) / 12));
  const step = decade * ([1, 2, 5].find((factor) => (to - from) / (factor * decade) <= 12) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(10)),
  );
}
