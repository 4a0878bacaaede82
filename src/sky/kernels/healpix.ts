// AssemblyScript. From directions to the pixels of sky/healpix.ts.
import { Filled, Numbers } from "../../numerics/kernels/heap";

/** Puts a zero before each bit. */
function spreadBits(value: i64): i64 {
  let bits = (value | (value << 16)) & 0x0000ffff0000ffff;
  bits = (bits | (bits << 8)) & 0x00ff00ff00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x3333333333333333;
  return (bits | (bits << 1)) & 0x5555555555555555;
}

/** The bits of x and y alternate, after those of the face. */
function indexInFace(order: i64, face: i64, x: i64, y: i64): i64 {
  return (face << (2 * order)) | spreadBits(x) | (spreadBits(y) << 1);
}

function nestedIndex(order: i64, ra: f64, dec: f64): i64 {
  const last = ((<i64>1) << order) - 1;
  const side = <f64>(last + 1);
  const turns = ra / (2 * Math.PI);
  // A tiny negative angle would round to a whole turn.
  const quarters = Math.min(4 * (turns - Math.floor(turns)), 4 - 1e-15);
  const sinDec = Math.sin(dec);
  if (Math.abs(sinDec) <= 2.0 / 3) {
    // Count the pixel edges that run up and down to the east.
    const rising = <i64>Math.floor(side * (0.5 + quarters - 0.75 * sinDec));
    const falling = <i64>Math.floor(side * (0.5 + quarters + 0.75 * sinDec));
    const risingFace = rising >> order;
    const fallingFace = falling >> order;
    let face = 4 + (risingFace & 3);
    if (risingFace < fallingFace) face = risingFace;
    if (risingFace > fallingFace) face = 8 + fallingFace;
    return indexInFace(order, face, falling & last, last - (rising & last));
  }
  const column = Math.floor(quarters);
  // √(3 (1 − |sin dec|)), in a form that keeps its precision at the poles.
  const fromPole = side * Math.cos(dec) * Math.sqrt(3 / (1 + Math.abs(sinDec)));
  const fromWest = min(last, <i64>Math.floor((quarters - column) * fromPole));
  const fromEast = min(last, <i64>Math.floor((1 - quarters + column) * fromPole));
  if (sinDec < 0) return indexInFace(order, 8 + <i64>column, fromWest, fromEast);
  return indexInFace(order, <i64>column, last - fromEast, last - fromWest);
}

export function nestedIndices(order: i32, ras: Numbers, decs: Numbers, indices: Filled): void {
  for (let point = 0; point < ras.length; point++) {
    const isDirection = Math.abs(ras[point] + decs[point]) < f64.POSITIVE_INFINITY;
    indices[point] = isDirection ? <f64>nestedIndex(order, ras[point], decs[point]) : -1;
  }
}

/** For pixels of one order, the row of the pixel in `uniq` that holds each, or −1. */
export function rowsHolding(uniq: Numbers, order: i32, indices: Numbers, rows: Filled): void {
  const rowOfPixel = new Map<i64, i32>();
  for (let row = 0; row < uniq.length; row++) rowOfPixel.set(<i64>uniq[row], row);
  for (let point = 0; point < indices.length; point++) {
    rows[point] = -1;
    if (indices[point] < 0) continue;
    const finest = ((<i64>4) << (2 * order)) + <i64>indices[point];
    for (let shift = 2 * order; shift >= 0 && rows[point] < 0; shift -= 2) {
      if (rowOfPixel.has(finest >> shift)) rows[point] = rowOfPixel.get(finest >> shift);
    }
  }
}
