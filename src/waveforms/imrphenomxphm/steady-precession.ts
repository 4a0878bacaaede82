// α and ε averaged over the nutation: φ_z and ζ at leading order in Chatziioannou et al. 2017 (arXiv:1703.03967),
// equations 65, 66 and F5. Their long coefficients are those of a ratio of polynomials in v, so here the
// series are multiplied and divided as such.
import type { MeanOrbit } from "./mean-orbit.ts";
import { dotInPlane } from "./momenta.ts";
import type { Track } from "./track.ts";

/** The rates are kept to v⁴. The term in v⁵ only tells whether their series can be trusted. */
const KEPT_TERMS = 5;
const LARGEST_DROPPED_TERM = 1000;

/** The first terms of the power series of one polynomial over another. */
function seriesOfRatio(numerator: readonly number[], divisor: readonly number[], count: number): number[] {
  const series: number[] = [];
  for (let power = 0; power < count; power++) {
    let rest = power < numerator.length ? numerator[power] : 0;
    for (let step = 1; step <= power && step < divisor.length; step++) rest -= divisor[step] * series[power - step];
    series.push(rest / divisor[0]);
  }
  return series;
}

/** Power series in v of dα/dt over J v⁶, and of dε/dt over η v⁵. */
function meanRates({ momenta, range, alignedSpin, alignedShift, inPlaneSquared }: MeanOrbit): [number[], number[]] {
  const { binary, spin1, spin2, totalSpin, effectiveSpin: xi } = momenta;
  const { eta, delta } = binary;
  const swing = range.rise + range.fall;
  // The geometric mean of the in-plane part of S², between the ends of its swing.
  const geometric = Math.sqrt(Math.abs((inPlaneSquared + swing / 2) * (inPlaneSquared - swing / 2)));
  const unevenness = inPlaneSquared / geometric - 1;
  const divisor = [1, (-alignedSpin * unevenness) / eta, (-inPlaneSquared * unevenness) / (4 * eta * eta)];

  // dα/dt = J v⁶ [1/2 + (1 − ξ v) (3 / 4η + (coupling + ofSwing v²) / divisor)]
  const imbalance = delta * (dotInPlane(spin1, spin1) - dotInPlane(spin2, spin2));
  const ofShift = alignedShift * (alignedSpin + totalSpin.z - 2 * eta * xi);
  const coupling = (3 * (ofShift - imbalance)) / (4 * eta * geometric);
  const ofSwing = (3 * swing * swing) / (128 * eta * eta * eta * geometric);
  const alpha = seriesOfRatio([coupling, -xi * coupling, ofSwing, -xi * ofSwing], divisor, KEPT_TERMS + 1);
  alpha[0] += 1 / 2 + 3 / (4 * eta);
  alpha[1] -= (3 * xi) / (4 * eta);

  // dε/dt = cos β dα/dt, where J cos β is L + alignedSpin on average. The two factors also vary together.
  const together = (2 * ofSwing * (alignedSpin - eta * xi)) / eta;
  const epsilon = seriesOfRatio([0, 0, 0, together, -xi * together], divisor, KEPT_TERMS);
  for (let power = 0; power < KEPT_TERMS; power++) {
    epsilon[power] += alpha[power] + (power > 0 ? (alpha[power - 1] * alignedSpin) / eta : 0);
  }
  return [alpha, epsilon];
}

/** Each angle as a sum of functions of v, whose factors these are. */
export interface SteadyPrecession {
  orbit: MeanOrbit;
  /** α: of J v⁻² to J v². */
  alphaOfPowers: number[];
  /** α: of ln |J + L + alignedSpin|. */
  alphaOfOrbitLog: number;
  /** α: of ln |η alignedSpin + v S (J + S)|, where S² is the mean. */
  alphaOfSpinLog: number;
  /** ε: of v⁻³, v⁻², v⁻¹, ln v and v. */
  epsilonOfPowers: number[];
}

/** Undefined where the series fail. */
export function steadyPrecessionOf(orbit: MeanOrbit): SteadyPrecession | undefined {
  const [alphaRate, epsilonRate] = meanRates(orbit);
  if (!(Math.abs(alphaRate[KEPT_TERMS]) <= LARGEST_DROPPED_TERM)) return undefined;

  // With dω = 3 v² dv, dα = 3 J Σ aₙ vⁿ⁻³ dv and dε = 3 η Σ eₙ vⁿ⁻⁴ dv.
  const [a0, a1, a2, a3, a4] = seriesOfRatio(alphaRate, orbit.chirpRate, KEPT_TERMS);
  const [e0, e1, e2, e3, e4] = seriesOfRatio(epsilonRate, orbit.chirpRate, KEPT_TERMS);
  const { eta } = orbit.momenta.binary;
  const { alignedSpin, spinSquared, inPlaneSquared } = orbit;
  const spin = Math.sqrt(spinSquared);
  const aligned = alignedSpin / eta;
  const share = (eta * alignedSpin) / spinSquared;
  return {
    orbit,
    alphaOfPowers: [
      -a0,
      -(a0 * aligned + 3 * a1) / 2,
      a0 * (1.5 * aligned * aligned - spinSquared / (eta * eta)) - 1.5 * a1 * aligned - 3 * a2,
      3 * a3 + 1.5 * a4 * share,
      1.5 * a4,
    ],
    alphaOfOrbitLog: 3 * ((inPlaneSquared * (a0 * aligned - a1)) / (2 * eta) - a2 * alignedSpin - a3 * eta),
    alphaOfSpinLog: 3 * spin * (a2 + a3 * share + (a4 * eta * eta * inPlaneSquared) / (2 * spinSquared * spinSquared)),
    epsilonOfPowers: [-eta * e0, -1.5 * eta * e1, -3 * eta * e2, 3 * eta * e3, 3 * eta * e4],
  };
}

/** Sets `alpha` and `epsilon`, from the track's velocities and sizes of J. */
export function fillSteadyAngles(steady: SteadyPrecession, track: Track): void {
  const { count, velocity, logVelocity, total, alpha, epsilon } = track;
  const { orbit, alphaOfPowers: a, alphaOfOrbitLog, alphaOfSpinLog, epsilonOfPowers: e } = steady;
  const { eta } = orbit.momenta.binary;
  const { alignedSpin } = orbit;
  const spin = Math.sqrt(orbit.spinSquared);
  for (let index = 0; index < count; index++) {
    const v = velocity[index];
    const inverse = 1 / v;
    const powers = (a[0] * inverse + a[1]) * inverse + a[2] + v * (a[3] + v * a[4]);
    const orbitLog = Math.log(Math.abs(total[index] + eta * inverse + alignedSpin));
    const spinLog = Math.log(Math.abs(eta * alignedSpin + v * spin * (total[index] + spin)));
    alpha[index] = total[index] * powers + alphaOfOrbitLog * orbitLog + alphaOfSpinLog * spinLog;
    epsilon[index] = ((e[0] * inverse + e[1]) * inverse + e[2]) * inverse + e[3] * logVelocity[index] + e[4] * v;
  }
}
