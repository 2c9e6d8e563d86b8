import { areFinite } from './finite.js';

it.each([NaN, Infinity, -Infinity])('finds %d wherever it is', (value) => {
  for (const length of [1, 2, 7, 8, 9, 4096, 4097, 9000]) {
    const clean = new Float32Array(length).fill(-3e38);
    for (const at of [0, length >> 1, length - 1]) {
      expect(areFinite([clean, clean.with(at, value)])).toBe(false);
      expect(areFinite([clean.subarray(0, at), clean])).toBe(true);
    }
  }
});
