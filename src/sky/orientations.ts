// BAYESTAR's quadrature over inclination and polarisation.
//
// With u = cos(inclination), a detector sees the amplitude z = F+(ψ) (1 + u²)/2 − i u F×(ψ). Let P = Σ F+ ρ and
// C = Σ F× ρ over the detectors' complex SNRs, at ψ = 0. Then |Σ z* ρ|² is a fixed combination of |P|², |C|², Re P C*
// and Im P C* for each orientation, however many detectors there are. Σ |z|² is the same combination of the sums of
// F+², F×² and F+ F×.
import { LANES } from "../numerics/kernel.ts";
import { ORIENTATION_FIELDS, ORIENTATIONS } from "./kernels/layout.ts";

/** The positive half of the 10-point Gauss-Legendre rule: nodes and weights. */
const GAUSS_LEGENDRE = [
  [0.9739065285171717, 0.0666713443086881],
  [0.8650633666889845, 0.1494513491505806],
  [0.6794095682990244, 0.219086362515982],
  [0.4333953941292472, 0.2692667193099963],
  [0.1488743389816312, 0.2955242247147529],
];

/** Of BAYESTAR's ten steps in 2ψ, the second five only change the sign of z. */
const POLARIZATIONS = 5;

/** For each four orientations, five vectors: the four coefficients, and the weight. The weights sum to 1. */
export function orientationTable(): Float32Array {
  const inclinations = [...GAUSS_LEGENDRE, ...GAUSS_LEGENDRE.toReversed().map(([u, weight]) => [-u, weight])];
  const entries = inclinations.flatMap(([u, weight]) =>
    Array.from({ length: POLARIZATIONS }, (_, step) => [
      ...coefficients(u, (Math.PI * step) / POLARIZATIONS),
      weight / (2 * POLARIZATIONS),
    ]),
  );
  const table = new Float32Array(ORIENTATIONS * ORIENTATION_FIELDS);
  entries.forEach((entry, orientation) => {
    const lane = orientation % LANES;
    for (let field = 0; field < ORIENTATION_FIELDS; field++)
      table[(orientation - lane) * ORIENTATION_FIELDS + field * LANES + lane] = entry[field];
  });
  return table;
}

function coefficients(u: number, twoPsi: number): number[] {
  const plus = (1 + u * u) / 2;
  const cosine = Math.cos(twoPsi);
  const sine = Math.sin(twoPsi);
  return [
    (plus * cosine) ** 2 + (u * sine) ** 2,
    (plus * sine) ** 2 + (u * cosine) ** 2,
    2 * (plus * plus - u * u) * cosine * sine,
    2 * plus * u,
  ];
}
