import type { Matrix } from '@sinew/core';
import type { Layer, Scaling } from '@sinew/kernels';

/**
 * A layer with a unit for each of the chosen rows r, after scaling. A unit gives `2x·r − r·r`, which is |x|² less the squared
 * distance; or given an offset, `x·r + offset`.
 */
export function layerOfRows(
  { columns, data }: Matrix,
  chosen: readonly number[],
  { means, scales }: Scaling,
  offset?: number,
): Layer {
  const [weights, biases] = [new Float32Array(columns * chosen.length), new Float32Array(chosen.length)];
  for (let unit = 0; unit < chosen.length; unit++) {
    const row = chosen[unit];
    let square = 0;
    for (let j = 0; j < columns; j++) {
      const value = (data[row * columns + j] - Math.fround(means[j])) * scales[j];
      weights[j * chosen.length + unit] = offset === undefined ? 2 * value : value;
      square += value * value;
    }
    biases[unit] = offset ?? -square;
  }
  return { weights, biases };
}
