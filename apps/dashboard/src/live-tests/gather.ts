import type { v1 } from '@sinew/client';
import type { Feed } from '../live/feed.js';

/** Gathers predictions from the newest on, until they are enough. */
export function gather(
  feed: Feed,
  signal: AbortSignal,
  isEnough: (gathered: readonly v1.Prediction[]) => boolean,
): Promise<v1.Prediction[]> {
  const { start, model, predictions } = feed.state;
  const gathered = predictions.slice(-1);
  return new Promise((resolve, reject) => {
    const look = (): void => {
      const { state } = feed;
      const lastMs = gathered.at(-1)?.endMs ?? -Infinity;
      gathered.push(...state.predictions.filter(({ endMs }) => endMs > lastMs));
      if (signal.aborted) reject(new Error('The test was stopped.'));
      else if (!state.connected || state.start !== start || state.model?.id !== model?.id)
        reject(new Error('The stream broke or its model changed, so the test has stopped.'));
      else if (gathered.length > 0 && isEnough(gathered)) resolve(gathered);
      else return;
      unsubscribe();
      signal.removeEventListener('abort', look);
    };
    const unsubscribe = feed.subscribe(look);
    signal.addEventListener('abort', look);
    look();
  });
}

export const lengthOf = (gathered: readonly v1.Prediction[]): number =>
  gathered[gathered.length - 1].endMs - gathered[0].endMs;

export function shuffled<Item>(items: readonly Item[]): Item[] {
  return items
    .map((item) => ({ item, key: Math.random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
