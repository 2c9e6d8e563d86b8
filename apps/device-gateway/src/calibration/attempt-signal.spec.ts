import { mostActiveStretch } from './attempt-signal.js';

const cut = (samples, length, isEnvelope) => [
  ...mostActiveStretch([Float32Array.from(samples)], length, isEnvelope)[0],
];

it('finds the contraction in raw EMG under an offset, and in an envelope', () => {
  expect(cut([500, 500, 500, 509, 491, 509, 505, 505], 3, false)).toEqual([509, 491, 509]);
  expect(cut([1, 1, 2, 7, 7, 7, 3, 1], 3, true)).toEqual([7, 7, 7]);
});

it('keeps an attempt that is no longer than a segment', () => {
  expect(cut([1, 2, 3], 5, true)).toEqual([1, 2, 3]);
});
