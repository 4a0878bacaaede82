// An observer at (θ, ϕ) in the frame of the orbit, whose axes of polarization are turned by γ, is the spinor
//   north = cos(θ/2) exp(−i(ϕ + γ)/2),   south = sin(θ/2) exp(−i(ϕ − γ)/2),
// and each spherical harmonic of spin weight −2 is a product of the two. A mode and its mirror image give one
// circularly polarized wave each, and the second is the first with north and south exchanged.
import type { ComplexArray } from "../../signal/series.ts";
import type { View } from "../spin-angles.ts";
import type { Harmonic, HarmonicNumber, Tilt } from "./model.ts";

/** The arrays of a harmonic that a view reads and writes. */
export type Arrays = Pick<Harmonic, "tiltOfOrbit" | "amplitude" | "secondMode" | "plus" | "cross">;

/** Half the factor of each spherical harmonic's product. */
const NORM_21 = Math.sqrt(5 / (4 * Math.PI));
const NORM_22 = Math.sqrt(5 / (16 * Math.PI));
const NORM_32 = Math.sqrt(7 / (16 * Math.PI));
const NORM_33 = Math.sqrt(21 / (8 * Math.PI));
const NORM_44 = Math.sqrt(63 / (4 * Math.PI));

/** V8 keeps these in registers, as long as a loop has few products, no branch and no imported function. */
interface Complex {
  real: number;
  imag: number;
}

function times({ real, imag }: Complex, other: Complex): Complex {
  return { real: real * other.real - imag * other.imag, imag: real * other.imag + imag * other.real };
}

function squared({ real, imag }: Complex): Complex {
  return { real: real * real - imag * imag, imag: 2 * real * imag };
}

/** One component of a spinor in some frame, and its partner: a lean turns it into cosine · own + sine · partner. */
interface Component {
  ownReal: number;
  ownImag: number;
  partnerReal: number;
  partnerImag: number;
}

function componentsOf(north: Complex, south: Complex): [north: Component, south: Component] {
  return [
    { ownReal: north.real, ownImag: north.imag, partnerReal: -south.real, partnerImag: south.imag },
    { ownReal: south.real, ownImag: south.imag, partnerReal: north.real, partnerImag: -north.imag },
  ];
}

function leaned(component: Component, cosine: number, sineReal: number, sineImag: number): Complex {
  const { ownReal, ownImag, partnerReal, partnerImag } = component;
  return {
    real: cosine * ownReal + sineReal * partnerReal - sineImag * partnerImag,
    imag: cosine * ownImag + sineReal * partnerImag + sineImag * partnerReal,
  };
}

/** Seen from the north alone h× = −i h+, and from the south alone h× = i h+. */
function store(plus: ComplexArray, cross: ComplexArray, index: number, size: number, up: Complex, down: Complex): void {
  plus.real[index] = size * (up.real + down.real);
  plus.imag[index] = size * (up.imag + down.imag);
  cross.real[index] = size * (up.imag - down.imag);
  cross.imag[index] = size * (down.real - up.real);
}

/** north³ south* */
function radiateFirst({ tiltOfOrbit, amplitude, plus, cross }: Arrays, toNorth: Component, toSouth: Component): void {
  const { cosine, sineReal, sineImag } = tiltOfOrbit;
  for (let index = 0; index < amplitude.length; index++) {
    const north = leaned(toNorth, cosine[index], sineReal[index], sineImag[index]);
    const south = leaned(toSouth, cosine[index], sineReal[index], sineImag[index]);
    const mixed = times(north, { real: south.real, imag: -south.imag });
    const up = times(squared(north), mixed);
    const down = times(squared(south), { real: mixed.real, imag: -mixed.imag });
    store(plus, cross, index, NORM_21 * amplitude[index], up, down);
  }
}

/** north⁴ for (2,2), and north⁴ (2 − 3 cos θ) for (3,2) */
function radiateSecond(
  { tiltOfOrbit, amplitude, secondMode, plus, cross }: Arrays,
  toNorth: Component,
  toSouth: Component,
): void {
  const { cosine, sineReal, sineImag } = tiltOfOrbit;
  for (let index = 0; index < amplitude.length; index++) {
    const north = leaned(toNorth, cosine[index], sineReal[index], sineImag[index]);
    const south = leaned(toSouth, cosine[index], sineReal[index], sineImag[index]);
    const cosTheta = 2 * (north.real * north.real + north.imag * north.imag) - 1;
    const upShare = NORM_32 * (2 - 3 * cosTheta);
    const downShare = NORM_32 * (2 + 3 * cosTheta);
    const dominant = NORM_22 * amplitude[index];
    const real = secondMode.real[index];
    const imag = secondMode.imag[index];
    const up = times(squared(squared(north)), { real: dominant + upShare * real, imag: upShare * imag });
    const down = times(squared(squared(south)), { real: dominant + downShare * real, imag: downShare * imag });
    store(plus, cross, index, 1, up, down);
  }
}

/** north⁵ south */
function radiateThird({ tiltOfOrbit, amplitude, plus, cross }: Arrays, toNorth: Component, toSouth: Component): void {
  const { cosine, sineReal, sineImag } = tiltOfOrbit;
  for (let index = 0; index < amplitude.length; index++) {
    const north = leaned(toNorth, cosine[index], sineReal[index], sineImag[index]);
    const south = leaned(toSouth, cosine[index], sineReal[index], sineImag[index]);
    const mixed = times(north, south);
    const up = times(squared(squared(north)), mixed);
    const down = times(squared(squared(south)), mixed);
    store(plus, cross, index, NORM_33 * amplitude[index], up, down);
  }
}

/** north⁶ south² */
function radiateFourth({ tiltOfOrbit, amplitude, plus, cross }: Arrays, toNorth: Component, toSouth: Component): void {
  const { cosine, sineReal, sineImag } = tiltOfOrbit;
  for (let index = 0; index < amplitude.length; index++) {
    const northSquared = squared(leaned(toNorth, cosine[index], sineReal[index], sineImag[index]));
    const southSquared = squared(leaned(toSouth, cosine[index], sineReal[index], sineImag[index]));
    const mixed = times(northSquared, southSquared);
    const up = times(squared(northSquared), mixed);
    const down = times(squared(southSquared), mixed);
    store(plus, cross, index, NORM_44 * amplitude[index], up, down);
  }
}

const RADIATE = { 1: radiateFirst, 2: radiateSecond, 3: radiateThird, 4: radiateFourth };

/** Fills `plus` and `cross`. The turns about L are left out: the harmonic's phase has them. */
export function radiate(m: HarmonicNumber, arrays: Arrays, tiltOfTotal: Tilt, { inclination, phase }: View): void {
  // About L at the reference frequency, ϕ is π/2 − phase and γ is 0.
  const turn = { real: Math.cos(phase / 2 - Math.PI / 4), imag: Math.sin(phase / 2 - Math.PI / 4) };
  const [north, south] = componentsOf(
    times(turn, { real: Math.cos(inclination / 2), imag: 0 }),
    times(turn, { real: Math.sin(inclination / 2), imag: 0 }),
  );
  const { cosine, sineReal, sineImag } = tiltOfTotal;
  const [toNorth, toSouth] = componentsOf(
    leaned(north, cosine, -sineReal, -sineImag),
    leaned(south, cosine, -sineReal, -sineImag),
  );
  RADIATE[m](arrays, toNorth, toSouth);
}
