import { InputError } from '@sinew/core';
import { QualityMeter, type SpectralQuality } from '@sinew/signal';
import { z } from 'zod';
import { defineFeature, type Feature, simple } from '../feature.js';
import type { Windows } from '../windows.js';
import { TOSIN } from './citations.js';

const SPECTRAL = ['smr', 'dp', 'snRatio', 'def'] as const;
const WORD_BITS = 3;

/** A meter's tones are slow to make, and a stream's windows are all alike. */
let lastMeter = new QualityMeter(0, 0, 0);

function meterOf({ length, sampleRateHz }: Windows, mainsHz: number = lastMeter.mainsHz): QualityMeter {
  const isSame =
    lastMeter.length === length && lastMeter.sampleRateHz === sampleRateHz && lastMeter.mainsHz === mainsHz;
  return isSame ? lastMeter : (lastMeter = new QualityMeter(length, sampleRateHz, mainsHz));
}

/** A window with no power, or too few bins for the measure, has none. */
const orZero = (decibels: number): number => (Number.isFinite(decibels) ? decibels : 0);

function spectral(name: keyof SpectralQuality): (windows: Windows) => Float32Array {
  const measure = (windows: Windows): Float32Array =>
    windows.each((x) => {
      const measures = meterOf(windows).spectral(x);
      return SPECTRAL.map((each) => orZero(measures[each]));
    }, SPECTRAL.length);
  return (windows) =>
    windows.runOf(
      windows.once('quality', () => measure(windows)),
      SPECTRAL.indexOf(name),
    );
}

const spr: Feature = defineFeature({
  name: 'SPR',
  summary: 'Signal to power line ratio, in dB.',
  formula: 'The power left by the best sine within 0.5 Hz of the mains, over the power of that sine',
  citation: TOSIN,
  options: z.object({ mainsHz: z.number().positive().optional().describe("By default the data set's") }),
  parts(options, layout) {
    if (options.mainsHz ?? layout.mainsHz) return [''];
    throw new InputError('SPR', 'no mains frequency is known. Give mainsHz, here or in dataset.yaml.');
  },
  compute: (windows, options, layout) =>
    windows.each((x) => orZero(meterOf(windows, options.mainsHz ?? layout?.mainsHz).spr(x))),
});

export const quality: readonly Feature[] = [
  simple(
    'SMR',
    'Signal to motion artefact ratio, in dB.',
    'ΣP over the sum, up to 20 Hz, of what P has above the line from 0 to the peak of D (see DP). At most 60',
    TOSIN,
    spectral('smr'),
  ),
  simple(
    'DP',
    'Drop in power density, in dB.',
    'max D / min D, where D is the running mean of 13 bins of the Hann periodogram from 35 Hz up',
    TOSIN,
    spectral('dp'),
  ),
  simple(
    'SNRATIO',
    'Signal to high-frequency noise ratio, in dB.',
    'ΣP over 5 times the sum of P in the top fifth of the band',
    TOSIN,
    spectral('snRatio'),
  ),
  simple('DEF', 'Spectral deformation, in dB.', '√(ΣPf² / ΣP) / (ΣPf / ΣP)', TOSIN, spectral('def')),
  spr,
  simple(
    'SER',
    'Signal to ECG ratio, in dB.',
    'The power of x − e over that of e, where e is the moving average of x over 20 ms',
    TOSIN,
    (windows) => windows.each((x) => orZero(meterOf(windows).ser(x))),
  ),
];

export const symbolicEntropy: Feature = simple(
  'SYMEN',
  'Symbolic entropy.',
  '−Σp log₂ p over the 8 words that runs of 3 steps make, each step being 1 where Δx ≥ 0. Words do not overlap',
  TOSIN,
  (windows) =>
    windows.each((x) => {
      const counts = new Float64Array(1 << WORD_BITS);
      const words = Math.floor((x.length - 1) / WORD_BITS);
      for (let first = 0; first < words * WORD_BITS; first += WORD_BITS) {
        let word = 0;
        for (let i = first; i < first + WORD_BITS; i++) word = 2 * word + Number(x[i + 1] >= x[i]);
        counts[word]++;
      }
      return counts.reduce((sum, count) => (count > 0 ? sum + (count / words) * Math.log2(words / count) : sum), 0);
    }),
);
