function multiply(a: Float64Array, b: Float64Array, size: number): Float64Array {
  const product = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < size; k++)
      for (let j = 0; j < size; j++) product[i * size + j] += a[i * size + k] * b[k * size + j];
  }
  return product;
}

/** The exponential of a small square matrix, by scaling, Taylor's series and squaring. */
export function exponentialOf(matrix: Float64Array, size: number): Float64Array {
  const norm = Math.sqrt(matrix.reduce((sum, value) => sum + value * value, 0));
  const halvings = Math.max(0, Math.ceil(Math.log2(4 * norm)));
  const small = matrix.map((value) => value / 2 ** halvings);
  const plusOne = (other: Float64Array, divisor: number): Float64Array =>
    other.map((value, at) => value / divisor + Number(at % (size + 1) === 0));
  let result = plusOne(small, 11);
  for (let term = 10; term > 0; term--) result = plusOne(multiply(small, result, size), term);
  for (let halving = 0; halving < halvings; halving++) result = multiply(result, result, size);
  return result;
}
