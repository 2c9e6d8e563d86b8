import type { ChannelSpectrum } from '@sinew/contracts';
import type { ObjectStore } from '@sinew/platform/storage';
import { joinSignals, nextPowerOfTwo, type Stretch, welch } from '@sinew/signal';
import { blocksOf, type RateGroup } from './rate-group.js';

const [PIECES, SEGMENTS_IN_A_PIECE] = [8, 4];
const [MIN_SAMPLES, MAX_SAMPLES] = [16, 2048];

/** Welch's estimate with a Hann taper, in bins of about 2 Hz, which tell 50 Hz mains from 60 Hz. */
export async function spectraOf(
  store: ObjectStore,
  group: RateGroup,
  { start, end }: Stretch,
): Promise<ChannelSpectrum[]> {
  const { sampleRateHz, places } = group;
  const wanted = Math.min(MAX_SAMPLES, Math.max(256, nextPowerOfTwo(Math.ceil(sampleRateHz / 2))));
  const length = Math.max(MIN_SAMPLES, Math.min(wanted, 2 ** Math.floor(Math.log2(end - start))));
  const totals = places.map(() => ({ sums: new Float64Array(length / 2 + 1), samples: 0 }));

  for (const piece of piecesOf({ start, end }, SEGMENTS_IN_A_PIECE * length)) {
    const signal = joinSignals(await Array.fromAsync(blocksOf(store, group, piece.start, piece.end)), places.length);
    signal.forEach((channel, c) => {
      for (const run of withoutGaps(channel).filter((run) => run.length >= length)) {
        const { density } = welch(run, sampleRateHz, length, { taper: 'hann', centred: true });
        density.forEach((value, k) => (totals[c].sums[k] += value * run.length));
        totals[c].samples += run.length;
      }
    });
  }
  return totals.map(({ sums, samples }) => ({
    binHz: sampleRateHz / length,
    density: samples > 0 ? Array.from(sums, (sum) => Number((sum / samples).toPrecision(4))) : [],
    secondsUsed: samples / sampleRateHz,
  }));
}

function piecesOf({ start, end }: Stretch, size: number): Stretch[] {
  if (end - start <= PIECES * size) return [{ start, end }];
  return Array.from({ length: PIECES }, (_, piece) => {
    const at = start + Math.floor((piece * (end - start - size)) / (PIECES - 1));
    return { start: at, end: at + size };
  });
}

function withoutGaps(channel: Float32Array): Float32Array[] {
  const runs: Float32Array[] = [];
  for (let i = 0, start = 0; i <= channel.length; i++) {
    if (i < channel.length && Number.isFinite(channel[i])) continue;
    if (i > start) runs.push(channel.subarray(start, i));
    start = i + 1;
  }
  return runs;
}
