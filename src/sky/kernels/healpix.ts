// AssemblyScript. From directions to the pixels of sky/healpix.ts.
import { Filled, Numbers } from "../../numerics/kernels/heap";
import { equatorX, facetAt, projectedEast, projectedY } from "./projection";

/** Morton's order: bit k goes to bit 2k. Each step moves the upper half of every group of bits out by its own width. */
function onEvenBits(value: f64): u64 {
  let bits = <u64>value;
  let mask: u64 = 0xffffffff;
  for (let width: u64 = 16; width > 0; width >>= 1) {
    mask ^= mask << width;
    bits = (bits | (bits << width)) & mask;
  }
  return bits;
}

/**
 * The pixel that holds a point, which is given from its facet's southern corner, in parts of the two sides that meet
 * there. Each two bits of an index choose a quarter: south, east, west or north. An edge belongs to the pixel east of it.
 */
function pixelInFacet(facet: f64, order: i32, northEast: f64, northWest: f64): f64 {
  const side = <f64>(1 << order);
  const column = min(side - 1, max(0, Math.floor(side * northEast)));
  const row = min(side - 1, max(0, Math.ceil(side * northWest) - 1));
  return facet * side * side + <f64>(onEvenBits(column) + 2 * onEvenBits(row));
}

function nestedIndex(order: i32, ra: f64, dec: f64): f64 {
  const x = equatorX(ra);
  const y = projectedY(dec);
  // The nearest facet of the middle row holds the point, or else the one above or below the gap beside it.
  let centreX = 2 * Math.floor((x + 1) / 2);
  let centreY: f64 = 0;
  if (x - centreX - Math.abs(y) < -1 || x - centreX + Math.abs(y) >= 1) {
    centreX = 2 * Math.floor(x / 2) + 1;
    centreY = y > 0 ? 1 : -1;
  }
  const east = projectedEast(x - centreX, y);
  const aboveCorner = y - centreY + 1;
  return pixelInFacet(facetAt(centreX, centreY), order, (aboveCorner + east) / 2, (aboveCorner - east) / 2);
}

export function nestedIndices(order: i32, ras: Numbers, decs: Numbers, indices: Filled): void {
  for (let point = 0; point < ras.length; point++) {
    const isDirection = Math.abs(ras[point] + decs[point]) < f64.POSITIVE_INFINITY;
    indices[point] = isDirection ? nestedIndex(order, ras[point], decs[point]) : -1;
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
