import type { ReactNode } from 'react';
import { figure } from '../parts/format.js';

export const AXIS_HEIGHT = 42;

export interface Scale {
  (value: number): number;
  ticks(count: number): number[];
  range(): number[];
}

const ruler = document.createElement('canvas').getContext('2d');

/** A little generous: it is taken in bold, and with every digit as wide as a nought. */
export function textWidth(text: string): number {
  if (!ruler) return 8 * text.length;
  ruler.font = '600 12px "Inter Variable", sans-serif';
  return Math.ceil(ruler.measureText(text.replace(/\d/g, '0')).width);
}

/** Cuts the middle out, as names such as trial_1 and trial_2 differ at their ends. */
export function shorten(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const letters = Array.from(text);
  const kept = Math.max(1, Math.floor((letters.length * (width - textWidth('…'))) / textWidth(text)));
  return `${letters.slice(0, Math.floor(kept / 2)).join('')}…${letters.slice(-Math.ceil(kept / 2)).join('')}`;
}

/** Room for the longest of these names, up to `most`. */
export function gutterFor(names: readonly string[], most: number): number {
  return Math.min(most, Math.max(0, ...names.map(textWidth)) + 1);
}

interface AxisProps {
  readonly scale: Scale;
  /** With its unit. */
  readonly label: string;
  /** From where to where its grid lines run. */
  readonly across: readonly [number, number];
  readonly wholeOnly?: boolean;
}

export function BottomAxis({ scale, label, across: [top, bottom], wholeOnly }: AxisProps): ReactNode {
  const [left, right] = scale.range();
  const ticks = scale.ticks(Math.max(2, (right - left) / 90)).filter((tick) => !wholeOnly || Number.isInteger(tick));
  return (
    <g textAnchor="middle" className="axis">
      {ticks.map((tick) => (
        <g key={tick} transform={`translate(${scale(tick)} 0)`}>
          <line y1={top} y2={bottom} />
          <text y={bottom + 17}>{figure(tick, 6)}</text>
        </g>
      ))}
      <text x={(left + right) / 2} y={bottom + AXIS_HEIGHT - 5}>
        {label}
      </text>
    </g>
  );
}

export function LeftAxis({ scale, label, across: [left, right] }: AxisProps): ReactNode {
  const [bottom, top] = scale.range();
  return (
    <g className="axis">
      {scale.ticks(Math.max(2, (bottom - top) / 55)).map((tick) => (
        <g key={tick} transform={`translate(0 ${scale(tick)})`}>
          <line x1={left} x2={right} />
          <text x={left - 8} y={4} textAnchor="end">
            {figure(tick, 6)}
          </text>
        </g>
      ))}
      <text transform={`translate(11 ${(top + bottom) / 2}) rotate(-90)`} textAnchor="middle">
        {label}
      </text>
    </g>
  );
}

const SHAPES = [
  'M-3.500 0a3.500 3.500 0 1 0 7 0a3.500 3.500 0 1 0-7 0',
  'M-3.200-3.200h6.400v6.400h-6.400z',
  'M0-4.200 4 3.200h-8z',
  'M0-4.400 4.400 0 0 4.400-4.400 0z',
  'M0 4.200 4-3.200h-8z',
  'M-1.300-4h2.600v2.700H4v2.600H1.300V4h-2.600V1.300H-4v-2.600h2.700z',
  'M4.200 0-3.200 4v-8z',
];

/** Each series has a shape as well as a colour. Every other round of the shapes is hollow. */
export function Marker({
  index,
  x,
  y,
  colour,
  children,
}: {
  index: number;
  x: number;
  y: number;
  colour: string;
  children?: ReactNode;
}): ReactNode {
  const isHollow = Math.floor(index / SHAPES.length) % 2 === 1;
  return (
    <path
      d={SHAPES[index % SHAPES.length]}
      transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}
      fill={colour}
      {...(isHollow && { fillOpacity: 0, stroke: colour, strokeWidth: 1.3 })}
    >
      {children}
    </path>
  );
}

export interface Named {
  readonly name: string;
  readonly colour: string;
}

const LEGEND_ROW = 20;

/** Lays a legend out in rows, and tells how high they are. One series needs none. */
export function legendOf(
  series: readonly Named[],
  width: number,
  onPoint?: (index?: number) => void,
): { height: number; legend: ReactNode } {
  if (series.length < 2) return { height: 0, legend: null };
  let [x, y] = [0, 0];
  const legend = series.map(({ name, colour }, index) => {
    const text = shorten(name, width - 30);
    if (x > 0 && x + textWidth(text) + 16 > width) [x, y] = [0, y + LEGEND_ROW];
    const place = `translate(${x} ${y + 8})`;
    x += textWidth(text) + 26;
    return (
      <g key={index} transform={place} onPointerEnter={() => onPoint?.(index)} onPointerLeave={() => onPoint?.()}>
        <Marker index={index} x={6} y={0} colour={colour} />
        <text x={16} y={4}>
          {text}
        </text>
      </g>
    );
  });
  return { height: y + LEGEND_ROW + 4, legend };
}
