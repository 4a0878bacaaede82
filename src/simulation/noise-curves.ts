// Smooth noise curves, fitted by test/reference/simulation/fit-noise.py to measured spectra without their lines,
// and to the design curves in LALSuite.
import type { DetectorName } from "../detectors/names.ts";
import { logSpaced } from "../numerics/arrays.ts";
import type { NoiseCurve } from "../signal/noise-curve.ts";

export const NOISE_CURVE_NAMES = ["O4a-H1", "O4a-L1", "O3-V1", "GEO-HF", "ET-D", "CE"] as const;
export type NoiseCurveName = (typeof NOISE_CURVE_NAMES)[number];

/** PSD = 1e-48 / Hz × Σ coefficient × (f / 100 Hz)^power. */
const POWERS = [-20, -10, -6, -3, -1, 0, 1, 2];
const COEFFICIENTS: Record<NoiseCurveName, number[]> = {
  "O4a-H1": [1.11e-11, 0.00413, 0.481, 1.92, 11.2, 3.08, 0, 0.208],
  "O4a-L1": [4.85e-12, 0.000273, 0, 1.94, 11.4, 3.37, 0, 0.135],
  "O3-V1": [1.4e-10, 0.00558, 1.9, 23.0, 0, 83.0, 12.5, 13.5],
  "GEO-HF": [0.000112, 59.1, 0, 496, 12800, 0, 41.0, 5.74],
  "ET-D": [0, 0, 0, 9.67e-5, 0.169, 0, 0.00604, 0.00265],
  CE: [0, 1.23e-11, 3.84e-7, 0, 0.00291, 0.0205, 0, 0.00127],
};

/** K1 and I1 have no curve of their own, and borrow one. */
const DEFAULT_NAMES: Record<DetectorName, NoiseCurveName> = {
  H1: "O4a-H1",
  L1: "O4a-L1",
  V1: "O3-V1",
  K1: "O3-V1",
  I1: "O4a-L1",
  G1: "GEO-HF",
  E1: "ET-D",
  E2: "ET-D",
  E3: "ET-D",
  CE: "CE",
};

const curves = new Map<NoiseCurveName, NoiseCurve>();

function fittedCurve(name: NoiseCurveName): NoiseCurve {
  const frequenciesHz = logSpaced(10, 8192, 1000);
  const psd = frequenciesHz.map((hz) =>
    COEFFICIENTS[name].reduce(
      (total, coefficient, term) => total + 1e-48 * coefficient * (hz / 100) ** POWERS[term],
      0,
    ),
  );
  return { frequenciesHz, psd, origin: `the ${name} curve` };
}

export function namedNoiseCurve(name: NoiseCurveName): NoiseCurve {
  const curve = curves.get(name) ?? fittedCurve(name);
  curves.set(name, curve);
  return curve;
}

export function defaultNoiseCurve(detector: DetectorName): NoiseCurve {
  return namedNoiseCurve(DEFAULT_NAMES[detector]);
}
