// The two spins nutate, so that the square of their sum S swings between two roots of a cubic: Chatziioannou et al.
// 2017 (arXiv:1703.03967), equations 21 and 22, and appendix B.
import { dot, type Momenta, type Vector } from "./momenta.ts";
import type { Track } from "./track.ts";

/** The swing that LALSuite gives a binary that does not nutate, to keep the mean rate of precession finite. */
const SWING_WITHOUT_NUTATION = 1e-9;

function liesAlongOrbit(spin: Vector): boolean {
  return Math.sqrt(dot(spin, spin)) === Math.abs(spin.z);
}

/** cos(φ / 3) from cos φ, for φ up to π/2: two of Halley's steps on 4 u³ − 3 u = cos φ reach full precision. */
function cosineOfThird(cosine: number): number {
  let guess = 1 - (1 - Math.sqrt(3) / 2) * (1 - cosine);
  for (let step = 0; step < 2; step++) {
    const excess = guess * (4 * guess * guess - 3) - cosine;
    const slope = 12 * guess * guess - 3;
    guess -= (excess * slope) / (slope * slope - 12 * guess * excess);
  }
  return guess;
}

function fillWithoutNutation({ highest, swing, span }: Track, index: number, spinSquared: number): void {
  highest[index] = spinSquared + SWING_WITHOUT_NUTATION;
  swing[index] = SWING_WITHOUT_NUTATION;
  span[index] = highest[index];
}

/** Fills `highest`, `swing` and `span`, from the track's velocities and sizes of J. */
export function fillSpinRange({ binary, spin1, spin2, totalSpin, effectiveSpin }: Momenta, track: Track): void {
  const { count, velocity, total, highest, swing, span } = track;
  const spinSquared = dot(totalSpin, totalSpin);
  if (liesAlongOrbit(spin1) || liesAlongOrbit(spin2)) {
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
