// The frame that follows the orbital plane: Pratten et al. 2021 (arXiv:2004.06503), section IV and appendix C.
import { quickCosine, quickSine } from "../../numerics/elementary.ts";
import type { Harmonic, Moments, Tilt } from "../harmonics/model.ts";
import { alignedRemnant } from "../imrphenomxas/remnant.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { precessingSpin, type SpinningBinary } from "../spin-angles.ts";
import { dotInPlane, type Momenta, momentaOf } from "./momenta.ts";
import { multipleScalePrecession } from "./multiple-scales.ts";
import { singleSpinPrecession } from "./single-spin.ts";
import { type Precession, Track } from "./track.ts";

/** With less spin in the plane than this, LALSuite gives J the azimuth 0. */
const NEGLIGIBLE_SPIN = 1e-15;

/** One binary's precession, with the constants that tie its angles to the frame in which the spins are given. */
interface Anchored {
  precession: Precession;
  velocityAtOneHz: number;
  tiltOfTotal: Tilt;
  /** What to add to α for the azimuth in which J leans from L. */
  alphaOffset: number;
  alphaAtReference: number;
  /** α − ε at the reference frequency, where the orbital phase is given. */
  turnAtReference: number;
}

function anchored(precession: Precession, { binary, totalSpin, velocity }: Momenta, scratch: Track): Anchored {
  const inPlane = Math.sqrt(dotInPlane(totalSpin, totalSpin));
  const halfOpening = Math.atan2(inPlane, totalSpin.z + precession.orbitalAtReference) / 2;
  const azimuth = inPlane < NEGLIGIBLE_SPIN ? 0 : Math.atan2(totalSpin.y, totalSpin.x);
  const sine = Math.sin(halfOpening);
  scratch.placeAt(velocity);
  precession.fill(scratch);
  return {
    precession,
    velocityAtOneHz: binary.velocityAtOneHz,
    tiltOfTotal: {
      cosine: Math.cos(halfOpening),
      sineReal: sine * Math.cos(azimuth),
      sineImag: -sine * Math.sin(azimuth),
    },
    alphaOffset: azimuth - scratch.alpha[0],
    alphaAtReference: scratch.alpha[0],
    turnAtReference: scratch.alpha[0] - scratch.epsilon[0],
  };
}

function fillTilt({ count, alpha, cosBeta, tilt }: Track, alphaOffset: number): void {
  const { cosine, sineReal, sineImag } = tilt;
  for (let index = 0; index < count; index++) {
    const azimuth = alpha[index] + alphaOffset;
    const sine = Math.sqrt(0.5 - 0.5 * cosBeta[index]);
    cosine[index] = Math.sqrt(0.5 + 0.5 * cosBeta[index]);
    sineReal[index] = sine * quickCosine(azimuth);
    sineImag[index] = -sine * quickSine(azimuth);
  }
}

/** The frame of one binary at a time. */
export class PrecessingFrame {
  private anchored: Anchored | undefined;
  private track = new Track(1);
  /** The moments that the track holds for this binary. */
  private tracked: Moments | undefined;

  /** Returns what the modes in this frame depend on: the binary, heavier body first, and the remnant's signed spin. */
  setUp(source: SpinningBinary): { binary: ScaledBinary; remnantSpin: number } {
    const momenta = momentaOf(source);
    const precession =
      multipleScalePrecession(momenta, this.track) ?? singleSpinPrecession(momenta, precessingSpin(source));
    this.anchored = anchored(precession, momenta, this.track);
    this.tracked = undefined;

    const spinIfAligned = alignedRemnant(momenta.binary).spin;
    const size = Math.min(1, precession.remnantSpin(spinIfAligned));
    return { binary: momenta.binary, remnantSpin: spinIfAligned < 0 ? -size : size };
  }

  /** Gives a harmonic of this frame its tilts, and adds the frame's turn about L to its phase. */
  carry(harmonic: Harmonic): void {
    if (!this.anchored) throw new Error("Set a signal up before evaluating it.");
    const { m, moments, firstMoment, phase } = harmonic;
    if (moments !== this.tracked) this.follow(this.anchored, moments);

    const { tiltOfTotal, turnAtReference } = this.anchored;
    const { alpha, epsilon, tilt } = this.track;
    const { cosine, sineReal, sineImag } = harmonic.tiltOfOrbit;
    harmonic.tiltOfTotal = tiltOfTotal;
    for (let index = 0; index < phase.length; index++) {
      const moment = firstMoment + index;
      phase[index] -= m * (alpha[moment] - epsilon[moment] - turnAtReference);
      cosine[index] = tilt.cosine[moment];
      sineReal[index] = tilt.sineReal[moment];
      sineImag[index] = tilt.sineImag[moment];
    }
  }

  /** From the reference frequency to each moment: how far L has turned about J, and how far the frame has about L. */
  fillTurns(moments: Moments, aboutTotal: Float64Array, aboutOrbit: Float64Array): void {
    if (!this.anchored) throw new Error("Set a signal up before evaluating it.");
    this.follow(this.anchored, moments);
    const { count, alpha, epsilon } = this.track;
    for (let moment = 0; moment < count; moment++) {
      aboutTotal[moment] = alpha[moment] - this.anchored.alphaAtReference;
      aboutOrbit[moment] = alpha[moment] - epsilon[moment] - this.anchored.turnAtReference;
    }
  }

  private follow({ precession, velocityAtOneHz, alphaOffset }: Anchored, moments: Moments): void {
    const { m, grid } = moments;
    if (this.track.capacity < grid.hz.length) this.track = new Track(grid.hz.length);
    this.track.placeOn(grid, velocityAtOneHz * Math.cbrt(2 / m));
    precession.fill(this.track);
    fillTilt(this.track, alphaOffset);
    this.tracked = moments;
  }
}
