// These keep every feature finite on flat and tiny signals, and hold no constant that a change of unit could meet.

const SMALLEST = 1e-37;
const LARGEST = 3e38;

/** The logarithm of a size. That of nothing is that of the smallest float32. */
export const logOf = (value: number): number => Math.log(Math.max(Math.abs(value), SMALLEST));

/** 0 where the denominator vanishes. */
export const ratio = (above: number, below: number): number =>
  below === 0 ? 0 : Math.max(-LARGEST, Math.min(LARGEST, above / below));

/** To a whole power from 0 to 5, many times sooner than by `**`. */
export function smallPower(value: number, power: number): number {
  const square = value * value;
  return (power & 1 ? value : 1) * (power & 4 ? square * square : power & 2 ? square : 1);
}

/** Apart from the shared `sum`, so that the loop which runs for every window sees one type of array. */
export function sumOf(values: Float32Array, start = 0, end: number = values.length): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += values[at];
  return sum;
}

export const numbered = (count: number): string[] => Array.from({ length: count }, (_, at) => String(at + 1));
