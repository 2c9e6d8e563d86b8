import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import { ChartSpline } from 'lucide-react';
import type { ReactNode } from 'react';
import { useRole } from '../api/caller.js';
import { useApi } from '../api/queries.js';
import { Figure } from '../charts/figure.js';
import { seriesColour } from '../charts/palette.js';
import { RowChart } from '../charts/row-chart.js';
import { XyChart } from '../charts/xy-chart.js';
import { LinkButton } from '../parts/buttons.js';
import { Choice } from '../parts/choice.js';
import { figure } from '../parts/format.js';
import { Panel } from '../parts/page.js';
import { Empty, Loaded } from '../parts/states.js';
import { type Column, CsvButton } from '../parts/table.js';
import { useQueryString } from '../shell/url.js';
import { useRunColours } from './classes.js';
import { useAgain } from './again.js';
import { estimateOf } from './metrics.js';
import { SubjectChoice } from './subjects.js';

const MAX_BARS = 16;
const COUNTS = [1, 2, 4, 8, 16, 32];

const RANKING: Column<v1.RankedFeature>[] = [
  { name: 'Feature', value: ({ name }) => name },
  { name: 'Score', value: ({ score }) => score },
];

export function Features({ run }: { run: v1.Run }): ReactNode {
  const [{ subject }] = useQueryString();
  const query = useApi('getRunFeatures', { id: run.id, subject }, { fixed: true, keep: true });
  const hasClasses = run.scores?.targets.length === 0;
  return (
    <Loaded query={query}>
      {(features) => (
        <>
          <div className="halves">
            <Figure
              title="The best features"
              note="Ranked on the training part."
              actions={
                <>
                  {features.subject && <SubjectChoice runId={run.id} value={features.subject} />}
                  <CsvButton name="Feature ranking" columns={RANKING} rows={features.ranking} />
                </>
              }
            >
              {(width) => (
                <RowChart
                  bars
                  width={width}
                  rows={features.ranking
                    .slice(0, MAX_BARS)
                    .map(({ name, score }) => ({ name, estimates: [{ value: score }] }))}
                  label={`Score by ${features.method} (no unit)`}
                  format={figure}
                />
              )}
            </Figure>
            {hasClasses && <Scatter run={run} features={features} />}
          </div>
          {hasClasses && <CountCurve run={run} counts={features.featureCounts} />}
        </>
      )}
    </Loaded>
  );
}

/** The two best features often say the same thing, and would draw a line. */
function leastLikeTheFirst(sample: readonly v1.SampledWindow[]): number {
  const centred = (sample.at(0)?.values ?? []).map((_, at) => {
    const mean = sample.reduce((sum, { values }) => sum + values[at], 0) / sample.length;
    return sample.map(({ values }) => values[at] - mean);
  });
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const likeness = centred.map((one) => dot(one, centred[0]) ** 2 / dot(one, one) || Infinity);
  return Math.max(1, likeness.indexOf(Math.min(...likeness)));
}

function Scatter({ run, features: { ranking, sample } }: { run: v1.Run; features: v1.RunFeatures }): ReactNode {
  const [query, change] = useQueryString();
  const names = ranking.slice(0, sample.at(0)?.values.length).map(({ name }) => name);
  const placeOf = (name: string | undefined, otherwise: number): number =>
    names.includes(name ?? '') ? names.indexOf(name ?? '') : Math.min(otherwise, names.length - 1);
  const [x, y] = [placeOf(query.x, 0), placeOf(query.y, leastLikeTheFirst(sample))];
  const labels = distinct(sample.map(({ label }) => label));
  const colourOf = useRunColours(run, labels);
  const series = labels.map((name) => ({
    name,
    colour: colourOf(name),
    points: sample.filter(({ label }) => label === name).map(({ values }) => ({ x: values[x], y: values[y] })),
  }));
  const choices = (
    <>
      <Choice size="xs" aria-label="Feature across" options={names} value={names[x]} onChange={(x) => change({ x })} />
      <Choice size="xs" aria-label="Feature upwards" options={names} value={names[y]} onChange={(y) => change({ y })} />
    </>
  );
  return (
    <Figure title="How they part the classes" note={`${sample.length} training windows.`} actions={choices}>
      {(width) => (
        <XyChart
          width={width}
          height={390}
          draw="points"
          series={series}
          xLabel={`${names[x]} (a.u.)`}
          yLabel={`${names[y]} (a.u.)`}
        />
      )}
    </Figure>
  );
}

function CountCurve({ run, counts }: { run: v1.Run; counts: readonly v1.FeatureCount[] }): ReactNode {
  const title = 'Accuracy against feature count';
  const again = useAgain(run, { report: { featureCounts: COUNTS } });
  const isMember = useRole('member');
  if (counts.length === 0) {
    return (
      <Panel title={title}>
        <Empty
          Icon={ChartSpline}
          title="This run did not ask for the curve"
          action={
            isMember &&
            again && (
              <LinkButton variant="default" href={again}>
                Run again with it
              </LinkButton>
            )
          }
        >
          It takes one more fit for each count of features.
        </Empty>
      </Panel>
    );
  }
  const points = counts.map(({ count, scores }) => {
    const { value = 0, low, high } = estimateOf(scores, run.metrics[0]) ?? {};
    return { x: count, y: value, low, high };
  });
  return (
    <Figure title={title} note="Test accuracy with its 95% interval. To choose a count, use a search.">
      {(width) => (
        <XyChart
          width={width}
          draw="both"
          wholeX
          series={[{ name: 'Accuracy', colour: seriesColour(0), points }]}
          xLabel="Features (count)"
          yLabel="Accuracy (%)"
        />
      )}
    </Figure>
  );
}
