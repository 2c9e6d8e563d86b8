import { Random } from '@sinew/core';
import { fastestRateOf, type Recording, type Stretch } from '@sinew/signal';

/** A muscle goes on for about this long after a cue has ended. */
const LAG_SECONDS = 0.6;
/** What is left of a weak movement, and of a fading one at its end. */
const [WEAK, FADED] = [1 / 3, 1 / 6];
/** A slow relaxation falls by a factor of e in this time. */
const RELAXATION_SECONDS = 0.8;

const FAULTS = ['none', 'weak', 'fading', 'slow relaxation'] as const;

/**
 * A copy in which a quarter of the movements have a third of their amplitude, a quarter fade as they are held, and a quarter
 * relax slowly. The recording's own rest makes up for the noise that is scaled away, so the floor stays where it was.
 */
export function hardCopyOf(recording: Recording, seed: number): Recording {
  const { acquisition, labels, restLabel, samples } = recording;
  const random = new Random(seed, recording.path);
  const rateHz = fastestRateOf(acquisition);
  const isRaw = acquisition.signal === 'raw';
  const cues = labels.filter(({ label }) => label !== restLabel);
  const copy = samples.map((channel) => channel.slice());
  cues.forEach(({ start, end }, i) => {
    const fault = FAULTS[random.below(FAULTS.length)];
    const next = cues.at(i + 1)?.start ?? samples[0].length;
    const rest = { start: Math.round(end + 0.55 * (next - end)), end: Math.round(end + 0.9 * (next - end)) };
    if (fault === 'none' || rest.end <= rest.start) return;
    const stop = Math.min(rest.start, end + Math.round(LAG_SECONDS * rateHz));
    const hold = { start: Math.round(start + 0.4 * (end - start)), end: Math.round(start + 0.8 * (end - start)) };
    samples.forEach((channel, c) => {
      const offset = isRaw
        ? channel.subarray(rest.start, rest.end).reduce((a, b) => a + b) / (rest.end - rest.start)
        : 0;
      const looped = (from: Stretch, at: number): number =>
        channel[from.start + (at % (from.end - from.start))] - offset;
      // Independent noises add in power, and envelopes in amplitude.
      const mix = (gain: number, active: number, quiet: number): number =>
        offset + gain * active + (isRaw ? Math.sqrt(1 - gain ** 2) : 1 - gain) * quiet;
      if (fault === 'slow relaxation') {
        for (let at = end; at < next; at++) {
          const gain = Math.exp((end - at) / (RELAXATION_SECONDS * rateHz));
          copy[c][at] = mix(gain, looped(hold, at), channel[at] - offset);
        }
        return;
      }
      for (let at = start; at < stop; at++) {
        const gain = fault === 'weak' ? WEAK : FADED ** Math.min(1, (at - start) / (end - start));
        copy[c][at] = mix(gain, channel[at] - offset, looped(rest, at));
      }
    });
  });
  return { ...recording, samples: copy };
}
