import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import { type ReactNode, useMemo } from 'react';
import { isKind, useApi } from '../api/queries.js';
import { Loaded } from '../parts/states.js';
import { type Column, CsvButton, TablePanel } from '../parts/table.js';
import { useQueryString } from '../shell/url.js';
import { spansOfWindows } from '../signal/prediction-spans.js';
import { limitsOf } from '../signal/range.js';
import { useView } from '../signal/use-range.js';
import { Viewer } from '../signal/viewer.js';
import { useRunColours } from './classes.js';
import { RecordingChoice } from './recording-choice.js';

const COLUMNS = (['startMs', 'endMs', 'actual', 'predicted', 'confidence'] as const).map(
  (name): Column<v1.TestedWindow> => ({ name, value: (window) => window[name] }),
);

export function Predictions({ run }: { run: v1.Run }): ReactNode {
  const [{ recording: recordingId }] = useQueryString();
  const query = useApi('getRunPredictions', { id: run.id, recordingId }, { fixed: true });
  const signal = useApi('getRecording', query.data && { id: query.data.recordingId }, { fixed: true });
  return (
    <Loaded query={query}>
      {(predictions) =>
        isKind(signal.error, 'not-found') ? (
          <TablePanel
            title="Predictions"
            note="The signal cannot be shown: its share has ended, or it was deleted."
            actions={<RecordingChoice {...predictions} />}
            columns={COLUMNS}
            rows={predictions.windows}
          />
        ) : (
          <Loaded query={signal}>
            {(recording) => <AlongSignal key={recording.id} {...{ run, recording, predictions }} />}
          </Loaded>
        )
      }
    </Loaded>
  );
}

function AlongSignal({
  run,
  recording,
  predictions: { windows, recordings },
}: {
  run: v1.Run;
  recording: v1.Recording;
  predictions: v1.RunPredictions;
}): ReactNode {
  const view = useView(useMemo(() => limitsOf(recording), [recording]));
  const colourOf = useRunColours(
    run,
    useMemo(() => distinct(new Set(windows.flatMap(({ actual, predicted }) => [actual, predicted]))), [windows]),
  );
  const tracks = useMemo(
    () => [
      { name: 'True', spans: spansOfWindows(windows, ({ actual }) => actual, colourOf) },
      { name: 'Predicted', spans: spansOfWindows(windows, ({ predicted }) => predicted, colourOf) },
      {
        name: 'Wrong',
        spans: spansOfWindows(
          windows,
          ({ actual, predicted }) => (actual === predicted ? undefined : 'wrong'),
          () => 'var(--bad)',
        ),
      },
    ],
    [windows, colourOf],
  );
  const controls = (
    <>
      <RecordingChoice recordings={recordings} recordingId={recording.id} />
      <CsvButton name="Predictions" columns={COLUMNS} rows={windows} />
    </>
  );
  return (
    <Viewer
      title="Along the signal"
      {...{ recording, view, tracks, controls }}
      labels={tracks[0].spans}
      shades={tracks[2].spans}
    />
  );
}
