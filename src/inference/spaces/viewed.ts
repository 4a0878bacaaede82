// The space of a model with several harmonics: the aligned one, the angle to the line of sight, and the spins in the plane.
import { clamp, sum } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import type { Random } from "../../numerics/random.ts";
import { frequencyGrid } from "../../waveforms/frequency-grid.ts";
import { type FullBinary, NO_IN_PLANE_SPINS } from "../../waveforms/full-binary.ts";
import type { Moments } from "../../waveforms/harmonics/model.ts";
import { PrecessingFrame } from "../../waveforms/imrphenomxphm/frame.ts";
import { cartesianSpins, type SpinningBinary, spinAngles } from "../../waveforms/spin-angles.ts";
import { clusterMemberships } from "../sampler/clusters.ts";
import type { Domain, Point, Shape } from "../sampler/target.ts";
import { AXES, alignedSpace } from "./aligned.ts";
import { spinLimitOf } from "./prior.ts";
import type { ParameterSpace, SpaceRequest } from "./space.ts";

/** A source as its observer sees it, at an orbital phase of 0. */
export interface ViewedBinary extends FullBinary {
  inclination: number;
}

export interface ViewedRequest extends SpaceRequest {
  referenceHz: number;
  /** A few frequencies that each stand for an equal share of the squared SNR. */
  heardHz: Float64Array;
}

export interface ViewedSpace extends Domain<ViewedBinary> {
  readonly dimension: number;
  readonly aligned: ParameterSpace;
  /** The inverse of `sourceAt`. It is not finite for a spin beyond the prior. */
  pointOf(source: ViewedBinary, random: Random): Point;
}

/** atanh(cos θ_JN). Each spin in the plane then has two coordinates, whose prior is a standard normal distribution. */
export const VIEW_AXIS = Object.keys(AXES).length;
const FIRST_SPIN = VIEW_AXIS + 1;
const SECOND_SPIN = VIEW_AXIS + 3;
const TYPICAL_ALIGNED_SPIN = 0.2;

/** The same source to the observer, with the orbit advanced. Each harmonic m then gains the factor exp(i m phase). */
export function atOrbitalPhase({ binary, tides, inPlaneSpins }: FullBinary, phase: number): FullBinary {
  const { spin1x, spin1y, spin2x, spin2y, referenceHz } = inPlaneSpins;
  const [cosine, sine] = [Math.cos(phase), Math.sin(phase)];
  const first = { spin1x: cosine * spin1x + sine * spin1y, spin1y: cosine * spin1y - sine * spin1x };
  const second = { spin2x: cosine * spin2x + sine * spin2y, spin2y: cosine * spin2y - sine * spin2x };
  return { binary, tides, inPlaneSpins: { ...first, ...second, referenceHz } };
}

/** A spin of uniform size and isotropic direction, given its aligned part, has a size that is uniform in its logarithm. */
function sizeAt(point: Point, axis: number, alignedSpin: number, limit: number): number {
  const least = clamp(Math.abs(alignedSpin), 1e-12, limit);
  return limit * (least / limit) ** Math.exp(-(point[axis] ** 2 + point[axis + 1] ** 2) / 2);
}

function coordinatesOf(size: number, alignedSpin: number, limit: number, azimuth: number): number[] {
  const radius = Math.sqrt(-2 * Math.log(Math.log(size / limit) / Math.log(Math.abs(alignedSpin) / limit)));
  return [radius * Math.cos(azimuth), radius * Math.sin(azimuth)];
}

/** Precession adds to the phase as the square of the total spin in the plane, which bends the aligned space's ridge. */
function withPrecessingBends(shape: Shape, limit: number): Shape {
  const squaredSpinOf = (point: Point, massRatio: number, spin1z: number, spin2z: number): number => {
    const first = Math.sqrt(Math.max(0, sizeAt(point, FIRST_SPIN, spin1z, limit) ** 2 - spin1z ** 2));
    const second =
      massRatio ** 2 * Math.sqrt(Math.max(0, sizeAt(point, SECOND_SPIN, spin2z, limit) ** 2 - spin2z ** 2));
    const cosine = point[SECOND_SPIN] / Math.sqrt(point[SECOND_SPIN] ** 2 + point[SECOND_SPIN + 1] ** 2);
    return first * first + second * (second + 2 * first * cosine);
  };
  return {
    ...shape,
    predictors(point) {
      const massRatio = Math.min(1, Math.exp(point[AXES.logMassRatio]));
      const spin2z = point[AXES.effectiveSpin] - point[AXES.spinDifference] / (1 + massRatio);
      const predictors = shape.predictors(point);
      // The effective spin is itself bent, so its own prediction takes typical aligned spins.
      predictors.push(
        squaredSpinOf(point, massRatio, TYPICAL_ALIGNED_SPIN * limit, TYPICAL_ALIGNED_SPIN * limit),
        squaredSpinOf(point, massRatio, spin2z + point[AXES.spinDifference], spin2z),
      );
      return predictors;
    },
    bends: shape.bends.map(({ axis, features }) => ({
      axis,
      features(predictors) {
        const squared = predictors[predictors.length - (axis === AXES.effectiveSpin ? 2 : 1)];
        const all = features(predictors);
        all.push(squared, squared * predictors[0], squared * squared);
        return all;
      },
    })),
  };
}

/** How far L turns about J, from the reference frequency to where the signal is heard. The data measure φ_JL there. */
function turnFinder(heardHz: Float64Array): (source: SpinningBinary) => number {
  const frame = new PrecessingFrame();
  const moments: Moments = { m: 2, grid: frequencyGrid(heardHz) };
  const [aboutTotal, aboutOrbit] = [heardHz.slice(), heardHz.slice()];
  return (source) => {
    frame.setUp(source);
    frame.fillTurns(moments, aboutTotal, aboutOrbit);
    return sum(aboutTotal) / heardHz.length || 0;
  };
}

export function viewedSpace(request: ViewedRequest): ViewedSpace {
  const { model, prior, referenceHz } = request;
  const aligned = alignedSpace(request);
  const precesses = model.harmonics?.precesses === true;
  const shape = { ...aligned.shape, clusters: clusterMemberships };
  const turnOf = turnFinder(request.heardHz);
  return {
    dimension: precesses ? SECOND_SPIN + 2 : VIEW_AXIS + 1,
    aligned,
    shape: precesses ? withPrecessingBends(shape, prior.spin_max) : shape,

    sourceAt(point) {
      const source = aligned.sourceAt(point);
      if (!source) return undefined;
      const { binary, tides } = source;
      const thetaJn = 2 * Math.atan(Math.exp(-point[VIEW_AXIS]));
      if (!precesses)
        return { binary, tides, inPlaneSpins: { ...NO_IN_PLANE_SPINS, referenceHz }, inclination: thetaJn };
      const a1 = sizeAt(point, FIRST_SPIN, binary.spin1z, spinLimitOf(prior, binary.mass1));
      const a2 = sizeAt(point, SECOND_SPIN, binary.spin2z, spinLimitOf(prior, binary.mass2));
      const tilt1 = Math.acos(clamp(binary.spin1z / a1, -1, 1));
      const tilt2 = Math.acos(clamp(binary.spin2z / a2, -1, 1));
      const phi12 = Math.atan2(point[SECOND_SPIN + 1], point[SECOND_SPIN]);
      const [spin1x, second] = [a1 * Math.sin(tilt1), a2 * Math.sin(tilt2)];
      const spins = {
        spin1x,
        spin1y: 0,
        spin2x: second * Math.cos(phi12),
        spin2y: second * Math.sin(phi12),
        referenceHz,
      };
      const phiJl = Math.atan2(point[FIRST_SPIN + 1], point[FIRST_SPIN]) - turnOf({ binary, inPlaneSpins: spins });
      const angles = { a1, a2, tilt1, tilt2, phi12, phiJl, thetaJn };
      const { inPlaneSpins, inclination } = cartesianSpins(binary, angles, 0, referenceHz);
      return { binary, tides, inPlaneSpins, inclination };
    },

    logPriorDensity(point, source) {
      let logDensity = aligned.logPriorDensity(point, source) - Math.log(2 * Math.cosh(point[VIEW_AXIS]) ** 2);
      for (let axis = FIRST_SPIN; axis < point.length; axis++) logDensity -= (point[axis] ** 2 + Math.log(TWO_PI)) / 2;
      return logDensity;
    },

    pointOf(source, random) {
      const { mass1, mass2, spin1z, spin2z } = source.binary;
      const { a1, a2, phi12, phiJl, thetaJn } = spinAngles(source, { inclination: source.inclination, phase: 0 });
      const point = [...aligned.pointOf(source, random), -Math.log(Math.tan(thetaJn / 2))];
      if (!precesses) return point;
      const first = coordinatesOf(a1, spin1z, spinLimitOf(prior, mass1), phiJl + turnOf(source));
      return [...point, ...first, ...coordinatesOf(a2, spin2z, spinLimitOf(prior, mass2), phi12)];
    },
  };
}
