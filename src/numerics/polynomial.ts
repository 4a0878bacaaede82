/** c[0] + c[1] x + c[2] x² + ... */
export function polynomial(coefficients: readonly number[], x: number): number {
  let value = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) value = value * x + coefficients[power];
  return value;
}

/** The derivative of `polynomial` with respect to x. */
export function polynomialSlope(coefficients: readonly number[], x: number): number {
  let slope = 0;
  for (let power = coefficients.length - 1; power >= 1; power--) slope = slope * x + power * coefficients[power];
  return slope;
}

// Curves through a handful of points. These run for every template, so they work in place.

/** Turns `values` into the coefficients, from x⁰ up, of the polynomial that takes those values at `nodes`. */
export function polynomialThrough(nodes: readonly number[], values: number[]): number[] {
  return polynomialOfDifferences(nodes, values, 1);
}

/** The same, but a node may stand twice in a row: its second value is then the polynomial's slope there. */
export function polynomialTouching(nodes: readonly number[], values: number[]): number[] {
  for (let index = nodes.length - 1; index >= 1; index--) {
    if (nodes[index] === nodes[index - 1]) continue;
    const previous = index >= 2 && nodes[index - 1] === nodes[index - 2] ? index - 2 : index - 1;
    values[index] = (values[index] - values[previous]) / (nodes[index] - nodes[previous]);
  }
  return polynomialOfDifferences(nodes, values, 2);
}

/** Takes Newton's divided differences from `firstOrder` on, and multiplies them out (Björck and Pereyra 1970). */
function polynomialOfDifferences(nodes: readonly number[], values: number[], firstOrder: number): number[] {
  const last = nodes.length - 1;
  for (let order = firstOrder; order <= last; order++) {
    for (let index = last; index >= order; index--) {
      values[index] = (values[index] - values[index - 1]) / (nodes[index] - nodes[index - order]);
    }
  }
  for (let node = last - 1; node >= 0; node--) {
    for (let index = node; index < last; index++) values[index] -= nodes[node] * values[index + 1];
  }
  return values;
}

/**
 * Turns `values` into the solution of `matrix` · x = values, destroying the matrix, which is stored by rows.
 * There is no pivoting: the leading minors must be well away from zero, as they are for powers at distinct nodes.
 */
export function solveInPlace(matrix: Float64Array, values: number[]): number[] {
  const size = values.length;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[row * size + pivot] / matrix[pivot * size + pivot];
      for (let column = pivot + 1; column < size; column++) {
        matrix[row * size + column] -= factor * matrix[pivot * size + column];
      }
      values[row] -= factor * values[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) values[row] -= matrix[row * size + column] * values[column];
    values[row] /= matrix[row * size + row];
  }
  return values;
}
