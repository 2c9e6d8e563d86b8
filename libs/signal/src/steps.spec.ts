// The expected values are made by tools/expected/main.py.
import { readFileSync } from 'node:fs';
import { Random } from '@sinew/core';
import { expectClose } from '@sinew/core/testing';
import { ArrayPool, WindowBatch } from '@sinew/kernels';
import fc from 'fast-check';
import { posteriorMedian } from './filters/denoise.js';
import { findGaps } from './gaps.js';
import {
  chainFilters,
  decompose,
  decomposeWindows,
  filters,
  joinSignals,
  sliceSignal,
  waveletSchema,
  welch,
  welchOfWindows,
} from './index.js';
import { recompose } from './spectral/wavelets.js';

const { counts, steps, spectra, wavelets } = JSON.parse(
  readFileSync(new URL('fixtures/expected.json', import.meta.url), 'utf8'),
);
const SAMPLES = Float32Array.from(counts[0], (count) => count / 256);
const TOLERANCE = { absolute: 5e-6, relative: 2e-6 };

function chainOf(specs, rates) {
  const channels = rates.map((sampleRateHz, c) => ({
    name: `ch${c}`,
    kind: c ? 'fmg' : 'emg',
    unit: '',
    sampleRateHz,
  }));
  return chainFilters(
    specs.map((spec) => filters.schema.parse(spec)),
    { channels, signal: 'raw', mainsHz: 50 },
  );
}

function noise(length, seed) {
  const random = new Random('steps', seed);
  return Float32Array.from({ length }, () => random.normal());
}

const batchOf = (samples) => new WindowBatch([samples], { start: 0, length: samples.length, step: 1, count: 1 });

it('has a case for every step', () => {
  expect([...new Set(steps.map(({ specs }) => specs[0].type))].sort()).toEqual(filters.names.sort());
});

describe.each(steps.map((step) => [JSON.stringify(step.specs), step]))('%s', (_, { specs, samples }) => {
  const [first] = specs;

  it('agrees with SciPy and PyWavelets', () => {
    const [output] = chainOf(specs, [1000]).process([SAMPLES]);
    // The resampler holds back what depends on ten samples to come, at the slower rate.
    const held = first.type === 'resample' ? Math.ceil(10 * Math.max(1, first.sampleRateHz / 1000)) : 0;
    expect(output).toHaveLength(samples.length - held);
    // The denoiser interpolates in a table.
    expectClose(output, samples.slice(0, output.length), first.type === 'denoise' ? { absolute: 1e-3 } : TOLERANCE);
  });

  it('leaves its input alone, and takes flat, short and empty signals', () => {
    for (const length of [0, 1, 2, 200]) {
      const flat = [0, 512.3].map((level) => new Float32Array(length).fill(level));
      const given = flat.map((channel) => channel.slice());
      const output = chainOf(specs, [1000, 1000]).process(given);
      expect(given).toEqual(flat);
      expect(output.every((channel) => channel.every(Number.isFinite))).toBe(true);
      expect(output.map((channel) => channel.every((value) => value === channel[0]))).toEqual([true, true]);
    }
  });

  if (filters.get(first.type).looksAhead?.(first)) return;
  it('gives the same bits however the signal is cut, and whatever the other channels', () => {
    const sizes = fc.array(fc.integer({ min: 0, max: 150 }), { maxLength: 8 });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 13 }), sizes, (channels, chunks) => {
        const signal = Array.from({ length: channels }, (__, c) => SAMPLES.map((value) => (c + 1) * value));
        const [operator, pool] = [chainOf(specs, Array(channels).fill(1000)), new ArrayPool()];
        let at = 0;
        const parts = [...chunks, SAMPLES.length].map((size) => {
          pool.clear();
          return operator.process(sliceSignal(signal, at, (at += size)), pool).map((channel) => channel.slice());
        });
        const alone = signal.map((channel) => chainOf(specs, [1000]).process([channel])[0]);
        joinSignals(parts, channels).forEach((channel, c) =>
          expect(Buffer.from(channel.buffer).equals(Buffer.from(alone[c].buffer))).toBe(true),
        );
      }),
      { numRuns: 10 },
    );
  });
});

it('keeps a step to one kind of channel', () => {
  const specs = [
    { type: 'highpass', cutoffHz: 20, kind: 'emg' },
    { type: 'lowpass', cutoffHz: 100 },
  ];
  const [emg, fmg] = chainOf(specs, [1000, 1000]).process([SAMPLES, SAMPLES]);
  expect(fmg).toEqual(chainOf(specs.slice(1), [1000]).process([SAMPLES])[0]);
  expect(emg).toEqual(chainOf(specs, [1000]).process([SAMPLES])[0]);
  expect(emg).not.toEqual(fmg);
});

it('brings channels of different rates into step', () => {
  const rates = [2000, 148.148148];
  const tone = (rate, length) => Float32Array.from({ length }, (_, i) => Math.sin((2 * Math.PI * 5 * i) / rate));
  const output = chainOf([{ type: 'resample', sampleRateHz: 500 }], rates).process(
    rates.map((rate) => tone(rate, Math.round(rate))),
  );
  for (const channel of output)
    expectClose(channel.subarray(40), tone(500, output[0].length).subarray(40), { absolute: 2e-3 });
  expect(output[0].length).toBeGreaterThan(460);
});

it('refuses what the rate cannot carry', () => {
  expect(() => chainOf([{ type: 'lowpass', cutoffHz: 500 }], [1000])).toThrow('500 Hz is not below half');
  expect(() => chainOf([{ type: 'bandpass', lowHz: 90, highHz: 80 }], [1000])).toThrow('90 Hz is not below highHz');
  expect(() => chainOf(['notch'], [1000, 500])).toThrow('needs channels of one rate');
});

it('finds a gap wherever it is', () => {
  for (let length = 1; length < 10; length++) {
    for (let start = 0; start < length; start++)
      expect(findGaps(new Float32Array(length).fill(NaN, start, start + 1))).toEqual([{ start, end: start + 1 }]);
  }
});

it.each([
  [1, 0.3, 0],
  [2.5, 0.3, 0.761],
  [4, 0.05, 3.373],
  [8, 0.5, 7.751],
])('shrinks %d at weight %d to %d', (size, weight, median) =>
  expect(posteriorMedian(size, weight)).toBeCloseTo(median, 3),
);

describe('spectra', () => {
  it.each(spectra)(
    'agree with SciPy on $samples samples in segments of $length',
    ({ samples, length, density, ...options }) => {
      const own = SAMPLES.subarray(0, samples);
      expectClose(welch(own, 1000, length, options).density, density, { absolute: 1e-20 });
      expectClose(welchOfWindows(batchOf(own), 1000, length, options)[0], density, { absolute: 1e-9, relative: 1e-4 });
    },
  );

  it("keep Parseval's sum at any length, one at a time and in a batch", () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 1200 }), (length) => {
        const samples = noise(length, length);
        const { density, binHz } = welch(samples, 1000, length);
        const power = samples.reduce((sum, value) => sum + value * value, 0) / length;
        expectClose([binHz * density.reduce((a, b) => a + b)], [power]);
        expectClose(welchOfWindows(batchOf(samples), 1000, length)[0], density, { absolute: 2e-8, relative: 1e-5 });
      }),
      { numRuns: 40, examples: [[2], [400], [1031], [1018]] },
    );
  });
});

describe('wavelets', () => {
  it.each(wavelets)('agree with PyWavelets: $name on $samples samples', ({ name, samples, levels, bands }) => {
    const own = SAMPLES.subarray(0, samples);
    const batched = decomposeWindows(batchOf(own), name, levels);
    decompose(own, name, levels).forEach((band, b) => {
      expectClose(band, bands[b], { absolute: 1e-9 });
      expectClose(batched[b].channels[0], bands[b], TOLERANCE);
    });
  });

  it('give back the signal', () => {
    const names = fc.constantFrom(...waveletSchema.options);
    fc.assert(
      fc.property(names, fc.integer({ min: 1, max: 100 }), fc.integer({ min: 1, max: 6 }), (name, length, levels) => {
        const samples = noise(length, length);
        expectClose(recompose(decompose(samples, name, levels), name, length), samples, { absolute: 1e-9 });
      }),
    );
  });
});
