import { createMatrix, distinct, InputError, listOf, suggest } from '@sinew/core';
import type { TargetSignal } from '@sinew/signal';
import { movementsOf, type TaskSpec } from './task-keys.js';
import type { TargetReader, TargetSources } from './task.js';

/** Targets from labels. An axis is +1 in its first movement and −1 in its second, and `a+b` is both movements at once. */
export function openAxes(axes: NonNullable<TaskSpec['axes']>, { units, restLabel }: TargetSources): TargetReader {
  // Stored JSON does not keep the order of keys.
  const names = distinct(Object.keys(axes));
  const labels = distinct(units.map(({ label }) => label));
  const namesIn = (label: string): string[] => [label, ...movementsOf(label)];
  const known = distinct(labels.flatMap(namesIn));
  for (const name of names) {
    const missing = axes[name].find((movement) => !known.includes(movement));
    if (missing)
      throw new InputError(`axes.${name}`, `no segment has the label "${missing}". ${suggest(missing, known)}`);
  }
  const valuesOf = (label: string): number[] =>
    names.map((name) => {
      const [up, down = false] = axes[name].map((movement) => namesIn(label).includes(movement));
      return Number(up) - Number(down);
    });
  const strays = labels.filter((label) => label !== restLabel && valuesOf(label).every((value) => value === 0));
  if (strays.length > 0) {
    const cure =
      'Give it an axis, leave it out with split.only.label, or if it is rest, set restLabel in dataset.yaml.';
    throw new InputError('axes', `no axis moves under ${listOf(strays)}. ${cure}`);
  }
  return {
    targets: names.map((name) => ({ name, unit: '' })),
    read({ label, endsMs }) {
      const values = createMatrix(endsMs.length, names.length);
      const own = valuesOf(label);
      for (let row = 0; row < values.rows; row++) values.data.set(own, row * names.length);
      return values;
    },
  };
}

/** The manifest's targets, or those of them that `wanted` names. */
export function openRecordedTargets(wanted: readonly string[] | undefined, sources: TargetSources): TargetReader {
  const signals = new Map<number, TargetSignal>();
  let first: TargetSignal['channels'] | undefined;
  for (const { source, recording } of sources.units) {
    if (signals.has(source)) continue;
    const signal = choose(sources.targetsOf?.(source), first?.map(({ name }) => name) ?? wanted, recording);
    first ??= signal.channels;
    const clash = signal.channels.find(({ unit }, t) => unit !== first?.[t].unit);
    if (clash)
      throw new InputError(
        recording,
        `the target "${clash.name}" is in another unit than in ${sources.units[0].recording}.`,
      );
    signals.set(source, signal);
  }
  const targets = first ?? [];
  return {
    targets,
    read({ source, endsMs }) {
      const values = createMatrix(endsMs.length, targets.length);
      const { channels = [], samples = [] } = signals.get(source) ?? {};
      channels.forEach(({ sampleRateHz }, t) =>
        endsMs.forEach((endMs, row) => {
          // The last sample that was taken before the window's end, so a slower target is held and never looked ahead at.
          const last = Math.ceil((endMs * sampleRateHz) / 1000 - 1e-6) - 1;
          values.data[row * targets.length + t] = samples[t].at(last) ?? NaN;
        }),
      );
      return values;
    },
  };
}

function choose(signal: TargetSignal | undefined, wanted: readonly string[] | undefined, path: string): TargetSignal {
  if (!signal) {
    const cure = 'Name them under targets in dataset.yaml, or take them from labels with axes in the experiment.';
    throw new InputError(path, `has no targets, which regression predicts. ${cure}`);
  }
  const names = signal.channels.map(({ name }) => name);
  const places = (wanted ?? names).map((name) => {
    const place = names.indexOf(name);
    if (place < 0) throw new InputError(path, `has no target "${name}". ${suggest(name, names)}`);
    if (signal.samples[place].every(Number.isNaN))
      throw new InputError(
        path,
        `the target "${name}" is all gaps. Leave it out of the experiment's targets, or leave out this file.`,
      );
    return place;
  });
  return { channels: places.map((t) => signal.channels[t]), samples: places.map((t) => signal.samples[t]) };
}
