// The nested HEALPix scheme (Górski et al. 2005): twelve facets, each a square of 2^order pixels a side.
// A pixel of any order is named by uniq = 4 · 4^order + index, so its children are 4 uniq + 0 to 3.
import compiled from "#kernels/sky";
import { ArrayKernel, filled } from "../numerics/array-kernel.ts";
import { tabulate } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { facetY, raAt, sinDecAt } from "./kernels/projection.ts";

/** For whole maps. Its memory is apart from the likelihood's. */
export const mapKernel = new ArrayKernel(compiled);

export interface Direction {
  ra: number;
  dec: number;
}

export type Directions = Record<keyof Direction, ArrayLike<number>>;

/** The finest order whose uniq a float64 holds exactly. */
export const FINEST_ORDER = 24;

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
  const facet = Math.floor(uniq / (side * side)) - 4;
  const inFacet = uniq - (facet + 4) * side * side;
  const high = Math.floor(inFacet / CHUNK_PIXELS);
  const low = inFacet - high * CHUNK_PIXELS;
  const northEast = (evenBits(high) << CHUNK_BITS) | evenBits(low);
  const northWest = (evenBits(high >> 1) << CHUNK_BITS) | evenBits(low >> 1);
  const y = facetY(facet) + (northEast + northWest + 1) / side - 1;
  const ra = raAt(facet, (northEast - northWest) / side, y);
  return { ra: ra < 0 ? ra + TWO_PI : ra, dec: Math.asin(sinDecAt(y)) };
}

function evenBits(value: number): number {
  let bits = value & 0x55555555;
  bits = (bits | (bits >> 1)) & 0x33333333;
  bits = (bits | (bits >> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >> 4)) & 0x00ff00ff;
  return (bits | (bits >> 8)) & 0x0000ffff;
}
