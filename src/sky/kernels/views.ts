// How each detector sees one pixel. The responses are those of detectors/antenna.ts, worked out here because JavaScript
// does it slowly until its compiler has warmed up, which is after the first map.
import { Float64Address } from "../../numerics/kernels/heap";
import { MOST_DETECTORS, RECORD_ARRIVAL, RECORD_LENGTH, RECORD_ORIGIN, RECORD_POSITION } from "./layout";
import { facetY, raAt, sinDecAt } from "./projection";

/** For each detector: F+ and F×, the fraction of a sample, and the entry of the cubics at the first time. */
export const VIEW_BYTES: usize = 16;
export const views = memory.data(MOST_DETECTORS * <i32>VIEW_BYTES, 16);
export let viewsEnd: usize = 0;

const RECORD_BYTES: usize = 8 * RECORD_LENGTH;
const POSITION: usize = 8 * RECORD_POSITION;
const ARRIVAL: usize = 8 * RECORD_ARRIVAL;
const ORIGIN: usize = 8 * RECORD_ORIGIN;

let records: usize = 0;
let siderealRadians = 0.0;
let largestShift = 0.0;

export function useDetectors(recordsAt: Float64Address, count: i32, sidereal: f64, margin: f64): void {
  records = recordsAt;
  viewsEnd = views + <usize>count * VIEW_BYTES;
  siderealRadians = sidereal;
  largestShift = margin;
}

export function orderOf(uniq: u32): u32 {
  return (29 - clz(uniq)) >> 1;
}

function evenBits(value: u32): u32 {
  let bits = value & 0x55555555;
  bits = (bits | (bits >> 1)) & 0x33333333;
  bits = (bits | (bits >> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >> 4)) & 0x00ff00ff;
  return (bits | (bits >> 8)) & 0x0000ffff;
}

export function fillViews(uniq: u32): void {
  const order = orderOf(uniq);
  const side = <f64>(1 << order);
  const facet = <f64>((uniq >> (2 * order)) - 4);
  const inFacet = uniq & ((1 << (2 * order)) - 1);
  const northEast = <f64>evenBits(inFacet);
  const northWest = <f64>evenBits(inFacet >> 1);
  const y = facetY(facet) + (northEast + northWest + 1) / side - 1;
  viewFrom(raAt(facet, (northEast - northWest) / side, y) - siderealRadians, sinDecAt(y));
}

function dot(row: usize, x: f64, y: f64, z: f64): f64 {
  return load<f64>(row) * x + load<f64>(row, 8) * y + load<f64>(row, 16) * z;
}

function viewFrom(longitude: f64, sinDec: f64): void {
  const cosDec = Math.sqrt(1 - sinDec * sinDec);
  const cosine = Math.cos(longitude);
  const sine = Math.sin(longitude);
  // The waves' axes are west = (sine, −cosine, 0) and north.
  const northX = -sinDec * cosine;
  const northY = -sinDec * sine;
  let record = records;
  for (let view = views; view < viewsEnd; view += VIEW_BYTES) {
    const westWest = sine * dot(record, sine, -cosine, 0) - cosine * dot(record + 24, sine, -cosine, 0);
    const alongX = dot(record, northX, northY, cosDec);
    const alongY = dot(record + 24, northX, northY, cosDec);
    const alongZ = dot(record + 48, northX, northY, cosDec);
    const lead = load<f64>(record, ARRIVAL) + dot(record + POSITION, cosDec * cosine, cosDec * sine, sinDec);
    const entry = load<f64>(record, ORIGIN) - Math.max(-largestShift, Math.min(largestShift, lead));
    store<f32>(view, <f32>(westWest - northX * alongX - northY * alongY - cosDec * alongZ));
    store<f32>(view, <f32>(2 * (sine * alongX - cosine * alongY)), 4);
    store<f32>(view, <f32>(entry - Math.floor(entry)), 8);
    store<i32>(view, <i32>entry, 12);
    record += RECORD_BYTES;
  }
}
