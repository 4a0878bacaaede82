// How each detector sees one pixel. These are the formulas of ../healpix.ts and ../../detectors/antenna.ts, kept in
// the kernel because JavaScript runs them slowly until its compiler has warmed up, which is after the first map.
import { Float64Address } from "../../numerics/kernels/heap";
import { MOST_DETECTORS, RECORD_ARRIVAL, RECORD_LENGTH, RECORD_ORIGIN, RECORD_POSITION } from "./layout";

/** For each detector: F+ and F×, the fraction of a sample, and the entry of the cubics at the first time. */
export const VIEW_BYTES: usize = 16;
export const views = memory.data(MOST_DETECTORS * <i32>VIEW_BYTES, 16);
export let viewsEnd: usize = 0;

const STATION_BYTES: usize = 8 * RECORD_LENGTH;
const POSITION: usize = 8 * RECORD_POSITION;
const ARRIVAL: usize = 8 * RECORD_ARRIVAL;
const ORIGIN: usize = 8 * RECORD_ORIGIN;

let stations: usize = 0;
let siderealRadians = 0.0;
let largestShift = 0.0;

export function useStations(stationsAt: Float64Address, count: i32, sidereal: f64, margin: f64): void {
  stations = stationsAt;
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
  const face = (uniq >> (2 * order)) - 4;
  const inFace = uniq & ((1 << (2 * order)) - 1);
  const x = <f64>evenBits(inFace);
  const y = <f64>evenBits(inFace >> 1);
  const height = (x + y + 1) / side - <f64>(face >> 2);
  const ringWidth = Math.min(1, 2 - Math.abs(height));
  const sinDec = ringWidth < 1 ? copysign(1 - (ringWidth * ringWidth) / 3, height) : (2 * height) / 3;
  const quarters = <f64>(face & 3) + (face >> 2 === 1 ? 0.0 : 0.5) + (x - y) / (2 * side * ringWidth);
  viewFrom((Math.PI / 2) * quarters - siderealRadians, sinDec);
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
  let station = stations;
  for (let view = views; view < viewsEnd; view += VIEW_BYTES) {
    const westWest = sine * dot(station, sine, -cosine, 0) - cosine * dot(station + 24, sine, -cosine, 0);
    const alongX = dot(station, northX, northY, cosDec);
    const alongY = dot(station + 24, northX, northY, cosDec);
    const alongZ = dot(station + 48, northX, northY, cosDec);
    const lead = load<f64>(station, ARRIVAL) + dot(station + POSITION, cosDec * cosine, cosDec * sine, sinDec);
    const entry = load<f64>(station, ORIGIN) - Math.max(-largestShift, Math.min(largestShift, lead));
    store<f32>(view, <f32>(westWest - northX * alongX - northY * alongY - cosDec * alongZ));
    store<f32>(view, <f32>(2 * (sine * alongX - cosine * alongY)), 4);
    store<f32>(view, <f32>(entry - Math.floor(entry)), 8);
    store<i32>(view, <i32>entry, 12);
    station += STATION_BYTES;
  }
}
