import type { StreamResponse } from '@sinew/contracts';
import { Queue } from '@sinew/platform/grpc-client';

const MAX_UNREAD = 32;
const MAX_NOTICES = 16;

export function responseOf(parts: Partial<StreamResponse>): StreamResponse {
  const { model, sequence, predictions = [], command, notices = [], quality = [], cue, opened = false } = parts;
  return { model, sequence, predictions, command, notices, quality, cue, opened };
}

/** A live device's unread responses. When they pile up they become one, which has the newest of everything. */
export class Outbox extends Queue<StreamResponse> {
  override push(response: StreamResponse): void {
    super.push(this.length < MAX_UNREAD ? response : newestOf([...this.clear(), response]));
  }
}

function newestOf(responses: readonly StreamResponse[]): StreamResponse {
  const newest = <Key extends keyof StreamResponse>(key: Key): StreamResponse[Key] | undefined =>
    responses.findLast((response) => response[key] !== undefined)?.[key];
  const predictions = responses.flatMap((response) => response.predictions);
  const notices = responses.flatMap((response) => response.notices);
  const before = Number(notices.find(({ kind }) => kind === 'skipped')?.details?.predictions ?? 0);
  const skipped = before + Math.max(0, predictions.length - 1);
  const text = `The device reads too slowly, so ${skipped} predictions were skipped for the newest.`;
  return responseOf({
    model: newest('model'),
    sequence: newest('sequence'),
    command: newest('command'),
    cue: newest('cue'),
    opened: responses.some(({ opened }) => opened),
    quality: responses.findLast(({ quality }) => quality.length > 0)?.quality,
    predictions: predictions.slice(-1),
    notices: [
      ...notices.filter(({ kind }) => kind !== 'skipped').slice(-MAX_NOTICES),
      { kind: 'skipped', text, details: { predictions: skipped } },
    ],
  });
}
