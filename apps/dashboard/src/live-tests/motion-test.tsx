import { MultiSelect, NumberInput } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { type ReactNode, useState } from 'react';
import { Cue } from '../live/cue.js';
import { type Feed, useFeed } from '../live/feed.js';
import { LIMIT_MS, MOTION_MS, REST_MS, scoreTrial, type Trial } from '../live/motion-score.js';
import { steer } from '../live/simulator.js';
import { gather, lengthOf, shuffled } from './gather.js';
import { TestPanel, type Trials } from './test-panel.js';

export function MotionTest({
  device,
  feed,
  simulation,
}: {
  device: v1.Device;
  feed: Feed;
  simulation?: v1.Simulation;
}): ReactNode {
  const model = useFeed(feed, 'model');
  const movements = model?.labels.filter((label) => label !== model.restLabel) ?? [];
  const [chosen, setChosen] = useState<string[]>([]);
  const [rounds, setRounds] = useState<number | string>(2);
  const [cue, setCue] = useState<{ label: string; durationMs: number; note: string }>();
  const gestures = chosen.length > 0 ? chosen : movements;
  const roundCount = Number(rounds) || 1;

  const follow = (gesture: string): void => {
    if (feed.state.connected && simulation?.running && simulation.gestures.includes(gesture))
      steer(device.id, { gesture });
  };
  const run = async (trials: Trials, signal: AbortSignal): Promise<void> => {
    // Each round has every gesture once, in an order that the wearer cannot foresee.
    const targets = Array.from({ length: roundCount }, () => shuffled(gestures)).flat();
    try {
      for (const [at, gesture] of targets.entries()) {
        const note = `Trial ${at + 1} of ${targets.length}`;
        follow('rest');
        setCue({ label: 'rest', durationMs: REST_MS, note });
        await gather(feed, signal, (gathered) => lengthOf(gathered) >= REST_MS);
        follow(gesture);
        setCue({ label: gesture, durationMs: LIMIT_MS, note });
        const score = (gathered: readonly v1.Prediction[]): Trial => scoreTrial(gesture, gathered, model?.restLabel);
        const predictions = await gather(
          feed,
          signal,
          (gathered) => lengthOf(gathered) >= LIMIT_MS || score(gathered).completionMs !== undefined,
        );
        const { selectionMs, completionMs } = score(predictions);
        const timesMs = predictions.map(({ endMs }) => endMs);
        trials.push({ gesture, selectionMs, completionMs, timesMs, labels: predictions.map(({ label }) => label) });
      }
    } finally {
      follow('rest');
      setCue(undefined);
    }
  };

  return (
    <TestPanel
      kind="motion"
      device={device}
      isSimulated={simulation?.running ?? false}
      note={`Each cue asks for ${MOTION_MS / 1000} s of correct predictions within ${LIMIT_MS / 1000} s. Times count from the first sign of movement.`}
      settings={{
        gestures,
        trialCount: roundCount * gestures.length,
        restMs: REST_MS,
        motionMs: MOTION_MS,
        limitMs: LIMIT_MS,
      }}
      problem={movements.length === 0 ? 'The device must stream to a model of gestures.' : undefined}
      run={run}
      stage={cue && <Cue {...cue} step={cue.note + cue.label} />}
    >
      <MultiSelect
        flex="1 1 180px"
        label="Gestures"
        placeholder={chosen.length > 0 ? '' : 'All'}
        data={movements}
        value={chosen}
        onChange={setChosen}
      />
      <NumberInput
        w={80}
        label="Rounds"
        hideControls
        min={1}
        max={20}
        allowDecimal={false}
        value={rounds}
        onChange={setRounds}
      />
    </TestPanel>
  );
}
