import type { ReactNode } from 'react';
import { figure } from '../parts/format.js';
import { legendOf, Marker, type Named } from './axes.js';

type Triple = readonly number[];

interface CubeChartProps {
  readonly width: number;
  readonly axes: readonly string[];
  readonly series: readonly (Named & { readonly points: readonly Triple[] })[];
  /** One point to ring and name. */
  readonly marked?: { readonly name: string; readonly point: Triple };
  /** About the upright axis, which is the third. */
  readonly turnDegrees: number;
}

const HEIGHT = 380;
const TILT = Math.PI / 8;
const SIDES = [-1, 1];

/** Points in three dimensions, inside a cube that is seen from a little above. */
export function CubeChart({ width, axes, series, marked, turnDegrees }: CubeChartProps): ReactNode {
  const { legend, height: legendHeight } = legendOf(series, width);
  const all = [...series.flatMap(({ points }) => points), ...(marked ? [marked.point] : [])];
  const extents = [0, 1, 2].map((axis) => {
    const values = all.map((point) => point.at(axis) ?? 0);
    return { least: Math.min(...values), most: Math.max(...values) };
  });
  const inCube = (point: Triple): Triple =>
    extents.map(({ least, most }, axis) => (2 * ((point.at(axis) ?? 0) - least)) / (most - least || 1) - 1);
  const turn = (turnDegrees * Math.PI) / 180;
  const scale = Math.min(width, HEIGHT) / 3.4;
  const project = ([x, y, z]: Triple): { x: number; y: number } => {
    const depth = x * Math.sin(turn) + y * Math.cos(turn);
    return {
      x: width / 2 + scale * (x * Math.cos(turn) - y * Math.sin(turn)),
      y: legendHeight + HEIGHT / 2 - scale * (z * Math.cos(TILT) + depth * Math.sin(TILT)),
    };
  };
  const line = (from: Triple, to: Triple): string =>
    [from, to].map(project).reduce((path, { x, y }) => `${path}${path ? 'L' : 'M'}${x.toFixed(1)} ${y.toFixed(1)}`, '');
  const edges = [0, 1, 2].flatMap((axis) =>
    SIDES.flatMap((a) => SIDES.map((b) => line([a, b].toSpliced(axis, 0, -1), [a, b].toSpliced(axis, 0, 1)))),
  );
  const ringed = marked && inCube(marked.point);

  return (
    <svg width={width} height={legendHeight + HEIGHT}>
      {legend}
      <path d={edges.join('')} fill="none" stroke="var(--muted)" strokeOpacity={0.35} />
      <g className="axis">
        {axes.map((name, axis) => (
          <text key={axis} {...project([-1.25, -1.25].toSpliced(axis, 0, 0))} textAnchor="middle">
            {name}
          </text>
        ))}
      </g>
      {series.map(({ name, colour, points }, index) =>
        points.map((point, at) => (
          <Marker key={`${index} ${at}`} index={index} colour={colour} {...project(inCube(point))}>
            <title>{`${name}: ${point.map((value) => figure(value)).join(', ')}`}</title>
          </Marker>
        )),
      )}
      {ringed && (
        <>
          <path d={line(ringed, ringed.with(2, -1))} stroke="currentColor" strokeDasharray="3 3" />
          <g transform={`translate(${project(ringed).x} ${project(ringed).y})`}>
            <circle r={8} fill="none" stroke="currentColor" strokeWidth={2.5} />
            <text x={12} y={-8}>
              {marked.name}
            </text>
          </g>
        </>
      )}
    </svg>
  );
}
