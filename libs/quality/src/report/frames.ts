import { median, sum } from '@sinew/core/statistics';
import { nextPowerOfTwo, periodogram, type Spectrum } from '@sinew/signal';

export const FRAME_SECONDS = 1;
const [SLOW_BELOW_HZ, MUSCLE_FROM_HZ, MUSCLE_PEAK_TO_HZ] = [10, 20, 150];
/** A Hann taper over a second spreads a tone this far either side, and its floor is read this much further out. */
const [TONE_REACH_HZ, FLOOR_REACH_HZ] = [2.5, 12];
const TOP_BAND = [0.36, 0.46] as const;

export interface Tone {
  readonly frequencyHz: number;
  readonly power: number;
  /** Its power over that of the spectrum under it. */
  readonly prominence: number;
}

/** About a second of one channel. */
export interface Frame {
  readonly start: number;
  readonly end: number;
  readonly isConstant: boolean;
  /** The share of its samples that stay at the channel's highest value or, in raw EMG, its lowest. */
  readonly stuck: number;
}

/** A frame of raw EMG, with the powers that the checks read. */
export interface SpectralFrame extends Frame {
  readonly slow: number;
  /** From 20 Hz up, without mains and its harmonics. */
  readonly muscle: number;
  /** The density where muscle is strongest, and near the top of the spectrum, where it is weakest. */
  readonly peakDensity: number;
  readonly topDensity: number;
  readonly tones: readonly Tone[];
}

/** Equal parts of a channel. Those with a gap are left out. */
export function framesOf(samples: Float32Array, sampleRateHz: number, hasFloor: boolean): Frame[] {
  const count = Math.max(1, Math.floor(samples.length / (FRAME_SECONDS * sampleRateHz)));
  const limits = limitsOf(samples, hasFloor);
  const frames: Frame[] = [];
  for (let at = 0; at < count; at++) {
    const [start, end] = [at, at + 1].map((edge) => Math.round((edge * samples.length) / count));
    let [sum, changes, stuck] = [samples[start], 0, 0];
    for (let i = start + 1; i < end; i++) {
      sum += samples[i];
      if (samples[i] !== samples[i - 1]) changes++;
      else if (limits.includes(samples[i])) stuck++;
    }
    if (end - start > 1 && Number.isFinite(sum))
      frames.push({ start, end, isConstant: changes === 0, stuck: stuck / (end - start) });
  }
  return frames;
}

/** A quiet signal of a few levels stays at its extremes by chance, so it is given none. */
function limitsOf(samples: Float32Array, hasFloor: boolean): number[] {
  let [low, high, finest] = [Infinity, -Infinity, Infinity];
  for (let i = 1; i < samples.length; i++) {
    const step = Math.abs(samples[i] - samples[i - 1]);
    if (samples[i] < low) low = samples[i];
    if (samples[i] > high) high = samples[i];
    if (step > 0 && step < finest) finest = step;
  }
  if (high - low < 32 * finest) return [];
  return hasFloor ? [high] : [low, high];
}

export function withSpectrum(
  frame: Frame,
  samples: Float32Array,
  sampleRateHz: number,
  mainsHz: readonly number[],
): SpectralFrame {
  // Every frame but a lone short one is cut to the same length, so that they share one taper.
  const own = samples.subarray(
    frame.start,
    Math.min(frame.end, frame.start + Math.floor(FRAME_SECONDS * sampleRateHz)),
  );
  const spectrum = periodogram(own, sampleRateHz, { taper: 'hann', centred: true, size: nextPowerOfTwo(own.length) });
  const { binHz } = spectrum;
  const isOffMains = (hz: number): boolean =>
    mainsHz.every((mains) => Math.abs(hz - mains * Math.max(1, Math.round(hz / mains))) > TONE_REACH_HZ);
  const muscle = binsOf(spectrum, MUSCLE_FROM_HZ, sampleRateHz / 2, isOffMains);
  return {
    ...frame,
    slow: sum(binsOf(spectrum, 0, SLOW_BELOW_HZ)) * binHz,
    muscle: (sum(muscle) / muscle.length) * (sampleRateHz / 2 - MUSCLE_FROM_HZ),
    peakDensity: usualDensity(binsOf(spectrum, 2 * MUSCLE_FROM_HZ, MUSCLE_PEAK_TO_HZ, isOffMains)),
    topDensity: usualDensity(binsOf(spectrum, TOP_BAND[0] * sampleRateHz, TOP_BAND[1] * sampleRateHz, isOffMains)),
    tones: mainsHz.map((frequencyHz) => toneAt(spectrum, frequencyHz)),
  };
}

function toneAt(spectrum: Spectrum, frequencyHz: number): Tone {
  const line = binsOf(spectrum, frequencyHz - TONE_REACH_HZ, frequencyHz + TONE_REACH_HZ);
  const beside = binsOf(
    spectrum,
    frequencyHz - FLOOR_REACH_HZ,
    frequencyHz + FLOOR_REACH_HZ,
    (hz) => Math.abs(hz - frequencyHz) > TONE_REACH_HZ,
  );
  const floor = (sum(beside) / beside.length) * line.length;
  return { frequencyHz, power: Math.max(0, sum(line) - floor) * spectrum.binHz, prominence: sum(line) / floor };
}

function binsOf({ binHz, density }: Spectrum, fromHz: number, toHz: number, keeps?: (hz: number) => boolean): number[] {
  const bins: number[] = [];
  for (let k = Math.max(1, Math.ceil(fromHz / binHz)); k * binHz <= toHz && k < density.length; k++) {
    if (keeps?.(k * binHz) ?? true) bins.push(density[k]);
  }
  return bins;
}

/** The median of a periodogram's bins is ln 2 of their mean, and no stray line moves it. */
const usualDensity = (bins: readonly number[]): number => median(bins) / Math.LN2;
