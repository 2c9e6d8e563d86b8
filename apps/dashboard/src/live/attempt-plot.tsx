import { Slider } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import { type ReactNode, useState } from 'react';
import { CubeChart } from '../charts/cube-chart.js';
import { Figure } from '../charts/figure.js';
import { labelColours } from '../charts/palette.js';

export function AttemptPlot({ plot: { features, attempt, training } }: { plot: v1.AttemptPlot }): ReactNode {
  const [turnDegrees, setTurnDegrees] = useState(30);
  const labels = distinct(training.map(({ label }) => label));
  const colourOf = labelColours(labels);
  const series = labels.map((name) => ({
    name,
    colour: colourOf(name),
    points: training.filter(({ label }) => label === name).map(({ values }) => values),
  }));
  return (
    <Figure
      title="The attempt among the training points"
      note="In the model's three best features. Move the slider to turn the view."
      controls={
        <Slider thumbLabel="Turn the view" label={null} max={360} value={turnDegrees} onChange={setTurnDegrees} />
      }
    >
      {(width) => (
        <CubeChart
          width={width}
          axes={features}
          series={series}
          marked={attempt.length > 0 ? { name: 'The attempt', point: attempt } : undefined}
          turnDegrees={turnDegrees}
        />
      )}
    </Figure>
  );
}
