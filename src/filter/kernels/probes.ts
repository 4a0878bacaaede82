// AssemblyScript. The edges of a cloud of points.
import { Filled, Numbers, newArray } from "../../numerics/kernels/heap";

function dot(first: Numbers, second: Numbers): f64 {
  let total: f64 = 0;
  for (let index = 0; index < first.length; index++) total += first[index] * second[index];
  return total;
}

function removePart(column: Numbers, unitAxis: Numbers): void {
  const along = dot(column, unitAxis);
  for (let index = 0; index < column.length; index++) column[index] -= along * unitAxis[index];
}

function normalise(column: Numbers): void {
  const length = Math.sqrt(dot(column, column));
  if (!(length > 0)) return;
  for (let index = 0; index < column.length; index++) column[index] /= length;
}

/** Takes the mean and the earlier columns out of each column and scales it to unit length (Gram and Schmidt). */
function decorrelate(x: Numbers, y: Numbers, z: Numbers): void {
  const constant = newArray(x.length).fill(1 / Math.sqrt(x.length));
  removePart(x, constant);
  normalise(x);
  removePart(y, constant);
  removePart(y, x);
  normalise(y);
  removePart(z, constant);
  removePart(z, x);
  removePart(z, y);
  normalise(z);
}

/** For each direction in decorrelated coordinates, the row that lies furthest along it, then furthest against it. */
export function extremeRows(x: Numbers, y: Numbers, z: Numbers, directions: Numbers, rows: Filled): void {
  decorrelate(x, y, z);
  for (let direction = 0; 3 * direction < directions.length; direction++) {
    const alongX = directions[3 * direction];
    const alongY = directions[3 * direction + 1];
    const alongZ = directions[3 * direction + 2];
    let highest = f64.NEGATIVE_INFINITY;
    let lowest = f64.POSITIVE_INFINITY;
    for (let row = 0; row < x.length; row++) {
      const reach = alongX * x[row] + alongY * y[row] + alongZ * z[row];
      if (reach > highest) {
        highest = reach;
        rows[2 * direction] = row;
      }
      if (reach < lowest) {
        lowest = reach;
        rows[2 * direction + 1] = row;
      }
    }
  }
}
