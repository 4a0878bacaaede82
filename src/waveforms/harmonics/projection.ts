// What an observer sees of a harmonic. Pratten et al. 2021 (arXiv:2004.06503, section III) turn each mode into the
// frame of J, which takes a sum over 2l + 1 Wigner functions. It is the same, and far less work, to turn the observer
// into the frame of the orbit. An observer there at (θ, ϕ), whose axes of polarization are turned by γ, is the spinor
//   north = cos(θ/2) exp(−i(ϕ + γ)/2),   south = sin(θ/2) exp(−i(ϕ − γ)/2),
// and each spherical harmonic of spin weight −2 is a product of the two. A mode and its mirror image give one
// circularly polarized wave each, and the second is the first with north and south exchanged.
import type { ComplexArray } from "../../signal/series.ts";
import type { View } from "../spin-angles.ts";
import type { Harmonic, HarmonicNumber, Tilt } from "./model.ts";

/** Half the factor of each spherical harmonic's product. */
const NORM_21 = Math.sqrt(5 / (4 * Math.PI));
const NORM_22 = Math.sqrt(5 / (16 * Math.PI));
const NORM_32 = Math.sqrt(7 / (16 * Math.PI));
const NORM_33 = Math.sqrt(21 / (8 * Math.PI));
const NORM_44 = Math.sqrt(63 / (4 * Math.PI));

/** V8 keeps these in registers, as long as a loop has few products and no branch. */
interface Complex {
  real: number;
  imag: number;
}

function entry({ real, imag }: ComplexArray, index: number): Complex {
  return { real: real[index], imag: imag[index] };
}

function times({ real, imag }: Complex, other: Complex): Complex {
  return { real: real * other.real - imag * other.imag, imag: real * other.imag + imag * other.real };
}

function squared({ real, imag }: Complex): Complex {
  return { real: real * real - imag * imag, imag: 2 * real * imag };
}

/** Leaves `north` in `plus`, and `south` in `cross`. The turns about L are left out: the harmonic's phase has them. */
function placeObserver({ tiltOfTotal, tiltOfOrbit, plus, cross }: Harmonic, view: View): void {
  const [northReal, northImag, southReal, southImag] = observerAboutTotal(view, tiltOfTotal);
  const { cosine, sineReal, sineImag } = tiltOfOrbit;
  for (let index = 0; index < cosine.length; index++) {
    const direct = cosine[index];
    const real = sineReal[index];
    const imag = sineImag[index];
    plus.real[index] = direct * northReal - (real * southReal + imag * southImag);
    plus.imag[index] = direct * northImag - (imag * southReal - real * southImag);
    cross.real[index] = direct * southReal + (real * northReal + imag * northImag);
    cross.imag[index] = direct * southImag + (imag * northReal - real * northImag);
  }
}

/** The real and imaginary parts of north, then of south, in the frame of J. About L, ϕ is π/2 − phase and γ is 0. */
function observerAboutTotal({ inclination, phase }: View, { cosine, sineReal, sineImag }: Tilt): number[] {
  const [north, south] = [Math.cos(inclination / 2), Math.sin(inclination / 2)];
  const [real, imag] = [Math.cos(phase / 2 - Math.PI / 4), Math.sin(phase / 2 - Math.PI / 4)];
  const mixedReal = sineReal * real + sineImag * imag;
  const mixedImag = sineImag * real - sineReal * imag;
  return [
    cosine * north * real + south * mixedReal,
    cosine * north * imag + south * mixedImag,
    cosine * south * real - north * mixedReal,
    cosine * south * imag - north * mixedImag,
  ];
}

/** Seen from the north alone h× = −i h+, and from the south alone h× = i h+. */
function store(plus: ComplexArray, cross: ComplexArray, index: number, size: number, up: Complex, down: Complex): void {
  plus.real[index] = size * (up.real + down.real);
  plus.imag[index] = size * (up.imag + down.imag);
  cross.real[index] = size * (up.imag - down.imag);
  cross.imag[index] = size * (down.real - up.real);
}

/** north³ south* */
function radiateFirst({ amplitude, plus, cross }: Harmonic): void {
  for (let index = 0; index < amplitude.length; index++) {
    const north = entry(plus, index);
    const south = entry(cross, index);
    const mixed = times(north, { real: south.real, imag: -south.imag });
    const up = times(squared(north), mixed);
    const down = times(squared(south), { real: mixed.real, imag: -mixed.imag });
    store(plus, cross, index, NORM_21 * amplitude[index], up, down);
  }
}

/** north⁴ for (2,2), and north⁴ (2 − 3 cos θ) for (3,2) */
function radiateSecond({ amplitude, secondMode, plus, cross }: Harmonic): void {
  for (let index = 0; index < amplitude.length; index++) {
    const north = entry(plus, index);
    const south = entry(cross, index);
    const cosine = 2 * (north.real * north.real + north.imag * north.imag) - 1;
    const upShare = NORM_32 * (2 - 3 * cosine);
    const downShare = NORM_32 * (2 + 3 * cosine);
    const dominant = NORM_22 * amplitude[index];
    const { real, imag } = entry(secondMode, index);
    const up = times(squared(squared(north)), { real: dominant + upShare * real, imag: upShare * imag });
    const down = times(squared(squared(south)), { real: dominant + downShare * real, imag: downShare * imag });
    store(plus, cross, index, 1, up, down);
  }
}

/** north⁵ south */
function radiateThird({ amplitude, plus, cross }: Harmonic): void {
  for (let index = 0; index < amplitude.length; index++) {
    const north = entry(plus, index);
    const south = entry(cross, index);
    const mixed = times(north, south);
    const up = times(squared(squared(north)), mixed);
    const down = times(squared(squared(south)), mixed);
    store(plus, cross, index, NORM_33 * amplitude[index], up, down);
  }
}

/** north⁶ south² */
function radiateFourth({ amplitude, plus, cross }: Harmonic): void {
  for (let index = 0; index < amplitude.length; index++) {
    const northSquared = squared(entry(plus, index));
    const southSquared = squared(entry(cross, index));
    const mixed = times(northSquared, southSquared);
    const up = times(squared(northSquared), mixed);
    const down = times(squared(southSquared), mixed);
    store(plus, cross, index, NORM_44 * amplitude[index], up, down);
  }
}

const RADIATE: Record<HarmonicNumber, (harmonic: Harmonic) => void> = {
  1: radiateFirst,
  2: radiateSecond,
  3: radiateThird,
  4: radiateFourth,
};

/** Fills `plus` and `cross` of a harmonic that has been evaluated. Call it again for each other view. */
export function project(harmonic: Harmonic, view: View): void {
  placeObserver(harmonic, view);
  RADIATE[harmonic.m](harmonic);
}
