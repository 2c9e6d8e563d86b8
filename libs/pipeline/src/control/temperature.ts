// Temperature scaling (Guo et al., 2017), for classifiers that give probabilities and not logits.
import { createMatrix, type Matrix } from '@sinew/core';

/** Added to each probability, since some classifiers give exactly 0. */
const FLOOR = 1e-4;
const CANDIDATES = [1, 0.85, 0.7, 0.6, 0.5, 1.2, 1.4, 1.7, 2, 2.8, 4, 8];

/** Each row's probabilities to the power of 1 / `temperature`, summing to 1 again. The best label stays the best. */
export function atTemperature({ rows, columns, data }: Matrix, temperature: number): Matrix {
  const scaled = createMatrix(rows, columns);
  const powers = new Float64Array(columns);
  for (let first = 0; first < data.length; first += columns) {
    let total = 0;
    for (let k = 0; k < columns; k++) total += powers[k] = (data[first + k] + FLOOR) ** (1 / temperature);
    for (let k = 0; k < columns; k++) scaled.data[first + k] = powers[k] / total;
  }
  return scaled;
}

/** The temperature under which held-out rows are likeliest. A row whose class is −1 does not count. */
export function chooseTemperature(probabilities: Matrix, classes: readonly number[]): number {
  const losses = CANDIDATES.map((temperature) => {
    const { data, columns } = atTemperature(probabilities, temperature);
    return classes.reduce((loss, k, row) => (k < 0 ? loss : loss - Math.log(data[row * columns + k])), 0);
  });
  return CANDIDATES[Math.max(0, losses.indexOf(Math.min(...losses)))];
}
