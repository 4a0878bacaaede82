// What an observer sees of a harmonic. Pratten et al. 2021 (arXiv:2004.06503, section III) turn each mode into the
// frame of J, which takes a sum over 2l + 1 Wigner functions. It is the same, and far less work, to turn the observer
// into the frame of the orbit.
import { type ComplexArray, complexZeros } from "../../signal/series.ts";
import type { View } from "../spin-angles.ts";
import { type Arrays, radiate } from "./circular-waves.ts";
import type { Harmonic, Tilt } from "./model.ts";

const NO_TILT: Tilt = { cosine: 1, sineReal: 0, sineImag: 0 };

/** Without precession a view is one factor for each mode. Entry 0 gives the strongest mode's, and 1 the second's. */
const unitModes: Arrays = {
  tiltOfOrbit: { cosine: Float64Array.of(1, 1), sineReal: new Float64Array(2), sineImag: new Float64Array(2) },
  amplitude: Float64Array.of(1, 0),
  secondMode: { real: Float64Array.of(0, 1), imag: new Float64Array(2) },
  plus: complexZeros(2),
  cross: complexZeros(2),
};

function fillFromFactors(
  { amplitude, secondMode }: Harmonic,
  factors: ComplexArray,
  { real, imag }: ComplexArray,
): void {
  const strongest = { real: factors.real[0], imag: factors.imag[0] };
  const second = { real: factors.real[1], imag: factors.imag[1] };
  for (let index = 0; index < amplitude.length; index++) {
    real[index] = strongest.real * amplitude[index];
    imag[index] = strongest.imag * amplitude[index];
  }
  for (let index = 0; index < secondMode.real.length; index++) {
    real[index] += second.real * secondMode.real[index] - second.imag * secondMode.imag[index];
    imag[index] += second.real * secondMode.imag[index] + second.imag * secondMode.real[index];
  }
}

/** Fills `plus` and `cross` of a harmonic that has been evaluated. Call it again for each other view. */
export function project(harmonic: Harmonic, view: View): void {
  if (harmonic.tiltOfTotal) {
    radiate(harmonic.m, harmonic, harmonic.tiltOfTotal, view);
    return;
  }
  radiate(harmonic.m, unitModes, NO_TILT, view);
  fillFromFactors(harmonic, unitModes.plus, harmonic.plus);
  fillFromFactors(harmonic, unitModes.cross, harmonic.cross);
}
