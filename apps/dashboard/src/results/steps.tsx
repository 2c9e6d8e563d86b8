import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { useApi } from '../api/queries.js';
import { Figure } from '../charts/figure.js';
import { seriesColour } from '../charts/palette.js';
import { XyChart } from '../charts/xy-chart.js';
import { type Column, CsvButton } from '../parts/table.js';

const STEPS: Column<v1.ForwardStep>[] = [
  { name: 'Step', value: ({ value }) => value },
  { name: 'Accuracy', value: ({ accuracy }) => accuracy },
  { name: 'Accuracy before adapting', value: ({ accuracyBeforeAdapting }) => accuracyBeforeAdapting },
];

/** Accuracy day by day, for a run whose split goes forward. */
export function Steps({ run }: { run: v1.Run }): ReactNode {
  const by = (run.spec?.split as { forward?: { by: string } } | undefined)?.forward?.by;
  const steps = useApi('getRunAdaptation', by ? { id: run.id } : undefined, { fixed: true }).data?.steps ?? [];
  if (steps.every(({ accuracy }) => accuracy === undefined)) return null;
  const isNumbered = steps.every(({ value }) => /^\d+$/.test(value));
  const pointsOf = (key: 'accuracy' | 'accuracyBeforeAdapting'): { x: number; y: number }[] =>
    steps.flatMap(({ value, [key]: y }, at) => (y === undefined ? [] : { x: isNumbered ? Number(value) : at + 1, y }));
  const before = pointsOf('accuracyBeforeAdapting');
  const series = [
    { name: before.length > 0 ? 'Adapted' : 'As trained', colour: seriesColour(0), points: pointsOf('accuracy') },
    ...(before.length > 0 ? [{ name: 'As trained', colour: seriesColour(1), points: before }] : []),
  ];
  return (
    <Figure
      title={`Accuracy against ${by}`}
      note="The mean over subjects. At each step the model has seen nothing of a later one."
      actions={<CsvButton name={`Accuracy by ${by}`} columns={STEPS} rows={steps} />}
    >
      {(width) => (
        <XyChart
          width={width}
          draw="both"
          wholeX
          series={series}
          xLabel={isNumbered ? `${by} (number)` : `${by} (in order, from ${steps[0].value})`}
          yLabel="Accuracy (%)"
        />
      )}
    </Figure>
  );
}
