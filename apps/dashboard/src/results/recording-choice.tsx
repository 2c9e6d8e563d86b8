import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { Choice } from '../parts/choice.js';
import { changeQuery } from '../shell/url.js';

/** Chooses one of the recordings that a run tested, in the URL. */
export function RecordingChoice({
  recordings,
  recordingId,
}: Pick<v1.RunPredictions, 'recordings' | 'recordingId'>): ReactNode {
  const isSpanning = recordings.some(({ dataset }) => dataset !== recordings[0].dataset);
  return (
    <Choice
      size="xs"
      maw={isSpanning ? 320 : 240}
      aria-label="Recording"
      options={recordings.map(({ id, path, dataset }) => [id, isSpanning && dataset ? `${dataset}: ${path}` : path])}
      value={recordingId}
      onChange={(recording) => changeQuery({ recording, from: undefined, to: undefined })}
    />
  );
}
