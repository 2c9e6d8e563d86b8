import { scaleLinear } from 'd3-scale';
import type { ReactNode } from 'react';
import { AXIS_HEIGHT, BottomAxis, gutterFor, legendOf, Marker, type Named, shorten } from './axes.js';

export interface Estimate {
  readonly value: number;
  readonly low?: number;
  readonly high?: number;
}

export interface ChartRow {
  readonly name: string;
  /** One for each series. */
  readonly estimates: readonly (Estimate | undefined)[];
  /** Sets it apart from the rows above, as a mean is. */
  readonly isTotal?: boolean;
}

interface RowChartProps {
  readonly width: number;
  readonly rows: readonly ChartRow[];
  readonly series?: readonly Named[];
  readonly label: string;
  readonly format: (value: number) => string;
  /** Bars start at 0. Else each estimate is a point on its interval. */
  readonly bars?: boolean;
  /** Where the axis ends, if the measure has an end. */
  readonly most?: number;
}

const ONE_SERIES = [{ name: '', colour: 'var(--series-1)' }];
const FIGURES_WIDTH = 58;

export function RowChart({ width, rows, series = ONE_SERIES, label, format, bars, most }: RowChartProps): ReactNode {
  const { legend, height: top } = legendOf(series, width);
  const rowHeight = (rows.length > 10 ? 14 : 22) + 10 * series.length;
  const bottom = top + rows.length * rowHeight + 4;
  const gutter = gutterFor(
    rows.map(({ name }) => name),
    0.4 * width,
  );
  const ends = rows.flatMap(({ estimates }) =>
    estimates.flatMap((one) => (one ? [one.low ?? one.value, one.high ?? one.value] : [])),
  );
  const greatest = most ?? Math.max(...ends);
  const least = bars ? Math.min(0, ...ends) : Math.min(greatest - 0.05 * Math.abs(greatest), ...ends);
  const x = scaleLinear([least, greatest], [gutter + 16, width - FIGURES_WIDTH * series.length - 8])
    .nice(5)
    .clamp(true);

  return (
    <svg width={width} height={bottom + AXIS_HEIGHT}>
      {legend}
      <BottomAxis scale={x} label={label} across={[top, bottom]} />
      {rows.map(({ name, estimates, isTotal }, row) => (
        <g key={row} transform={`translate(0 ${top + (row + 0.5) * rowHeight})`} fontWeight={isTotal ? 650 : undefined}>
          {isTotal && <line x2={width} y1={-rowHeight / 2} y2={-rowHeight / 2} stroke="var(--line)" />}
          <text x={gutter} y={4} textAnchor="end">
            <title>{name}</title>
            {shorten(name, gutter)}
          </text>
          {estimates.map((estimate, index) => {
            if (!estimate) return null;
            const { value, low = value, high = value } = estimate;
            const [y, { colour }] = [8 * (index - (series.length - 1) / 2), series[index]];
            return (
              <g key={index}>
                <title>{`${name}: ${format(value)}${high > low ? ` (${format(low)} to ${format(high)})` : ''}`}</title>
                {bars ? (
                  <rect
                    x={x(Math.min(0, value))}
                    y={-7}
                    width={Math.abs(x(value) - x(0))}
                    height={14}
                    rx={3}
                    fill={colour}
                  />
                ) : (
                  <>
                    <line
                      x1={x(low)}
                      x2={x(high)}
                      y1={y}
                      y2={y}
                      stroke={colour}
                      strokeWidth={3}
                      strokeOpacity={0.4}
                      strokeLinecap="round"
                    />
                    <Marker index={index} x={x(value)} y={y} colour={colour} />
                  </>
                )}
                <text x={width - FIGURES_WIDTH * (series.length - 1 - index) - 1} y={4} textAnchor="end">
                  {format(value)}
                </text>
              </g>
            );
          })}
        </g>
      ))}
    </svg>
  );
}
