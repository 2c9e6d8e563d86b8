import { Button, TextInput } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Link } from 'wouter';
import { sinew, useAction, useApi } from '../api/queries.js';
import { ActionButton } from '../parts/buttons.js';
import { Form } from '../parts/form.js';
import { Panel } from '../parts/page.js';
import { Failure, Loaded, Notice } from '../parts/states.js';
import { useQueryString } from '../shell/url.js';
import { KINDS, TestResults } from './results.js';

export type Trials = Partial<v1.LiveTrial>[];

interface TestPanelProps {
  readonly kind: string;
  readonly device: v1.Device;
  readonly isSimulated: boolean;
  readonly note: string;
  readonly settings: Record<string, unknown>;
  /** Why the test cannot start, if it cannot. */
  readonly problem?: string;
  /** Adds each trial to `trials` as it ends. */
  readonly run: (trials: Trials, signal: AbortSignal) => Promise<void>;
  /** What the wearer sees during the test. */
  readonly stage: ReactNode;
  /** The fields of its settings. */
  readonly children: ReactNode;
}

/** Starts a live test, stores the trials that were done however it ends, and shows the stored result. */
export function TestPanel(props: TestPanelProps): ReactNode {
  const { kind, device, isSimulated, note, settings, problem, run, stage, children } = props;
  const [participant, setParticipant] = useState('');
  const [unstored, setUnstored] = useState<{ id: string; trials: Trials }>();
  const [{ test: shownId }, changeQuery] = useQueryString();
  const stored = useApi('getLiveTest', shownId ? { id: shownId } : undefined);
  const running = useRef<AbortController>(null);
  useEffect(() => () => running.current?.abort(), []);

  const store = async (done: { id: string; trials: Trials }): Promise<void> => {
    const hasTrials = done.trials.length > 0;
    if (hasTrials) setUnstored(done);
    await sinew.finishLiveTest({ device: device.id, ...done });
    setUnstored(undefined);
    if (hasTrials && location.pathname.endsWith(`/${kind}-test`)) changeQuery({ test: done.id });
  };
  const test = useAction(
    async (stop: AbortController) => {
      running.current = stop;
      const code = participant.trim() || 'simulated';
      const { id } = await sinew.startLiveTest({ device: device.id, kind, participant: code, settings });
      const trials: Trials = [];
      try {
        await run(trials, stop.signal);
      } catch (error) {
        if (!stop.signal.aborted) throw error;
      } finally {
        await store({ id, trials });
      }
    },
    { quiet: true },
  );

  return (
    <>
      <Panel
        title={KINDS[kind]}
        note={note}
        actions={
          test.isPending ? (
            <Button size="compact-sm" fz="xs" variant="default" onClick={() => test.variables.abort()}>
              Stop the test
            </Button>
          ) : (
            <Link href="/live-tests">Stored tests</Link>
          )
        }
      >
        {test.error && <Failure error={test.error} />}
        {unstored && !test.isPending && (
          <Notice tone="bad">
            The trials are not stored yet.{' '}
            <ActionButton size="compact-sm" act={() => store(unstored).then(test.reset)}>
              Store them
            </ActionButton>
          </Notice>
        )}
        {test.isPending ? (
          stage
        ) : (
          <Form className="controls" onSubmit={() => test.mutate(new AbortController())}>
            <TextInput
              w={130}
              label="Participant"
              placeholder={isSimulated ? 'simulated' : 'A code: P07'}
              required={!isSimulated}
              value={participant}
              onChange={(event) => setParticipant(event.target.value)}
            />
            {children}
            <Button type="submit" disabled={!device.connected || problem !== undefined}>
              Start the test
            </Button>
          </Form>
        )}
        {problem && <p className="hint">{problem}</p>}
      </Panel>
      {shownId && !test.isPending && <Loaded query={stored}>{(result) => <TestResults test={result} />}</Loaded>}
    </>
  );
}
