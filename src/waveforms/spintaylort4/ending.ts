// The orbit stops abruptly, and LAL's SimInspiralFD tapers its last 46 M. That is too sudden for stationary phase:
// the true spectrum fades over a Fresnel zone, √(df/dt) wide, and ripples just below it, as light does at the edge of
// a shadow. This is a smooth model of that edge. Its seven constants minimise the distance from SimInspiralFD over
// eleven binaries of 6 to 20 M☉; they are no part of the published model.
import { countAtMost } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import { quickExp } from "../../numerics/elementary.ts";
import type { FrequencyGrid } from "../frequency-grid.ts";
import { inspiralPhaseAt, type PhaseSeries } from "../inspiral-series.ts";
import { type Orbit, rateAt } from "./orbit.ts";

/** Places and rates are in Fresnel zones from the edge, counted along ln f. */
export interface EndingShape {
  /** The edge is where the orbit has this long to go, in M. */
  edgeLead: number;
  fadeCentre: number;
  fadeRate: number;
  rippleCentre: number;
  rippleRate: number;
  rippleHeight: number;
  ripplePhase: number;
}

/** As test/reference/waveforms/ending_fit.py prints them. */
export const FITTED_ENDING: EndingShape = {
  edgeLead: 29.1,
  fadeCentre: 0.177,
  fadeRate: 3.7,
  rippleCentre: -0.432,
  rippleRate: 1.62,
  rippleHeight: 0.175,
  ripplePhase: -2,
};

/** Outside these, the fade and the ripple are below 1e-6 of the signal. */
const FADE_START = -3.6;
const RIPPLE_REACH = 2.3;
/** Here the fade has reached about 1%. */
const FADE_END = 1.4;

const NEWTON_STEPS = 3;

export interface Edge {
  velocity: number;
  mf: number;
  /** The width of a Fresnel zone, in ln f. */
  zone: number;
  /** The phase at the edge, and its slope against M f. */
  phase: number;
  slope: number;
}

export function edgeOf(orbit: Orbit, series: PhaseSeries, { edgeLead }: EndingShape): Edge {
  // Newton's method in v⁻⁸, in which time is nearly linear. It starts from the end, where the time is 0.
  let velocity = orbit.endVelocity;
  let mf = 0;
  let tangent = { value: 0, slope: 0 };
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const v4 = velocity * velocity * velocity * velocity;
    const lateness = tangent.slope / TWO_PI + edgeLead;
    const inverseV8 = 1 / (v4 * v4) + (256 / 5) * orbit.eta * rateAt(orbit, velocity) * lateness;
    velocity = 1 / Math.sqrt(Math.sqrt(Math.sqrt(inverseV8)));
    mf = (velocity * velocity * velocity) / Math.PI;
    tangent = inspiralPhaseAt(series, mf);
  }
  // √(df/dt) / f, with d(M f)/dt = (96 / 5π) η v¹¹ rate.
  const zone = Math.PI * velocity * Math.sqrt((96 / 5) * orbit.eta * rateAt(orbit, velocity) * mf);
  return { velocity, mf, zone, phase: tangent.value, slope: tangent.slope };
}

export function fadedMf({ mf, zone }: Edge): number {
  return mf * Math.exp(FADE_END * zone);
}

/** Turns the stationary-phase waveform, continued past the edge, into the spectrum of an orbit that ends. */
export function applyEnding(
  { fadeCentre, fadeRate, rippleCentre, rippleRate, rippleHeight, ripplePhase }: EndingShape,
  edge: Edge,
  seconds: number,
  { hz, log }: FrequencyGrid,
  amplitude: Float64Array,
  phase: Float64Array,
): void {
  const edgeHz = edge.mf / seconds;
  const logEdgeHz = Math.log(edgeHz);
  const zonesPerLog = 1 / edge.zone;
  const slopePerHz = edge.slope * seconds;
  const rippleOffset = ripplePhase - edge.phase + slopePerHz * edgeHz;
  for (let index = countAtMost(log, logEdgeHz + FADE_START * edge.zone); index < hz.length; index++) {
    const zones = (log[index] - logEdgeHz) * zonesPerLog;
    amplitude[index] /= 1 + quickExp(fadeRate * (zones - fadeCentre));
    if (Math.abs(zones - rippleCentre) > RIPPLE_REACH) continue;
    // The ripple is the beat of the chirp against a weak pulse from the edge's time.
    const distance = rippleRate * (zones - rippleCentre);
    const height = rippleHeight * quickExp(-distance * distance);
    const beat = phase[index] - slopePerHz * hz[index] + rippleOffset;
    amplitude[index] *= quickExp(height * Math.cos(beat));
    phase[index] -= height * Math.sin(beat);
  }
}
