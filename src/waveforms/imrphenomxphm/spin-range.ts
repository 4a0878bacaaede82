// The two spins nutate, so that the square of their sum S swings between two roots of a cubic: Chatziioannou et al.
// 2017 (arXiv:1703.03967), equations 21 and 22, and appendix B.
import { clamp } from "../../numerics/arrays.ts";
import { crossAlongOrbit, dot, dotInPlane, type Momenta, type Vector } from "./momenta.ts";
import type { Track } from "./track.ts";

/** The swing that LALSuite gives a binary that does not nutate, to keep the mean rate of precession finite. */
const SWING_WITHOUT_NUTATION = 1e-9;

function liesAlongOrbit(spin: Vector): boolean {
  return Math.sqrt(dot(spin, spin)) === Math.abs(spin.z);
}

function nutates({ spin1, spin2 }: Momenta): boolean {
  return !liesAlongOrbit(spin1) && !liesAlongOrbit(spin2);
}

/** With this last factor, the Taylor series of `cosineOfThird` about φ = 0 is exact at π/2 too. */
const LAST_FACTOR = 1 - 1 / 9 - 4 / 243 - Math.sqrt(3) / 2;

/** cos(φ / 3) to 1e-10 from cos φ, for φ up to π/2: a series, then one of Halley's steps on 4 u³ − 3 u = cos φ. */
function cosineOfThird(cosine: number): number {
  const drop = 1 - cosine;
  const guess = 1 - drop * (1 / 9 + drop * (4 / 243 + drop * LAST_FACTOR));
  const excess = guess * (4 * guess * guess - 3) - cosine;
  const slope = 12 * guess * guess - 3;
  return guess - (excess * slope) / (slope * slope - 12 * guess * excess);
}

function fillWithoutNutation({ highest, swing, span }: Track, index: number, spinSquared: number): void {
  highest[index] = spinSquared + SWING_WITHOUT_NUTATION;
  swing[index] = SWING_WITHOUT_NUTATION;
  span[index] = highest[index];
}

/** Fills `highest`, `swing` and `span`, from the track's velocities and sizes of J. */
export function fillSpinRange(momenta: Momenta, track: Track): void {
  const { binary, spin1, spin2, totalSpin, effectiveSpin } = momenta;
  const { count, velocity, total, highest, swing, span } = track;
  const spinSquared = dot(totalSpin, totalSpin);
  if (!nutates(momenta)) {
    for (let index = 0; index < count; index++) fillWithoutNutation(track, index, spinSquared);
    return;
  }

  const { x1, x2, eta, delta } = binary;
  const squared1 = dot(spin1, spin1);
  const squared2 = dot(spin2, spin2);
  const imbalance = delta * (squared1 - squared2);
  const weighted = delta * (squared2 / x2 - squared1 / x1);
  const asymmetry = (delta * delta) / eta;
  const ofOrbitSquared = 4 * eta * effectiveSpin * effectiveSpin - 2 * asymmetry * (squared1 + squared2);

  for (let index = 0; index < count; index++) {
    // The cubic is S⁶ + b S⁴ + c S² + d.
    const orbital = eta / velocity[index];
    const orbitalSquared = orbital * orbital;
    const excess = total[index] * total[index] - orbitalSquared;
    const aligned = orbital * effectiveSpin;
    const b = asymmetry * orbitalSquared + 2 * (aligned - excess) + weighted;
    const c = excess * (excess - 2 * (aligned + weighted)) - 2 * imbalance * aligned + ofOrbitSquared * orbitalSquared;
    const d = excess * (weighted * excess + 2 * imbalance * aligned) + (imbalance * imbalance * orbitalSquared) / eta;

    // Viète's solution: the roots are centre − 2 radius cos(θ + 2πn/3), where cos 3θ = skew.
    const centre = b * (-1 / 3);
    const radiusSquared = centre * centre - c * (1 / 3);
    if (!(radiusSquared > 0)) {
      fillWithoutNutation(track, index, spinSquared);
      continue;
    }
    const radius = Math.sqrt(radiusSquared);
    const skew = (d + centre * (c - 2 * centre * centre)) / (2 * radius * radiusSquared);
    const halfGap = skew > 1 ? 0 : skew < -1 ? 1 : 0.5 * (1 - skew);
    const cosineOfHalf = cosineOfThird(Math.sqrt(1 - halfGap));
    const sineOfHalf = Math.sqrt(halfGap) / (4 * cosineOfHalf * cosineOfHalf - 1);
    const offset = radius * (1 - 2 * sineOfHalf * sineOfHalf);
    const spread = 2 * Math.sqrt(3) * radius * sineOfHalf * cosineOfHalf;

    // J follows its mean evolution, which can leave a root just below 0.
    highest[index] = Math.abs(centre + offset + spread);
    swing[index] = highest[index] - Math.abs(centre + offset - spread);
    span[index] = highest[index] - (centre - 2 * offset);
  }
}

/** How far S² swings above and below its value at the reference frequency, and S+² − S3² there. */
export interface ReferenceRange {
  rise: number;
  fall: number;
  span: number;
}

/**
 * Nearly aligned spins make S+ and S− a nearly double root, of which Viète's solution loses half the digits, and the
 * mean rate of precession hangs on their difference. So here the cubic is written about the given spins, as the square
 * of L · (S1 × S2) when S² has grown by 2 L δ t, and the distant root is divided out.
 */
function closeRange({ binary, spin1, spin2, velocity }: Momenta, depthOfThird: number): ReferenceRange {
  const { x1, x2, eta, delta } = binary;
  const lever = (delta * eta) / velocity;
  const ofMutual = dotInPlane(spin1, spin2) * (lever + x1 * spin2.z - x2 * spin1.z);
  const halfSlope = ofMutual + x2 * spin2.z * dotInPlane(spin1, spin1) - x1 * spin1.z * dotInPlane(spin2, spin2);
  const product = -(crossAlongOrbit(spin1, spin2) ** 2) / (eta * depthOfThird);
  const middle = (eta * lever * product - halfSlope) / (eta * depthOfThird);
  const halfWidth = Math.sqrt(middle * middle - product);
  const rise = 2 * lever * (halfWidth + middle);
  return { rise, fall: 2 * lever * (halfWidth - middle), span: rise + depthOfThird };
}

/** Works in the first entry of `scratch`. */
export function referenceRangeOf(momenta: Momenta, scratch: Track): ReferenceRange {
  const { binary, totalSpin, velocity } = momenta;
  const spinSquared = dot(totalSpin, totalSpin);
  if (!nutates(momenta)) return { rise: SWING_WITHOUT_NUTATION, fall: 0, span: spinSquared + SWING_WITHOUT_NUTATION };
  scratch.placeAt(velocity);
  scratch.total[0] = Math.sqrt(dotInPlane(totalSpin, totalSpin) + (totalSpin.z + binary.eta / velocity) ** 2);
  fillSpinRange(momenta, scratch);
  const span = scratch.span[0];
  const swing = Math.max(0, scratch.swing[0]);
  const rise = clamp(scratch.highest[0] - spinSquared, 0, swing);
  if (swing < span / 2) return closeRange(momenta, span - rise);
  return { rise, fall: Math.min(swing - rise, spinSquared), span };
}
