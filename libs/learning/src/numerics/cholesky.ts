/** Solves L·Lᵀ·x = b. */
export function solveCholesky(lower: Float64Array, b: Float64Array): Float64Array {
  const [size, x] = [b.length, b.slice()];
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) x[i] -= lower[i * size + k] * x[k];
    x[i] /= lower[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) x[i] -= lower[k * size + i] * x[k];
    x[i] /= lower[i * size + i];
  }
  return x;
}
