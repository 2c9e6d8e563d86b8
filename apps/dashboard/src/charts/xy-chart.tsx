import { scaleLinear } from 'd3-scale';
import { type ReactNode, useState } from 'react';
import { figure } from '../parts/format.js';
import { AXIS_HEIGHT, BottomAxis, LeftAxis, legendOf, Marker, type Named } from './axes.js';
import { seriesDash } from './palette.js';

export interface Point {
  readonly x: number;
  readonly y: number;
  /** The bounds of its interval. */
  readonly low?: number;
  readonly high?: number;
}

export interface Series extends Named {
  readonly points: readonly Point[];
}

interface XyChartProps {
  readonly width: number;
  readonly height?: number;
  readonly series: readonly Series[];
  readonly xLabel: string;
  readonly yLabel: string;
  readonly draw: 'lines' | 'points' | 'both';
  readonly wholeX?: boolean;
  /** Adds the line y = x, as chance on a ROC curve. */
  readonly diagonal?: boolean;
}

const [LEFT, RIGHT] = [62, 16];

function extentOf(values: readonly number[]): [number, number] {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  return most > least ? [least, most] : values.length > 0 ? [least - 1, least] : [0, 1];
}

/** Pointing at a name in the legend brings its series forward. */
export function XyChart({
  width,
  height = 300,
  series,
  xLabel,
  yLabel,
  draw,
  wholeX,
  diagonal,
}: XyChartProps): ReactNode {
  const [pointed, setPointed] = useState<number>();
  const { legend, height: legendHeight } = legendOf(series, width, setPointed);
  const [top, bottom] = [legendHeight + 8, legendHeight + height - AXIS_HEIGHT];
  const all = series.flatMap(({ points }) => points);
  const x = scaleLinear(extentOf(all.map((point) => point.x)), [LEFT, width - RIGHT]);
  const y = scaleLinear(extentOf(all.flatMap(({ y, low = y, high = y }) => [low, high])), [bottom, top]).nice();
  if (draw === 'points') x.nice();
  const shared = [Math.max(x.domain()[0], y.domain()[0]), Math.min(x.domain()[1], y.domain()[1])];
  const along = (points: readonly Point[], key: 'y' | 'low' | 'high'): string =>
    points.map((point) => `${x(point.x).toFixed(1)},${y(point[key] ?? point.y).toFixed(1)}`).join(' ');

  return (
    <svg width={width} height={legendHeight + height}>
      {legend}
      <BottomAxis scale={x} label={xLabel} across={[top, bottom]} wholeOnly={wholeX} />
      <LeftAxis scale={y} label={yLabel} across={[LEFT, width - RIGHT]} />
      {diagonal && (
        <line
          x1={x(shared[0])}
          y1={y(shared[0])}
          x2={x(shared[1])}
          y2={y(shared[1])}
          stroke="var(--muted)"
          strokeDasharray="3 4"
        />
      )}
      {series.map(({ name, colour, points }, index) => (
        <g key={index} opacity={pointed === undefined || pointed === index ? 0.9 : 0.12}>
          {points.some(({ low }) => low !== undefined) && (
            <polygon
              points={`${along(points, 'high')} ${along(points.toReversed(), 'low')}`}
              fill={colour}
              fillOpacity={0.14}
            />
          )}
          {draw !== 'points' && (
            <polyline
              points={along(points, 'y')}
              fill="none"
              stroke={colour}
              strokeWidth={1.7}
              strokeLinejoin="round"
              strokeDasharray={seriesDash(index)}
            >
              <title>{name}</title>
            </polyline>
          )}
          {(draw === 'lines' ? landmarkOf(points, index, series.length) : points).map((point, at) => (
            <Marker key={at} index={index} x={x(point.x)} y={y(point.y)} colour={colour}>
              <title>{`${name}: ${figure(point.x)}, ${figure(point.y)}`}</title>
            </Marker>
          ))}
        </g>
      ))}
    </svg>
  );
}

/** One point of each line bears its shape, each at a place of its own. */
function landmarkOf(points: readonly Point[], index: number, count: number): readonly Point[] {
  const at = Math.floor((points.length * (index + 1)) / (count + 1));
  return points.slice(at, at + 1);
}
