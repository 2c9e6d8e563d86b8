import { quantile } from '@sinew/core/statistics';
import { SectionFilter } from '@sinew/kernels';
import { commonRateOf, designButterworth, joinSignals, type Signal, toSamples } from '@sinew/signal';
import { centred, powerOf } from './samples.js';
import type { CleanSignal } from './treatment.js';

const [QUIET_MS, QUIET_SHARE] = [200, 0.05];
const [MUSCLE_FROM_HZ, WIDE_RATE_HZ] = [20, 500];

/** Each channel's clean power, which an SNR is stated over. */
export type ReferencePowers = Readonly<Record<'rest' | 'activity', readonly number[]>>;

/** The pieces end to end, each about its own mean, so that offsets make no steps. */
export function spliced(pieces: readonly Signal[], channels: number): Signal {
  return joinSignals(
    pieces.map((piece) => piece.map(centred)),
    channels,
  );
}

/** Drift is no part of them. Where nothing is labelled rest, the quietest twentieth of the signal stands in. */
export function referencePowersOf({ acquisition, rest, movement }: CleanSignal): ReferencePowers {
  const sampleRateHz = commonRateOf(acquisition, 'contaminate');
  const isWide = acquisition.signal === 'raw' && sampleRateHz >= WIDE_RATE_HZ;
  const muscleOf = (pieces: readonly Signal[]): Signal => {
    const signal = spliced(pieces, acquisition.channels.length);
    return isWide
      ? new SectionFilter(designButterworth('high', 4, MUSCLE_FROM_HZ, sampleRateHz)).process(signal)
      : signal;
  };
  const [active, length] = [muscleOf(movement), toSamples(QUIET_MS, sampleRateHz)];
  return {
    rest: rest.length > 0 ? muscleOf(rest).map(powerOf) : active.map((channel) => quietPowerOf(channel, length)),
    activity: active.map(powerOf),
  };
}

function quietPowerOf(channel: Float32Array, length: number): number {
  const stretches = Math.max(1, Math.floor(channel.length / length));
  const powers = Float64Array.from({ length: stretches }, (_, at) =>
    powerOf(channel.subarray(at * length, (at + 1) * length)),
  );
  return quantile(powers, QUIET_SHARE);
}
