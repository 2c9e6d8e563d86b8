import fc from 'fast-check';
import { distanceBetween, inverseOf, moverOf, placementsOf } from './ring.js';

const RING = [0, 1, 2, 3];
const single = (feature) => RING.map((c) => ({ name: '', feature, channels: [c] }));
const pairs = RING.flatMap((i) => RING.slice(i).map((j) => ({ name: '', feature: 'COV', channels: [i, j] })));
const move = (columns, turn, flipped, row) => [
  ...moverOf(columns, RING, { turn, flipped })({ rows: 1, columns: row.length, data: Float32Array.from(row) }).data,
];

it('rolls, blends and reverses the channels of each feature by itself', () => {
  const [columns, row] = [
    [...single('MAV'), ...single('MAV')],
    [1, 2, 3, 4, 10, 20, 30, 40],
  ];
  expect(move(columns, 1, false, row)).toEqual([4, 1, 2, 3, 40, 10, 20, 30]);
  expect(move(columns, -0.5, false, row)).toEqual([1.5, 2.5, 3.5, 2.5, 15, 25, 35, 25]);
  expect(move(columns, 1, true, row)).toEqual([1, 4, 3, 2, 10, 40, 30, 20]);
});

it("gives the covariance of the moved channels, and leaves other channels' columns alone", () => {
  const values = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(values, fc.integer({ min: -2, max: 2 }), fc.boolean(), (x, turn, flipped) => {
      const rowOf = (y) => [...pairs.map(({ channels: [i, j] }) => y[i] * y[j] + 0), 7];
      const moved = RING.map((c) => (flipped ? x.toReversed() : x).at((c - turn) % 4));
      const columns = [...pairs, { name: '', feature: 'MAV', channels: [4] }];
      expect(move(columns, turn, flipped, rowOf(x)).map((value) => value + 0)).toEqual(rowOf(moved));
    }),
  );
});

it('tries every electrode once, and measures the short way round', () => {
  expect(placementsOf(3, false).map(({ turn }) => turn)).toEqual([-1, 0, 1]);
  expect(distanceBetween({ turn: -3.5, flipped: false }, { turn: 4, flipped: false }, 8)).toBe(0.5);
  expect(distanceBetween({ turn: 0, flipped: true }, { turn: 0, flipped: false }, 8)).toBe(Infinity);
});

it('undoes every placement by its inverse', () => {
  for (const placement of placementsOf(4, true)) {
    const back = inverseOf(placement);
    const moved = move(single('MAV'), placement.turn, placement.flipped, [1, 2, 3, 4]);
    expect(move(single('MAV'), back.turn, back.flipped, moved)).toEqual([1, 2, 3, 4]);
  }
});
