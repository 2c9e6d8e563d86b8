import { NativeSelect, NumberInput } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { type ReactNode, useState } from 'react';
import { type Feed, useFeed } from '../live/feed.js';
import { type Axis, controlsOf, suggestedNames, velocityOf } from './controls.js';
import { gather, lengthOf } from './gather.js';
import { achievementTasks, Reach, type ReachSettings, type TargetKind, targetTasks } from './reach.js';
import { ScriptedWearer } from './scripted-wearer.js';
import { type Scene, Stage } from './stage.js';
import { TestPanel, type Trials } from './test-panel.js';

const PAUSE_MS = 1000;

const FIELDS = {
  trials: { label: 'Trials', min: 1, max: 40, allowDecimal: false },
  distance: { label: 'Distance', min: 0.1, max: 1.8 },
  width: { label: 'Width', min: 0.02, max: 1 },
  speed: { label: 'Speed (/s)', min: 0.05, max: 5 },
  dwell: { label: 'Dwell (s)', min: 0.1, max: 5 },
  limit: { label: 'Limit (s)', min: 1, max: 120 },
};
type Numbers = Record<keyof typeof FIELDS, number | string>;

const TESTS = {
  target: {
    note: 'Steer the cursor into each target and hold it there. The field runs from −1 to 1.',
    directions: ['Left', 'Right', 'Down', 'Up'],
    numbers: { trials: 9, distance: 1.2, width: 0.3, speed: 0.6, dwell: 1, limit: 15 },
    tasksOf: targetTasks,
  },
  achievement: {
    note: 'Move the hand into each posture and hold it there. Each joint runs from −1 to 1, and a wrong movement must be undone.',
    directions: ['Joint 1 −', 'Joint 1 +', 'Joint 2 −', 'Joint 2 +'],
    numbers: { trials: 8, distance: 0.7, width: 0.3, speed: 0.6, dwell: 1, limit: 15 },
    tasksOf: achievementTasks,
  },
};

function problemOf(kind: TargetKind, numbers: Numbers, names: readonly string[]): string | undefined {
  for (const [key, { label, min, max }] of Object.entries(FIELDS)) {
    const value = Number(numbers[key as keyof Numbers]);
    if (value < min || value > max) return `${label} must be from ${min} to ${max}.`;
  }
  if (names.includes('') || new Set(names).size < names.length)
    return 'Choose another movement for each direction. The second pair may both be left out.';
  if (Number(numbers.width) > Number(numbers.distance)) return 'The width must not exceed the distance.';
  if (kind === 'achievement' && Number(numbers.distance) > 1) return 'A joint ends at a distance of 1.';
  return undefined;
}

interface TargetTestProps {
  readonly kind: TargetKind;
  readonly device: v1.Device;
  readonly feed: Feed;
  readonly simulation?: v1.Simulation;
}

/** The target test and the target-achievement test. In both, the device's commands set a velocity. */
export function TargetTest({ kind, device, feed, simulation }: TargetTestProps): ReactNode {
  const { note, directions, tasksOf } = TESTS[kind];
  const model = useFeed(feed, 'model');
  const [numbers, setNumbers] = useState<Numbers>(TESTS[kind].numbers);
  const [chosen, setChosen] = useState<readonly string[]>();
  const [scene, setScene] = useState<Scene & { axes: readonly Axis[] }>();

  const controls = model ? controlsOf(model) : [];
  const wanted = chosen ?? suggestedNames(controls);
  const picked = directions.map((_, at) => controls.find(({ name }) => name === wanted[at]));
  const names = picked.map((control) => control?.name ?? '');
  const used = names[2] || names[3] ? names : names.slice(0, 2);
  const settings: ReachSettings = {
    trialCount: Number(numbers.trials),
    distance: Number(numbers.distance),
    width: Number(numbers.width),
    speed: Number(numbers.speed),
    dwellMs: 1000 * Number(numbers.dwell),
    limitMs: 1000 * Number(numbers.limit),
  };

  const run = async (trials: Trials, signal: AbortSignal): Promise<void> => {
    const axes = [picked.slice(0, 2), picked.slice(2)].flatMap(([down, up]): Axis[] =>
      down && up ? [[down, up]] : [],
    );
    const wearer = simulation?.running && new ScriptedWearer(device.id, simulation.gestures, axes, settings.speed);
    const rest = (): void => {
      if (wearer && feed.state.connected) wearer.rest();
    };
    try {
      for (const [at, task] of tasksOf(axes.length, settings).entries()) {
        const shown = { axes, note: `Trial ${at + 1} of ${settings.trialCount}` };
        rest();
        setScene({ ...shown, position: task.from });
        await gather(feed, signal, (gathered) => lengthOf(gathered) >= PAUSE_MS);
        const reach = new Reach(kind, settings, task);
        await gather(feed, signal, (gathered) => {
          const { command } = feed.state;
          const velocity = velocityOf(axes, command);
          for (const { endMs } of gathered.slice(reach.trial.timesMs.length))
            if (!reach.isOver) reach.step(endMs, velocity, command?.gesture ?? '');
          setScene({ ...shown, target: task.target, position: reach.position, isInside: reach.isInside });
          if (wearer) wearer.look(reach, gathered[gathered.length - 1].endMs, velocity);
          return reach.isOver;
        });
        trials.push(reach.trial);
      }
    } finally {
      rest();
      setScene(undefined);
    }
  };

  return (
    <TestPanel
      kind={kind}
      device={device}
      isSimulated={simulation?.running ?? false}
      note={note}
      settings={{ ...settings, controls: used }}
      problem={
        controls.length < 2
          ? 'The device must stream to a model of two movements or more.'
          : problemOf(kind, numbers, used)
      }
      run={run}
      stage={scene && <Stage kind={kind} axes={scene.axes} width={settings.width} scene={scene} />}
    >
      {directions.map((direction, at) => (
        <NativeSelect
          key={direction}
          label={direction}
          data={[{ value: '', label: 'None' }, ...controls.map(({ name }) => ({ value: name, label: name }))]}
          value={names[at]}
          onChange={(event) => setChosen(names.with(at, event.target.value))}
        />
      ))}
      {Object.entries(FIELDS).map(([key, field]) => (
        <NumberInput
          key={key}
          w={84}
          hideControls
          {...field}
          value={numbers[key as keyof Numbers]}
          onChange={(value) => setNumbers((before) => ({ ...before, [key]: value }))}
        />
      ))}
    </TestPanel>
  );
}
