// The frame that follows the orbital plane: Pratten et al. 2021 (arXiv:2004.06503), section IV and appendix C.
import { quickCosine, quickSine } from "../../numerics/elementary.ts";
import type { Harmonic, Tilt } from "../harmonics/model.ts";
import type { ScaledBinary } from "../scaled-binary.ts";
import { precessingSpin, type SpinningBinary } from "../spin-angles.ts";
import { momentaOf } from "./momenta.ts";
import { multipleScalePrecession } from "./multiple-scales.ts";
import { singleSpinPrecession } from "./single-spin.ts";
import { type Precession, Track } from "./track.ts";

/** With less spin in the plane than this, LALSuite gives J the azimuth 0. */
const NEGLIGIBLE_SPIN = 1e-15;

/** Shared by all frames, and replaced when a longer grid comes. */
let track = new Track(1);

export class PrecessingFrame {
  /** With the heavier body first. */
  readonly binary: ScaledBinary;
  private readonly precession: Precession;
  private readonly tiltOfTotal: Tilt;
  /** What to add to the track's α for the azimuth in which J leans from L. */
  private readonly alphaOffset: number;
  /** α − ε at the reference frequency, where the orbital phase is given. */
  private readonly turnAtReference: number;

  constructor(source: SpinningBinary) {
    const momenta = momentaOf(source);
    this.binary = momenta.binary;
    this.precession = multipleScalePrecession(momenta, track) ?? singleSpinPrecession(momenta, precessingSpin(source));

    const { x, y, z } = momenta.totalSpin;
    const inPlane = Math.sqrt(x * x + y * y);
    const halfOpening = Math.atan2(inPlane, z + this.precession.orbitalAtReference) / 2;
    const azimuth = inPlane < NEGLIGIBLE_SPIN ? 0 : Math.atan2(y, x);
    const sine = Math.sin(halfOpening);
    this.tiltOfTotal = {
      cosine: Math.cos(halfOpening),
      sineReal: sine * Math.cos(azimuth),
      sineImag: -sine * Math.sin(azimuth),
    };

    track.placeAt(momenta.velocity);
    this.precession.fill(track);
    this.alphaOffset = azimuth - track.alpha[0];
    this.turnAtReference = track.alpha[0] - track.epsilon[0];
  }

  /** The remnant's signed spin, from the one that it would have without precession. */
  remnantSpin(spinIfAligned: number): number {
    const size = Math.min(1, this.precession.remnantSpin(spinIfAligned));
    return spinIfAligned < 0 ? -size : size;
  }

  /** Gives a harmonic of this frame its tilts, and adds the frame's turn about L to its phase. */
  carry(harmonic: Harmonic): void {
    const { m, grid, phase } = harmonic;
    if (track.capacity < phase.length) track = new Track(phase.length);
    track.placeOn(grid, this.binary.velocityAtOneHz * Math.cbrt(2 / m));
    this.precession.fill(track);

    harmonic.tiltOfTotal = this.tiltOfTotal;
    const { alphaOffset, turnAtReference } = this;
    const { alpha, epsilon, cosBeta } = track;
    const { cosine, sineReal, sineImag } = harmonic.tiltOfOrbit;
    for (let index = 0; index < phase.length; index++) {
      phase[index] -= m * (alpha[index] - epsilon[index] - turnAtReference);
      const azimuth = alpha[index] + alphaOffset;
      const sine = Math.sqrt(0.5 - 0.5 * cosBeta[index]);
      cosine[index] = Math.sqrt(0.5 + 0.5 * cosBeta[index]);
      sineReal[index] = sine * quickCosine(azimuth);
      sineImag[index] = -sine * quickSine(azimuth);
    }
  }
}
