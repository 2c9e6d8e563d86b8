import { Button } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { type ReactNode, useState } from 'react';
import { sinew, useAction, useApi } from '../api/queries.js';
import { Choice } from '../parts/choice.js';
import { percent } from '../parts/format.js';
import { Panel } from '../parts/page.js';
import { Failure } from '../parts/states.js';
import { AttemptPlot } from './attempt-plot.js';
import { type Feed, useFeed } from './feed.js';
import { Shares } from './monitor.js';

/** The gateway listens for at least this long. */
const ATTEMPT_MS = 3000;

export function TryOut({ device, feed }: { device: v1.Device; feed: Feed }): ReactNode {
  const streamed = useFeed(feed, 'model');
  const { calibrationId: id } = device;
  const candidates = useApi('getCalibration', id ? { id } : undefined, { fixed: true }).data?.candidates ?? [];
  const [picked, setPicked] = useState('');
  const chosen = candidates.find(({ model }) => model === picked) ?? candidates.at(0);
  // A stream follows its alias, which may have moved on since the calibration.
  const reference = picked || chosen?.tryOutOnly ? chosen?.model : undefined;
  const model = useApi('getModel', reference ? { model: reference } : undefined).data ?? streamed;
  const attempt = useAction(
    () => sinew.tryOut({ device: device.id, model: reference, plot: Boolean(model?.runId && !model.sharedBy) }),
    { quiet: true },
  );
  const listen = (
    <>
      {candidates.length > 1 && (
        <Choice
          size="xs"
          aria-label="Model to try"
          options={candidates.map(({ name, model, accuracy }) => [model, `${name}, ${percent(accuracy)}`] as const)}
          value={chosen?.model}
          onChange={setPicked}
        />
      )}
      <Button
        size="xs"
        disabled={!device.connected || !model}
        loading={attempt.isPending}
        onClick={() => attempt.mutate()}
      >
        Listen
      </Button>
    </>
  );
  return (
    <>
      <Panel
        title="Try out"
        note="Make one gesture. Sinew gives one answer, and the hand holds it for a while."
        actions={listen}
      >
        {attempt.error && <Failure error={attempt.error} />}
        <div role="status" className="stack">
          {attempt.isPending && (
            <>
              <p className="verdict">Make a gesture now, and hold it.</p>
              <div className="meter countdown">
                <div style={{ animationDuration: `${ATTEMPT_MS}ms` }} />
              </div>
            </>
          )}
          {attempt.data && (
            <p className="verdict">
              That was <strong>{attempt.data.label}</strong>, with a confidence of {percent(attempt.data.confidence, 0)}
              .
            </p>
          )}
        </div>
        {attempt.data && (
          <Shares
            model={model}
            shares={Object.entries(attempt.data.probabilities)
              .sort(([, a], [, b]) => b - a)
              .slice(0, 3)}
          />
        )}
      </Panel>
      {attempt.data?.plot && <AttemptPlot plot={attempt.data.plot} />}
    </>
  );
}
