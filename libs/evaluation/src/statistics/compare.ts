import { distinct, InputError } from '@sinew/core';
import { mean } from '@sinew/core/statistics';
import { bestFirst, type MetricDefinition, metricNamed, valuesOf } from '../metrics/named-metrics.js';
import type { Metric } from '../metrics/scores.js';
import type { Comparison, Pair } from './comparison.js';
import { intervalOfMean } from './intervals.js';
import { friedman, holm, wilcoxon } from './rank-tests.js';
import { ALPHA, verdictOf } from './verdict.js';

/** A run, as far as a comparison needs it. `Scored` holds its metrics by name. */
export interface Contender<Scored extends object = Readonly<Record<Metric, number>>> {
  readonly id: string;
  readonly name: string;
  readonly provenance: { readonly splitHash: string; readonly datasets: readonly { readonly contentHash: string }[] };
  readonly replication: boolean;
  /** Where a detector supplied its segments. */
  readonly detection?: { readonly labelledMovements: number; readonly missedMovements: number };
  readonly subjects: readonly (Scored & {
    readonly subject: string;
    readonly repetitions: readonly (Scored & { readonly name: string })[];
  })[];
}

/** Pairs runs by subject, or by repetition where they share one subject, and tests whether they differ. */
export function compareRuns<Name extends string = Metric>(
  contenders: readonly (Contender | Contender<object>)[],
  metric: Name,
): Comparison<Name> {
  if (contenders.length < 2) throw new InputError('runs', 'a comparison needs two runs or more.');
  const dataOf = ({ provenance }: Contender<object>): string =>
    distinct(provenance.datasets.map((set) => set.contentHash)).join();
  const stranger = contenders.find((contender) => dataOf(contender) !== dataOf(contenders[0]));
  if (stranger) {
    const problem = `${stranger.id} and ${contenders[0].id} ran on different data, so their subjects cannot be paired.`;
    throw new InputError('runs', `${problem} Run both on one data set.`);
  }
  const definition = metricNamed(metric);
  const lacking = contenders.find(({ subjects }) => !subjects.some((own) => metric in valuesOf([definition], own)));
  if (lacking) {
    const cure = 'Compare runs of one task, by one of its metrics.';
    throw new InputError('metric', `${lacking.name} (${lacking.id}) has no ${definition.title}. ${cure}`);
  }
  const { over, table, isComplete } = pairUp(contenders, definition);
  const names = uniqueNames(contenders);
  const ranked = contenders
    .map(({ id, replication }, index) => ({ id, name: names[index], replication, scores: table[index] }))
    .sort((a, b) => bestFirst(definition, mean(a.scores), mean(b.scores)));
  const overall = ranked.length > 2 ? friedman(table[0].map((_, unit) => table.map((own) => own[unit]))) : undefined;

  const tests = ranked.flatMap((better, index) =>
    ranked.slice(index + 1).map((worse) => {
      const differences = better.scores.map((score, unit) => bestFirst(definition, worse.scores[unit], score));
      return { better: better.name, worse: worse.name, ...testDifferences(differences) };
    }),
  );
  const pairs = holm(tests.map(({ pValue }) => pValue)).map((adjustedPValue, index) => ({
    ...tests[index],
    adjustedPValue,
    significant: adjustedPValue < ALPHA && (overall?.pValue ?? 0) < ALPHA,
  }));
  const runs = ranked.map(({ scores, ...run }) => ({ ...run, mean: mean(scores) }));
  const found = { metric, over, count: table[0].length, runs, friedman: overall, pairs };
  const cautions = [
    ...runs.filter((run) => run.replication).map(({ name }) => `${name} is a replication, so its score is optimistic.`),
    ...contenders.map(
      ({ detection }, index) =>
        detection !== undefined &&
        detection.missedMovements > 0 &&
        `${names[index]} is not scored on the ${detection.missedMovements} of ${detection.labelledMovements} labelled movements that its detector missed.`,
    ),
    contenders.some(({ provenance }) => provenance.splitHash !== contenders[0].provenance.splitHash) &&
      'The runs were not trained and tested on the same segments, so a difference may come from the split.',
    !isComplete && `Only the ${over} that every run tested are compared.`,
    over === 'repetitions' && 'These are repetitions of one subject, so the result says nothing of other people.',
  ].filter((caution) => typeof caution === 'string');
  return { ...found, verdict: verdictOf(found), cautions };
}

function testDifferences(differences: number[]): Omit<Pair, 'better' | 'worse' | 'adjustedPValue' | 'significant'> {
  return {
    ...wilcoxon(differences),
    difference: mean(differences),
    interval: intervalOfMean(differences),
    wins: differences.filter((difference) => difference > 0).length,
    losses: differences.filter((difference) => difference < 0).length,
  };
}

/** A row for each run, and a column for each unit that all of them tested. */
function pairUp(
  contenders: readonly Contender<object>[],
  metric: MetricDefinition,
): { over: Comparison['over']; table: number[][]; isComplete: boolean } {
  for (const over of ['subjects', 'repetitions'] as const) {
    const scores = contenders.map(({ subjects }) => {
      const units = subjects.flatMap((own) =>
        over === 'subjects'
          ? [{ ...own, name: '' }]
          : own.repetitions.map((each) => ({ ...each, subject: own.subject })),
      );
      return new Map(
        units.flatMap((unit) =>
          Object.values(valuesOf([metric], unit)).map(
            (value) => [JSON.stringify([unit.subject, unit.name]), value] as const,
          ),
        ),
      );
    });
    const shared = [...scores[0].keys()].filter((unit) => scores.every((own) => own.has(unit)));
    if (shared.length < 2) continue;
    const table = scores.map((own) => shared.flatMap((unit) => own.get(unit) ?? []));
    return { over, table, isComplete: scores.every(({ size }) => size === shared.length) };
  }
  throw new InputError('runs', 'they share fewer than two tested subjects or repetitions, so nothing can be paired.');
}

function uniqueNames(contenders: readonly Contender<object>[]): string[] {
  const isShared = (name: string): boolean => contenders.filter((other) => other.name === name).length > 1;
  return contenders.map(({ name }, index) => (isShared(name) ? `${name} #${index + 1}` : name));
}
