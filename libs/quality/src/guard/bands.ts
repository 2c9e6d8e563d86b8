import type { Section } from '@sinew/kernels';
import {
  type Acquisition,
  commonRateOf,
  designBandpass,
  designButterworth,
  designNotch,
  toSamples,
} from '@sinew/signal';
import type { ChannelState } from '../treatment.js';

const HOP_MS = 25;
/** Muscle starts here. Motion and most of a heartbeat lie below. */
const MUSCLE_FROM_HZ = 20;
const EDGES_HZ = [0.3, 2, 5, 10, MUSCLE_FROM_HZ, 40, 100, 220];
const [MAX_HARMONICS, NOTCH_WIDTH_HZ] = [7, 2];

/** What the guard can measure and mend at a recording's rate. */
export interface GuardPlan {
  readonly sampleRateHz: number;
  readonly hop: number;
  readonly bands: readonly (readonly Section[])[];
  /** The first of the bands that predictions draw on. */
  readonly firstMuscleBand: number;
  readonly mainsHz?: number;
  readonly mainsBand: number;
  /** The filters that are always on. Training sees them too, so they cost a clean signal next to nothing. */
  readonly remedy: readonly Section[];
  readonly states: readonly ChannelState[];
}

export function planGuard(acquisition: Acquisition): GuardPlan {
  const sampleRateHz = commonRateOf(acquisition, 'guard');
  const isRaw = acquisition.signal === 'raw';
  // The top of the spectrum is where white noise shows first.
  const topHz = 0.38 * sampleRateHz;
  const edges = [...EDGES_HZ.filter((edge) => 1.3 * edge < topHz), topHz];
  const bands = edges.slice(1).map((high, b) => designBandpass(high <= 5 ? 1 : 2, edges[b], high, sampleRateHz));
  const mainsHz = isRaw && (acquisition.mainsHz ?? Infinity) < topHz ? acquisition.mainsHz : undefined;
  const multiples = mainsHz ? Array.from({ length: MAX_HARMONICS + 1 }, (_, k) => (k + 1) * mainsHz) : [];
  const notches = multiples
    .filter((hz) => hz < 0.48 * sampleRateHz)
    .map((hz) => designNotch(hz, hz / NOTCH_WIDTH_HZ, sampleRateHz));
  // At a low rate, what lies under 20 Hz is too much of the signal to give up.
  const isWide = isRaw && sampleRateHz >= 500;
  return {
    sampleRateHz,
    hop: Math.max(2, toSamples(HOP_MS, sampleRateHz)),
    bands: [...bands, designButterworth('high', 4, topHz, sampleRateHz)],
    firstMuscleBand: isWide ? edges.indexOf(MUSCLE_FROM_HZ) : 0,
    mainsHz,
    mainsBand: edges.findLastIndex((edge) => edge <= (mainsHz ?? topHz)),
    remedy: [...(isWide ? designButterworth('high', 4, MUSCLE_FROM_HZ, sampleRateHz) : []), ...notches],
    states: isRaw
      ? ['clean', 'ecg', 'motion', ...(mainsHz ? (['mains'] as const) : []), 'white', 'saturated', 'dead']
      : ['clean', 'saturated', 'dead'],
  };
}
