import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SHARED = process.env.SHARED_DIR ?? fileURLToPath(new URL('../../../../../shared', import.meta.url));
const hasRealData = existsSync(join(SHARED, 'data'));

/** A path in the folder of real recordings, which lies beside the checkout and is no part of it. */
export const sharedPath = (...parts: string[]) => join(SHARED, ...parts);

/** `describe`, or a skip that says so where there are no real recordings. */
export function describeWithRealData(name: string, tests: () => void) {
  if (!hasRealData) process.stderr.write(`Skipped, as ${SHARED} is not there: ${name}\n`);
  if (hasRealData) describe(name, tests);
  else describe.skip(`${name} (needs real data)`, tests);
}

/** Fails unless each value is within `absolute + relative × |expected|` of its twin. */
export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  { absolute = 0, relative = 1e-6 } = {},
) {
  expect(actual.length).toBe(expected.length);
  const off = Array.from(expected, (value, at) => ({ at, expected: value, actual: actual[at] })).filter(
    (pair) => !(Math.abs(pair.actual - pair.expected) <= absolute + relative * Math.abs(pair.expected)),
  );
  expect(off.slice(0, 5)).toEqual([]);
}
