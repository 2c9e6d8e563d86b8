// Holds every feature and group to the same rules. The expected values are made by tools/expected/main.py.
import { readFileSync } from 'node:fs';
import { check, Random, rowOf } from '@sinew/core';
import { expectClose } from '@sinew/core/testing';
import { joinSignals, sliceSignal, windowsWithin } from '@sinew/signal';
import fc from 'fast-check';
import { FeatureExtractor, features } from './index.js';

const TOLERANCE = { absolute: 1e-5, relative: 2e-5 };
const { counts, grids, cases } = JSON.parse(readFileSync(new URL('fixtures/expected.json', import.meta.url), 'utf8'));
const SIGNAL = counts.map((channel) => Float32Array.from(channel, (count) => count / 256));
const SPECS = [...cases.map(({ spec }) => spec), { type: 'RAW' }];
const titled = (specs) => specs.map((spec) => [JSON.stringify(spec), spec]);

function extractorOf(specs, signal, length, sampleRateHz = 2000) {
  const channels = signal.map((_, c) => ({
    name: `ch${c + 1}`,
    kind: c === 1 ? 'fmg' : 'emg',
    unit: '',
    sampleRateHz,
  }));
  const parsed = specs.map((spec) => features.schema.parse(spec));
  return new FeatureExtractor(parsed, { channels, signal: 'raw', mainsHz: 50 }, length);
}

function tableOf(spec, signal, { sampleRateHz = 2000, ...grid } = gridOf(signal, signal[0].length, 1)) {
  const extractor = extractorOf([spec], signal, grid.length, sampleRateHz);
  return extractor.extract(extractor.expand(signal), grid);
}

const gridOf = (signal, length, step) => windowsWithin(0, signal[0].length, { length, step });
const mapped = (signal, formula) => signal.map((channel) => channel.map(formula));
const series = (length, formula) => Float32Array.from({ length }, (_, i) => formula(i));
const bitsOf = (values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('hex');

function noise(channels, length, seed = 0) {
  const random = new Random('conformance', seed);
  return Array.from({ length: channels }, () => series(length, () => random.normal()));
}

/** Each column less its mean and over its spread, which is all of it that a classifier can use. */
function standardized({ rows, columns, data }) {
  return Array.from({ length: columns }, (_, j) => {
    const column = Array.from({ length: rows }, (__, row) => data[row * columns + j]);
    const mean = column.reduce((a, b) => a + b) / rows;
    const spread = Math.hypot(...column.map((value) => value - mean));
    return column.map((value) => (value - mean) / (spread || 1));
  }).flat();
}

it('has a case for every feature and group', () => {
  expect([...new Set(SPECS.map(({ type }) => type))].sort()).toEqual(features.names.sort());
});

it("has LibEMG's features and groups under their names", () => {
  const names = `MAV ZC SSC WL LS MFL MSR WAMP RMS IAV DASDV VAR M0 M2 M4 SPARSI IRF WLF AR CC LD MAVFD MAVSLP MDF MNF MNP MPK
    SKEW KURT RMSPHASOR PAP WLPHASOR MZP TM SM SAMPEN FUZZYEN DFTR ISD COR MDIFF MLK ACT MOB COMP WENG WV WWL WENT MEAN
    HTD TDAR LS4 LS9 TDPSD TSTD COMB HJORTH ITD MSWT`;
  expect(features.names).toEqual(expect.arrayContaining(names.split(/\s+/)));
});

describe.each(titled(SPECS))('%s', (_, spec) => {
  it('agrees with NumPy, SciPy and PyWavelets, at two rates and lengths', () => {
    grids.forEach((grid, g) => {
      const { start, length, step, count } = grid;
      const samples = Array.from({ length: count }, (__, w) =>
        SIGNAL.flatMap((channel) => [...channel.subarray(start + w * step, start + w * step + length)]),
      );
      const expected = cases.find((own) => own.spec === spec)?.values[g] ?? samples.flat();
      expectClose(tableOf(spec, SIGNAL, grid).data, expected, TOLERANCE);
    });
  });

  it('is finite on flat, clipped, tiny and huge signals, in long windows and the shortest', () => {
    const [own] = noise(1, 80);
    const sized = [1e-42, 1e-30, 1e-20, 1e-12, 1e9].map((size) => own.map((value) => value * size));
    const flat = [0, 0, 1000, -1e-6].map((level) => series(80, () => level));
    const odd = [
      own.map(Math.sign),
      series(80, (i) => (-1) ** i),
      series(80, (i) => i),
      series(80, (i) => Number(i === 41)),
    ];
    for (const signal of [[...sized, ...flat, ...odd], flat.slice(0, 2)]) {
      for (const length of [3, 4, 64])
        expect(tableOf(spec, signal, gridOf(signal, length, 16)).data.every(Number.isFinite)).toBe(true);
    }
  });

  // A threshold that the user gives has a unit, and WLPHASOR is a logarithm already.
  if (!spec.threshold && !(spec.log && spec.type === 'WLPHASOR')) {
    it('tells the same in µV, mV and V', () => {
      const microvolts = mapped(noise(2, 400), (value, i) => value * (5 + i / 10));
      // Powers of two, so that no rounding moves a sample across a threshold.
      const [first, ...others] = [1, 2 ** -10, 2 ** -20].map((unit) =>
        standardized(
          tableOf(
            spec,
            mapped(microvolts, (value) => value * unit),
            gridOf(microvolts, 100, 50),
          ),
        ),
      );
      for (const other of others) expectClose(other, first, { absolute: 1e-3 });
    });
  }
});

it('gives a window the same bits alone, in a batch, among other features, and streamed in chunks of any size', () => {
  const shapes = fc.oneof(
    fc.tuple(fc.integer({ min: 3, max: 90 }), fc.integer({ min: 1, max: 100 })),
    fc
      .tuple(fc.integer({ min: 8, max: 25 }), fc.integer({ min: 2, max: 5 }), fc.integer({ min: 1, max: 3 }))
      .map(([block, blocks, stride]) => [block * blocks, block * stride]),
  );
  const sizes = fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 1 });
  fc.assert(
    fc.property(shapes, fc.integer({ min: 2, max: 7 }), sizes, ([length, step], channels, chunks) => {
      const signal = noise(channels, length + 5 * step, length);
      const grid = gridOf(signal, length, step);
      const streamed = extractorOf(SPECS, signal, length);
      const parts = [];
      for (let at = 0; at < signal[0].length; at += parts.at(-1)[0].length)
        parts.push(streamed.expand(sliceSignal(signal, at, at + chunks[parts.length % chunks.length])));
      const expanded = joinSignals(parts, parts[0].length);
      const batches = SPECS.map((spec) => tableOf(spec, signal, grid));
      for (let w = 0; w < grid.count; w++) {
        const own = sliceSignal(expanded, w * step, w * step + length);
        const { data } = streamed.extract(own, { ...grid, count: 1 });
        let at = 0;
        const differing = SPECS.filter(
          (__, s) => bitsOf(data.subarray(at, (at += batches[s].columns))) !== bitsOf(rowOf(batches[s], w)),
        );
        expect(differing).toEqual([]);
      }
    }),
    { numRuns: 8 },
  );
});

it('gives the same bits where a recording is longer than a batch', () => {
  const signal = noise(5, 20_000);
  const extractor = extractorOf(['TDAR', 'LS9', 'TDPSD', 'COV', 'MNF', 'WENG'], signal, 400);
  const [expanded, grid] = [extractor.expand(signal), gridOf(signal, 400, 100)];
  const table = extractor.extract(expanded, grid);
  for (let w = 0; w < grid.count; w += 9)
    expect(bitsOf(extractor.extract(expanded, { ...grid, start: 100 * w, count: 1 }).data)).toBe(
      bitsOf(rowOf(table, w)),
    );
});

it.each([500, 2000, 4000])('finds a 200 Hz tone at 200 Hz when the rate is %d Hz', (sampleRateHz) => {
  const tone = [series(400, (i) => Math.sin((2 * Math.PI * 200 * i) / sampleRateHz))];
  for (const type of ['MNF', 'MDF', 'PKF'])
    expect(tableOf(type, tone, { ...gridOf(tone, 400, 1), sampleRateHz }).data[0]).toBeCloseTo(200, 2);
});

it('counts nothing on a flat channel', () => {
  const flat = [0, 1000, -0.1].map((level) => series(400, () => level));
  for (const type of ['SSC', 'ZC', 'WL', 'WAMP', 'VAR', 'LS', 'SAMPEN', 'FUZZYEN', 'SKEW', 'MOB', 'WWL'])
    expect({ type, others: [...tableOf(type, flat).data].filter((value) => value !== 0) }).toEqual({
      type,
      others: [],
    });
});

it('does not overflow on 16-bit samples, in a window of a minute', () => {
  const signal = [1000, -32768].map((level) => series(120_000, () => level));
  for (const type of ['RMS', 'MAV', 'LD', 'MPK'])
    expectClose(tableOf(type, signal).data, [1000, 32768], { relative: 1e-5 });
});

const BLIND_TO_OFFSETS =
  `WL SSC LS MFL MAVFD MAVSD DASDV MDIFF WLF VAR SD IQR SKEW KURT HIST HISTPEAK ENTROPY CARD HJORTH SAMPEN
  FUZZYEN HFD WLPHASOR`.split(/\s+/);

it.each(titled([...BLIND_TO_OFFSETS, ...SPECS.filter(({ centred, wavelet }) => centred ?? wavelet)]))(
  '%s keeps its precision under an offset 30,000 times the signal',
  (_, spec) => {
    const raised = mapped(SIGNAL, (value) => value + 30_000);
    for (const grid of grids)
      expectClose(tableOf(spec, raised, grid).data, tableOf(spec, SIGNAL, grid).data, TOLERANCE);
  },
);

it('refuses a misspelt feature or option, and names the nearest', () => {
  expect(() => check(features.schema, 'DASVD', 'features')).toThrow('"DASDV"');
  expect(() => check(features.schema, { type: 'AR', ordre: 2 }, 'features')).toThrow('"order"');
});

it('refuses bands that a window or a rate cannot give', () => {
  expect(() => tableOf({ type: 'WENG', basis: 'db1', levels: 8 }, SIGNAL)).toThrow('Choose fewer levels');
  for (const type of ['DFTR', 'COV']) expect(() => tableOf({ type, wavelet: {} }, SIGNAL)).toThrow('wavelet bands');
  expect(() => extractorOf(['DFTR'], SIGNAL, 20, 100)).toThrow('carries none of its bands');
  expect(() => extractorOf([{ type: 'COV', bands: [[20, 450]] }], SIGNAL, 20, 200)).toThrow('below half the rate');
});

it('gives each kind of channel its own features, and names the columns', () => {
  const extractor = extractorOf(
    [
      { type: 'RMS', kind: 'emg', log: true },
      { type: 'AR', order: 2, kind: 'fmg' },
    ],
    SIGNAL,
  );
  expect(extractor.columns.map(({ name }) => name)).toEqual(['ln RMS ch1', 'ln RMS ch3', 'AR 1 ch2', 'AR 2 ch2']);
  const [rms, ar] = [tableOf('RMS', SIGNAL).data, tableOf({ type: 'AR', order: 2 }, SIGNAL).data];
  expectClose(
    extractor.extract(SIGNAL, gridOf(SIGNAL, 500, 1)).data,
    [Math.log(rms[0]), Math.log(rms[2]), ar[1], ar[4]],
    TOLERANCE,
  );
  expect(() => extractorOf([{ type: 'RMS', kind: 'fgm' }], SIGNAL)).toThrow('no channel is of kind "fgm"');
});
