import { scaleLinear } from 'd3-scale';
import type { ReactNode } from 'react';
import { AXIS_HEIGHT, BottomAxis, LeftAxis } from './axes.js';
import { seriesColour } from './palette.js';

export interface TradePoint {
  readonly x: number;
  readonly y: number;
  readonly name: string;
}

interface TradeChartProps {
  readonly width: number;
  readonly points: readonly TradePoint[];
  /** Drawn beside the curve, for comparison. */
  readonly reference: TradePoint;
  readonly chosen: number;
  readonly onChoose: (index: number) => void;
  readonly xLabel: string;
  readonly yLabel: string;
}

const [LEFT, RIGHT, TOP, HEIGHT] = [62, 16, 20, 320];

/** A curve of two costs, on which a click chooses a point. */
export function TradeChart({ width, points, reference, chosen, onChoose, xLabel, yLabel }: TradeChartProps): ReactNode {
  const all = [...points, reference];
  const bottom = HEIGHT - AXIS_HEIGHT;
  const x = scaleLinear([0, Math.max(1, ...all.map((point) => point.x))], [LEFT, width - RIGHT]).nice();
  const y = scaleLinear([0, Math.max(1, ...all.map((point) => point.y))], [bottom, TOP]).nice();
  const colour = seriesColour(0);
  return (
    <svg width={width} height={HEIGHT}>
      <BottomAxis scale={x} label={xLabel} across={[TOP, bottom]} />
      <LeftAxis scale={y} label={yLabel} across={[LEFT, width - RIGHT]} />
      <polyline
        points={points.map((point) => `${x(point.x)},${y(point.y)}`).join(' ')}
        fill="none"
        stroke={colour}
        strokeWidth={1.7}
      />
      <g transform={`translate(${x(reference.x)} ${y(reference.y)})`}>
        <rect x={-8} y={-8} width={16} height={16} fill="none" stroke={seriesColour(1)} strokeWidth={1.7} />
        <text y={-13} textAnchor="middle" fill="var(--muted)" fontSize={12}>
          {reference.name}
        </text>
      </g>
      {points.map((point, index) => (
        <g
          key={index}
          transform={`translate(${x(point.x)} ${y(point.y)})`}
          cursor="pointer"
          onClick={() => onChoose(index)}
        >
          <title>{point.name}</title>
          <circle r={12} fill={colour} fillOpacity={index === chosen ? 0.25 : 0} />
          <circle r={4} fill={colour} />
        </g>
      ))}
    </svg>
  );
}
