import fc from 'fast-check';
import { searchGrid } from '../scoring/grid-search.js';
import { segmenters } from '../registry.js';
import { bursts, detect } from '../testing/bursts.js';
import { clusterPositions, pairEdges } from './merge.js';
import { descendingThreshold, normalized, singleThreshold, spacedPeaks } from './peaks.js';
import { netChange, windowMaximum } from './scan.js';

const peaky = normalized(Float32Array.of(0, 1, -10, 1, 7, 0, 0, 1, -6, 1, 0, 0, 0, 3, 0, 1));
const burst = normalized(Float32Array.of(0, 0, 0, 6, -10, 8, -2, 9, -7, 1, 0, 0, 0, 0));
const shape = { span: 2, step: 1, shortest: 6, longest: 12 };

it('MTD1 lowers its threshold until there are enough peaks, but not past the floor', () => {
  expect(descendingThreshold(peaky, 4, { decay: 0.5, floor: 0.1, wanted: 0.18 * 16 })).toEqual([2, 8, 13]);
  expect(descendingThreshold(peaky, 4, { decay: 0.5, floor: 0.3, wanted: 0.18 * 16 })).toEqual([2, 8]);
  expect(descendingThreshold(peaky, 4, { decay: 0.2, floor: 0.3, wanted: 1 })).toEqual([]);
});

it('MTD2 takes its threshold from the mean or from the peak', () => {
  expect(singleThreshold(peaky, 4, { peakToMean: 4, meanMultiple: 1.5, peakDivisor: 2 })).toEqual([2, 8, 13]);
  expect(singleThreshold(peaky, 4, { peakToMean: 6, meanMultiple: 1.5, peakDivisor: 2 })).toEqual([2, 8]);
});

it('MTD3 ignores a fall that comes too soon', () => {
  expect(netChange(burst, shape, 0.5, -0.5)).toEqual({ starts: [1], ends: [9] });
});

it('MTD4 closes on a quiet window, and starts again when a segment grows too long', () => {
  expect(windowMaximum(burst, shape, 0.5)).toEqual({ starts: [1], ends: [11] });
  expect(windowMaximum(burst, { ...shape, shortest: 4, longest: 7 }, 0.5)).toEqual({ starts: [8], ends: [13] });
});

it('MTD4 loses the first 1.35 s of an ideal 5 s burst, and all of a 5.1 s one', () => {
  const ideal = (to) => {
    const recording = bursts(20, [], { rateHz: 2000, channels: 1, rms: 0 });
    recording.samples[0].fill(1, 10_000, to);
    return detect('mtd4', recording);
  };
  expect(ideal(20_000)).toEqual([{ start: 12_700, end: 25_001 }]);
  expect(ideal(20_200)).toEqual([]);
});

it('merges channels by the mean of core positions alone', () => {
  expect(clusterPositions([10000, 10400, 11000, 12900, 30000, 30100], 2000, 3)).toEqual([10467]);
});

it('keeps a start only where an end follows it at a fitting distance', () => {
  const edges = { starts: [1000, 20000, 24000], ends: [11000, 30000] };
  expect(pairEdges(edges, { shortest: 7500, longest: 12500 })).toEqual([{ start: 1000, end: 11001 }]);
});

it('picks the peaks that a visit from tallest to shortest would', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(9), { maxLength: 80, size: 'max' }), fc.integer({ min: 1, max: 9 }), (y, spacing) => {
      const candidates = [...y.keys()].filter((i) => y[i] > y[i - 1] && y.slice(i).find((v) => v !== y[i]) < y[i]);
      const accepted = [];
      for (const i of candidates.sort((a, b) => y[b] - y[a] || a - b)) {
        if (accepted.every((other) => Math.abs(other - i) > spacing)) accepted.push(i);
      }
      expect(spacedPeaks(Float64Array.from(y), spacing)).toEqual(accepted.sort((a, b) => a - b));
    }),
  );
});

it('searches the grid for a setting that finds as many segments as were cued', () => {
  const recording = bursts(
    30,
    [
      [3, 4],
      [13, 14],
      [23, 24],
    ],
    { rateHz: 100, snrDb: 40 },
  );
  for (const channel of recording.samples) for (let i = 1300; i < 1400; i++) channel[i] *= 0.25;
  expect(detect('mtd2', recording)).toHaveLength(2);
  const method = segmenters.schema.parse('mtd2');
  expect(detect('mtd2', recording, searchGrid(method, [recording]))).toHaveLength(3);
  expect(() => searchGrid({ from: 'auto' }, [recording])).toThrow('has no grid');
});
