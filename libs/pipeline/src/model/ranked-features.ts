import { check, InputError, suggest } from '@sinew/core';
import { transforms } from '@sinew/learning';
import type { Signal } from '@sinew/signal';
import { FrontEnd } from '../front-end/front-end.js';
import { loadTreatment } from '../front-end/treatment.js';
import type { Model } from './model.js';

/**
 * Some features of each window of a signal, as a run ranks them: where they enter the model's last selector, or else
 * its classifier.
 */
export async function rankedFeaturesOf(
  { data: { pipeline, acquisition, states } }: Model,
  signal: Signal,
  names: readonly string[],
): Promise<{ name: string; values: number[] }[]> {
  const treater = pipeline.treatment && loadTreatment(pipeline.treatment, states.treatment, acquisition, 'model')();
  const frontEnd = new FrontEnd(pipeline, acquisition, treater ?? undefined);
  frontEnd.push(signal);
  const grid = frontEnd.windowsOf(0, frontEnd.end);
  if (grid.count === 0) return names.map((name) => ({ name, values: [] }));

  let { columns } = frontEnd;
  let table = frontEnd.extract(grid).values;
  const steps = await Promise.all(
    pipeline.transforms.map(async ({ type }, index) => {
      const transform = transforms.get(type);
      return transform.load(check(transform.state, states.transforms[index], `model, ${type}`));
    }),
  );
  const selector = steps.findLastIndex(({ ranking }) => ranking);
  for (const step of selector < 0 ? steps : steps.slice(0, selector)) {
    columns = step.columns(columns);
    table = step.apply(table);
  }
  const known = columns.map(({ name }) => name);
  return names.map((name) => {
    const column = known.indexOf(name);
    if (column < 0) throw new InputError('features', `the model has no feature "${name}". ${suggest(name, known)}`);
    return { name, values: Array.from({ length: table.rows }, (_, row) => table.data[row * table.columns + column]) };
  });
}
