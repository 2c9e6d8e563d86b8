import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { Choice } from '../parts/choice.js';
import { changeQuery } from '../shell/url.js';

/** Chooses one of the recordings that a run tested, in the URL. */
export function RecordingChoice({
  recordings,
  recordingId,
}: Pick<v1.RunPredictions, 'recordings' | 'recordingId'>): ReactNode {
  return (
    <Choice
      size="xs"
      maw={240}
      aria-label="Recording"
      options={recordings.map(({ id, path }) => [id, path])}
      value={recordingId}
      onChange={(recording) => changeQuery({ recording, from: undefined, to: undefined })}
    />
  );
}
