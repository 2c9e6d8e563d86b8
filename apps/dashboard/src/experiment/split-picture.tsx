import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import type { ReactNode } from 'react';
import { gutterFor, legendOf, Marker, shorten, textWidth } from '../charts/axes.js';
import { clamp, counted, words } from '../parts/format.js';

const PARTS = [
  { key: 'train', name: 'Trains', colour: 'var(--series-1)' },
  { key: 'test', name: 'Tests', colour: 'var(--series-2)' },
  { key: 'adapt', name: 'Adapts, without labels', colour: 'var(--series-3)' },
] as const;
const FACTORS = ['datasets', 'subjects', 'sessions', 'repetitions'] as const;
const [ROW, HEAD, GAP, MAX_FOLDS] = [20, 36, 16, 12];

export function noteOnFolds({ foldCount }: v1.SplitPreview): string {
  return foldCount > MAX_FOLDS ? `The first ${MAX_FOLDS} of ${foldCount} folds.` : `${counted(foldCount, 'fold')}.`;
}

/** A row for each fold, and a cell for each subject, session and repetition, which shows the parts that it is in. */
export function SplitPicture({ width, preview }: { width: number; preview: v1.SplitPreview }): ReactNode {
  const folds = preview.folds.slice(0, MAX_FOLDS);
  const parts = PARTS.filter(({ key }) => key !== 'adapt' || folds.some((fold) => fold.adapt?.segments));
  // A factor whose every value both trains and tests has no part in the split.
  const isParted = (factor: (typeof FACTORS)[number], value: string): boolean =>
    folds.some(({ train, test }) => test?.segments && train?.[factor].includes(value) !== test[factor].includes(value));
  const varying = FACTORS.map((factor) => ({
    factor,
    values: distinct(folds.flatMap((fold) => parts.flatMap(({ key }) => fold[key]?.[factor] ?? []))),
  })).filter(({ factor, values }) => factor === 'subjects' || values.some((value) => isParted(factor, value)));

  const { legend, height: top } = legendOf(parts, width);
  const gutter = gutterFor(
    folds.map(({ name }) => name),
    0.42 * width,
  );
  const cell = clamp(
    (width - gutter - GAP * varying.length) / varying.reduce((sum, { values }) => sum + values.length, 0),
    4,
    56,
  );
  const widths = varying.map(({ values }) => values.length * cell + GAP);
  const leftOf = (group: number): number => gutter + GAP + widths.slice(0, group).reduce((sum, one) => sum + one, 0);

  return (
    <svg width={Math.max(width, Math.floor(leftOf(varying.length) - GAP))} height={top + HEAD + folds.length * ROW}>
      {legend}
      {folds.map((fold, row) => (
        <text key={row} x={gutter} y={top + HEAD + row * ROW + 13} textAnchor="end">
          <title>{`${fold.name}: ${parts.map(({ key }) => `${counted(fold[key]?.segments ?? 0, 'segment')} to ${key}`).join(', ')}`}</title>
          {shorten(fold.name, gutter)}
        </text>
      ))}
      {varying.map(({ factor, values }, group) => (
        <g key={factor} transform={`translate(${leftOf(group)} ${top})`}>
          <text y={12} fontWeight={600}>
            {shorten(factor === 'datasets' ? 'Data sets' : words(factor), widths[group] - 6)}
          </text>
          {values.map((value, column) => (
            <g key={value} transform={`translate(${column * cell} 0)`}>
              {(cell > 20 || textWidth(value) <= cell) && (
                <text x={cell / 2 - 1} y={HEAD - 6} textAnchor="middle" className="axis" fontSize={11}>
                  {shorten(value, cell + 4)}
                </text>
              )}
              {folds.map((fold, row) => {
                const own = parts.filter(({ key }) => fold[key]?.[factor].includes(value));
                const share = (cell - 2) / Math.max(1, own.length);
                return (
                  <g key={row} transform={`translate(0 ${HEAD + row * ROW})`}>
                    <title>{`${value}: ${own.map(({ name }) => name.toLowerCase()).join(' and ') || 'left out'}`}</title>
                    <rect width={cell - 2} height={ROW - 2} rx={2} fill="var(--grid)" />
                    {own.map((part, at) => (
                      <g key={part.key}>
                        <rect
                          x={at * share}
                          width={share}
                          height={ROW - 2}
                          rx={own.length > 1 ? 0 : 2}
                          fill={part.colour}
                        />
                        {share > 9 && (
                          <Marker
                            index={parts.indexOf(part)}
                            x={(at + 0.5) * share}
                            y={ROW / 2 - 1}
                            colour="#ffffff80"
                          />
                        )}
                      </g>
                    ))}
                  </g>
                );
              })}
            </g>
          ))}
        </g>
      ))}
    </svg>
  );
}
