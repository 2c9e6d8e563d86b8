import { keys, readSignal, type StoredRecording, type Task } from '@sinew/platform/storage';
import { fastestRateOf } from '@sinew/signal';
import { Screener, type Screening } from '@sinew/signal/screening';

/** About one stored chunk. */
const BLOCK_VALUES = 1 << 20;

type Order = Pick<StoredRecording, 'storageKey' | 'acquisition' | 'labels' | 'channelNotes'> & {
  readonly sampleCount: number;
};

/** Screens recordings that were stored without a screening, from their stored signals. */
export const screenRecordings: Task<Order[], Screening[]> = {
  module: import.meta.url,
  name: 'screenRecordings',
  async run(recordings, store) {
    const screenings: Screening[] = [];
    for (const recording of recordings) {
      const { acquisition, labels, channelNotes, sampleCount } = recording;
      const screener = new Screener(acquisition);
      const rates = acquisition.channels.map(({ sampleRateHz }) => sampleRateHz);
      const seconds = BLOCK_VALUES / rates.reduce((sum, rate) => sum + rate);
      const taken = rates.map(() => 0);
      for (let start = 0; start < sampleCount / fastestRateOf(acquisition); start += seconds) {
        // A stretch is rounded outwards, so it may begin with the sample that ended the last.
        const block = await readSignal(store, keys.signal(recording), start, start + seconds);
        const fresh = block.map((samples, c) => samples.subarray(Math.max(0, taken[c] - Math.floor(start * rates[c]))));
        fresh.forEach(({ length }, c) => (taken[c] += length));
        screener.add(fresh);
      }
      screenings.push(screener.finish(labels, channelNotes));
    }
    return screenings;
  },
};
