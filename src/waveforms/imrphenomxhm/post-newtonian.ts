// The higher modes' stationary-phase amplitudes to 3PN order: García-Quirós et al. 2020 (arXiv:2001.10914),
// equations E10 to E14. Below, χs and χa are half the sum and half the difference of the spins.
import type { ScaledBinary } from "../scaled-binary.ts";

/** A mode's amplitude over the (2,2) mode's leading term is scale · |Σ (real[k] + i imaginary[k]) vᵏ|. */
export interface ModeSeries {
  scale: number;
  /** Orders 0 to 6, in the orbital velocity v = (2π M f / m)^(1/3). Order 0 is zero. */
  real: number[];
  /** Orders 0 to 6, of which those below 4 are zero. */
  imaginary: number[];
}

const { PI, LN2 } = Math;
const LN_THREE_HALVES = Math.log(1.5);

// Each mode's own factor, times (m / 2)^(7/6) since it passes f when the (2,2) mode passes 2 f / m.
const SCALE_21 = (Math.SQRT2 / 3) * 0.5 ** (7 / 6);
const SCALE_33 = (3 / 4) * Math.sqrt(5 / 7) * 1.5 ** (7 / 6);
const SCALE_32 = Math.sqrt(5 / 7) / 3;
const SCALE_44 = (4 / 9) * Math.sqrt(10 / 7) * 2 ** (7 / 6);

export function series21({ eta, delta, chi1, chi2 }: ScaledBinary): ModeSeries {
  const chiS = (chi1 + chi2) / 2;
  const chiA = (chi1 - chi2) / 2;
  const deltaChiS = delta * chiS;
  const spin = chiA + deltaChiS;

  const order3 = (delta * (335 + 1404 * eta)) / 672;
  const order4 = (3427 * spin - eta * (8404 * chiA + 3860 * deltaChiS)) / 1344 - PI * delta;
  const order5 =
    (delta * (-964357 + eta * (-23670792 + 21535920 * eta))) / 8128512 +
    3 * PI * spin +
    (-307 / 16 + (213 / 4) * eta) * chiA * chiS +
    delta * ((-307 / 32 + 10 * eta) * chiA * chiA + (-307 / 32 + (39 / 8) * eta) * chiS * chiS);
  const spinOrbit6 =
    143063173 * spin + eta * ((128873808 * eta - 546199608) * chiA - (3859632 * eta + 169191096) * deltaChiS);
  const cubic6 =
    ((243 / 64 - 15 * eta) * chiA + (729 / 64 - 15 * eta) * deltaChiS) * chiA * chiA +
    ((729 / 64 - (489 / 16) * eta) * chiA + (243 / 64 - (3 / 16) * eta) * deltaChiS) * chiS * chiS;
  const order6 = PI * delta * (-2455 / 1344 + (417 / 112) * eta) + spinOrbit6 / 5419008 + cubic6;
  const imaginary4 = -delta * (1 / 2 + 2 * LN2);
  const imaginary6 = -delta * (335 / 1344 + (1489 / 112) * eta + LN2 * (335 / 336 + (89 / 28) * eta));
  return {
    scale: SCALE_21,
    real: [0, delta, -1.5 * spin, order3, order4, order5, order6],
    imaginary: [0, 0, 0, 0, imaginary4, 0, imaginary6],
  };
}

export function series33({ eta, delta, chi1, chi2 }: ScaledBinary): ModeSeries {
  const chiS = (chi1 + chi2) / 2;
  const chiA = (chi1 - chi2) / 2;
  const deltaChiS = delta * chiS;
  const spin = chiA + deltaChiS;

  const order3 = (delta * (-1945 + 2268 * eta)) / 672;
  const order4 = (65 / 24) * spin - (eta * (28 * chiA + 2 * deltaChiS)) / 3 + PI * delta;
  const order5 =
    (delta * (-1077664867 + eta * (-5926068792 + 2966264784 * eta))) / 447068160 +
    (-81 / 16 + (81 / 4) * eta) * chiA * chiS +
    delta * ((-81 / 32 + 10 * eta) * chiA * chiA + (-81 / 32 + eta / 8) * chiS * chiS);
  const spinOrbit6 =
    22007835 * spin - eta * ((80190540 + 12428640 * eta) * chiA + (31722300 + 6078240 * eta) * deltaChiS);
  const order6 = (PI * delta * (-9193500 + 17826480 * eta) + spinOrbit6) / 2177280;
  const imaginary4 = delta * (-21 / 5 + 6 * LN_THREE_HALVES);
  const imaginary6 = (delta * (26467560 - 98774368 * eta + LN_THREE_HALVES * (-37810800 + 37558080 * eta))) / 2177280;
  return {
    scale: SCALE_33,
    real: [0, delta, 0, order3, order4, order5, order6],
    imaginary: [0, 0, 0, 0, imaginary4, 0, imaginary6],
  };
}

export function series32({ eta, delta, chi1, chi2 }: ScaledBinary): ModeSeries {
  const chiS = (chi1 + chi2) / 2;
  const chiA = (chi1 - chi2) / 2;

  const order4 = (10471 + eta * (-61625 + 82460 * eta)) / 10080;
  const order5 = ((-3955 + eta * (10810 - 12600 * eta)) * chiS + (-3955 + 11865 * eta) * delta * chiA) / 840;
  const order6 =
    (824173699 + eta * (-26069649 + eta * (-13202119896 + 5907445488 * eta))) / 447068160 +
    8 * PI * eta * chiS +
    (81 / 16 - (1633 / 48) * eta) * delta * chiA * chiS +
    (81 / 32 + eta * (-563 / 32 + 30 * eta)) * chiA * chiA +
    (81 / 32 + eta * (-2549 / 96 + (313 / 24) * eta)) * chiS * chiS;
  return {
    scale: SCALE_32,
    real: [0, 0, 3 * eta - 1, -4 * eta * chiS, order4, order5, order6],
    imaginary: [0, 0, 0, 0, 0, 3 - (66 / 5) * eta, 0],
  };
}

export function series44({ eta, delta, chi1, chi2 }: ScaledBinary): ModeSeries {
  const chiS = (chi1 + chi2) / 2;
  const chiA = (chi1 - chi2) / 2;

  const order2 = 1 - 3 * eta;
  const order4 = (-158383 + eta * (641105 - 446460 * eta)) / 36960;
  const order5 = 2 * PI * order2 + ((565 + eta * (-2075 + 1140 * eta)) * chiS + 565 * order2 * delta * chiA) / 120;
  const order6 =
    (7888301437 + eta * (-745140957231 + eta * (2271682065240 - 805075876080 * eta))) / 29059430400 -
    (81 / 16) * order2 * delta * chiA * chiS +
    (-81 / 32 + eta * (563 / 32 - 30 * eta)) * chiA * chiA +
    (-81 / 32 + eta * (247 / 32 - (3 / 8) * eta)) * chiS * chiS;
  return {
    scale: SCALE_44,
    real: [0, 0, order2, 0, order4, order5, order6],
    imaginary: [0, 0, 0, 0, 0, -42 / 5 + (1193 / 40) * eta + 8 * LN2 * order2, 0],
  };
}

/** The velocity at M f = 0.008, where the model takes the sign of the (2,1) mode. */
const SIGN_VELOCITY = Math.cbrt(2 * PI * 0.008);

/** Whether the (2,1) mode's amplitude in time is positive, to 1.5PN order. Its mass and spin terms can cancel. */
export function isPositive21({ eta, delta, chi1, chi2 }: ScaledBinary): boolean {
  const spin = (chi1 - chi2 + delta * (chi1 + chi2)) / 2;
  return delta + SIGN_VELOCITY * (-1.5 * spin + SIGN_VELOCITY * delta * (-17 / 28 + (5 / 7) * eta)) > 0;
}
