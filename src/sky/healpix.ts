// The nested HEALPix scheme (Górski et al. 2005): twelve faces, each a square of 2^order pixels a side.
// A pixel of any order is named by uniq = 4 · 4^order + index, so its children are 4 uniq + 0 to 3.
import { filled } from "../numerics/array-kernel.ts";
import { tabulate } from "../numerics/arrays.ts";
import { mapKernel } from "./kernel.ts";

export interface Direction {
  ra: number;
  dec: number;
}

export type Directions = Record<keyof Direction, ArrayLike<number>>;

/** The finest order whose uniq a float64 holds exactly. */
export const FINEST_ORDER = 24;

const QUARTER_TURN = Math.PI / 2;
const SIDES = tabulate(FINEST_ORDER + 1, (order) => 2 ** order);
/** Coordinates are interleaved this many bits at a time, to stay inside 32-bit integers. */
const CHUNK_BITS = 12;
const CHUNK_PIXELS = 4 ** CHUNK_BITS;

export function pixelCount(order: number): number {
  return 12 * SIDES[order] * SIDES[order];
}

export function uniqOf(order: number, index: number): number {
  return 4 * SIDES[order] * SIDES[order] + index;
}

export function orderOf(uniq: number): number {
  const bits = uniq < 2 ** 32 ? 32 - Math.clz32(uniq) : 64 - Math.clz32(uniq / 2 ** 32);
  return (bits - 3) >> 1;
}

export function pixelAreaSteradians(uniq: number): number {
  return (4 * Math.PI) / pixelCount(orderOf(uniq));
}

/** The nested index of the pixel that holds each direction; −1 for one that is NaN. */
export function nestedIndices(order: number, { ra, dec }: Directions): Float64Array {
  const indices = new Float64Array(ra.length);
  mapKernel.call("nestedIndices", order, ra, dec, filled(indices));
  return indices;
}

/** For each direction, the row of the pixel that holds it; −1 if none does. */
export function rowsHolding(uniq: Float64Array, directions: Directions): Float64Array {
  const rows = new Float64Array(directions.ra.length);
  mapKernel.call("rowsHolding", uniq, FINEST_ORDER, nestedIndices(FINEST_ORDER, directions), filled(rows));
  return rows;
}

/** The centre of a pixel. */
export function pixelDirection(uniq: number): Direction {
  const side = SIDES[orderOf(uniq)];
  const face = Math.floor(uniq / (side * side)) - 4;
  const inFace = uniq - (face + 4) * side * side;
  const high = Math.floor(inFace / CHUNK_PIXELS);
  const low = inFace - high * CHUNK_PIXELS;
  const x = (evenBits(high) << CHUNK_BITS) | evenBits(low);
  const y = (evenBits(high >> 1) << CHUNK_BITS) | evenBits(low >> 1);

  // In units of a face's half diagonal: 2 at the north pole and −2 at the south pole.
  const faceRow = face >> 2;
  const height = (x + y + 1) / side - faceRow;
  const ringWidth = Math.min(1, 2 - Math.abs(height));
  const sinDec = ringWidth < 1 ? Math.sign(height) * (1 - (ringWidth * ringWidth) / 3) : (2 / 3) * height;
  const quarters = (face & 3) + (faceRow === 1 ? 0 : 0.5) + (x - y) / (2 * side * ringWidth);
  return { ra: QUARTER_TURN * (quarters < 0 ? quarters + 4 : quarters), dec: Math.asin(sinDec) };
}

function evenBits(value: number): number {
  let bits = value & 0x55555555;
  bits = (bits | (bits >> 1)) & 0x33333333;
  bits = (bits | (bits >> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >> 4)) & 0x00ff00ff;
  return (bits | (bits >> 8)) & 0x0000ffff;
}
