// AssemblyScript. The two steps of filter/compression.ts: from bins onto fine points, and from those onto nodes.
import { Changed, Filled, Numbers } from "../../numerics/kernels/heap";

export function delayPhase(hz: Numbers, seconds: f64, phase: Changed): void {
  for (let index = 0; index < hz.length; index++) phase[index] += 2 * Math.PI * hz[index] * seconds;
}

/** Adds sums of y, y x and y x² to three points at x = left, 0 and right, as their Lagrange parabolas weigh them. */
function addMoments(points: Numbers, middle: i32, left: f64, right: f64, zeroth: f64, first: f64, second: f64): void {
  const atLeft = (second - right * first) / (left * (left - right));
  const atRight = (second - left * first) / (right * (right - left));
  points[middle - 1] += atLeft;
  points[middle] += zeroth - atLeft - atRight;
  points[middle + 1] += atRight;
}

/** Multiplies the data by the reference's conjugate phase, which collapses the signal to a pulse, and sums it up. */
export function ontoPoints(
  real: Numbers,
  imag: Numbers,
  noiseWeights: Numbers,
  deltaFHz: f64,
  pointsHz: Numbers,
  phase: Numbers,
  pointsReal: Filled,
  pointsImag: Filled,
  pointsNoise: Filled,
): void {
  let bin = <i32>Math.ceil(pointsHz[0] / deltaFHz - 1e-6);
  for (let middle = 1; middle < pointsHz.length; middle += 2) {
    // Within the cell, x counts bins from the middle point, and the phase is a parabola in x.
    const centre = pointsHz[middle] / deltaFHz;
    const left = pointsHz[middle - 1] / deltaFHz - centre;
    const right = pointsHz[middle + 1] / deltaFHz - centre;
    const end = min(noiseWeights.length, <i32>Math.ceil(centre + right));
    if (bin >= end) continue;
    const leftSlope = (phase[middle - 1] - phase[middle]) / left;
    const curvature = ((phase[middle + 1] - phase[middle]) / right - leftSlope) / (right - left);
    const slope = leftSlope - curvature * left;
    let x = bin - centre;
    const angle = phase[middle] + x * (slope + curvature * x);
    const step = slope + curvature * (2 * x + 1);
    let turnReal = Math.cos(angle);
    let turnImag = Math.sin(angle);
    let stepReal = Math.cos(step);
    let stepImag = Math.sin(step);
    const bendReal = Math.cos(2 * curvature);
    const bendImag = Math.sin(2 * curvature);
    // The moments of the pulse as (real, imaginary), and those of the noise's weights.
    let pulse0 = f64x2.splat(0);
    let pulse1 = f64x2.splat(0);
    let pulse2 = f64x2.splat(0);
    let noise0: f64 = 0;
    let noise1: f64 = 0;
    let noise2: f64 = 0;
    for (; bin < end; bin++, x++) {
      const pulse = f64x2(real[bin] * turnReal - imag[bin] * turnImag, real[bin] * turnImag + imag[bin] * turnReal);
      const xSquared = x * x;
      pulse0 = f64x2.add(pulse0, pulse);
      pulse1 = f64x2.add(pulse1, f64x2.mul(pulse, f64x2.splat(x)));
      pulse2 = f64x2.add(pulse2, f64x2.mul(pulse, f64x2.splat(xSquared)));
      noise0 += noiseWeights[bin];
      noise1 += noiseWeights[bin] * x;
      noise2 += noiseWeights[bin] * xSquared;

      const nextTurnReal = turnReal * stepReal - turnImag * stepImag;
      turnImag = turnReal * stepImag + turnImag * stepReal;
      turnReal = nextTurnReal;
      const nextStepReal = stepReal * bendReal - stepImag * bendImag;
      stepImag = stepReal * bendImag + stepImag * bendReal;
      stepReal = nextStepReal;
    }
    addMoments(pointsReal, middle, left, right, realOf(pulse0), realOf(pulse1), realOf(pulse2));
    addMoments(pointsImag, middle, left, right, imagOf(pulse0), imagOf(pulse1), imagOf(pulse2));
    addMoments(pointsNoise, middle, left, right, noise0, noise1, noise2);
  }
}

function realOf(value: v128): f64 {
  return f64x2.extract_lane(value, 0);
}

function imagOf(value: v128): f64 {
  return f64x2.extract_lane(value, 1);
}

/** `shares` is the interpolation kernel by distance in points. The first node lies one short of its reach below point 0. */
export function ontoNodes(points: Numbers, shares: Numbers, pointsPerNode: i32, nodes: Filled): void {
  for (let node = 0; node < nodes.length; node++) {
    const centre = (node + 1) * pointsPerNode - shares.length;
    const end = min(points.length, centre + shares.length);
    let total: f64 = 0;
    for (let point = max(0, centre - shares.length + 1); point < end; point++) {
      total += shares[abs(point - centre)] * points[point];
    }
    nodes[node] = total;
  }
}
