import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core';
import { box, round, text } from './svg.js';

const SIDE = 280;
const LEFT = 70;
const TOP = 70;
const BOTTOM = 50;
const PADDING = 12;
/** Okabe and Ito's. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#999999'];

/** An SVG of an attempt among the training windows, with a panel for each pair of features. */
export function attemptPlot({ features, attempt, training }: v1.AttemptPlot, title: string): string {
  const labels = distinct(training.map(({ label }) => label));
  const colourOf = (label: string): string => COLOURS[labels.indexOf(label) % COLOURS.length];
  const axes = features.map((name, at) => {
    const values = [...training.map((window) => window.values[at]), ...attempt.slice(at, at + 1)];
    const least = Math.min(...values);
    const most = Math.max(...values);
    const place = (value: number): number => PADDING + ((SIDE - 2 * PADDING) * (value - least)) / (most - least || 1);
    return { name, place, ends: [least, most] };
  });
  const pairs = features.flatMap((_, y) => features.slice(0, y).map((__, x) => [x, y]));

  const panels = pairs.map(([x, y], index) => {
    const circle = (values: readonly number[], attributes: string): string =>
      `<circle cx="${round(axes[x].place(values[x]))}" cy="${round(SIDE - axes[y].place(values[y]))}" ${attributes}/>`;
    const short = (value: number): string => String(Number(value.toPrecision(3)));
    const parts = [
      box(0, 0, SIDE, SIDE, '#f5f7fa'),
      ...training.map(({ label, values }) => circle(values, `r="3.5" fill="${colourOf(label)}" fill-opacity="0.8"`)),
      attempt.length > 0 ? circle(attempt, 'r="8" fill="none" stroke="#000" stroke-width="2.5"') : '',
      ...axes[x].ends.map((end) => text(axes[x].place(end), SIDE + 14, short(end), 'text-anchor="middle"')),
      ...axes[y].ends.map((end) => text(-4, SIDE - axes[y].place(end) + 4, short(end), 'text-anchor="end"')),
      text(SIDE / 2, SIDE + 32, axes[x].name, 'text-anchor="middle"'),
      text(-SIDE / 2, -12, axes[y].name, 'text-anchor="middle" transform="rotate(-90)"'),
    ];
    return `<g transform="translate(${LEFT + index * (LEFT + SIDE)} ${TOP})">${parts.join('\n')}</g>`;
  });

  const width = Math.max(1, pairs.length) * (LEFT + SIDE) + 24;
  const height = TOP + SIDE + BOTTOM;
  const step = Math.min(120, (width - LEFT) / labels.length);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="11">`,
    box(0, 0, width, height, '#fff'),
    text(LEFT, 24, `${title}. The ring is the attempt.`, 'font-size="15" font-weight="bold"'),
    ...labels.map(
      (label, at) => box(LEFT + at * step, 41, 10, 10, colourOf(label)) + text(LEFT + at * step + 14, 50, label),
    ),
    ...panels,
    '</svg>\n',
  ].join('\n');
}
