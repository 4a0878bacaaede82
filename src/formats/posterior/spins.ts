// A posterior's spins and orientation as Bilby's angles, with the bodies in the table's order.
import { tabulate } from "../../numerics/arrays.ts";
import { DEFAULT_REFERENCE_HZ } from "../../waveforms/full-binary.ts";
import { precessingSpin, type SpinAngles, type SpinningBinary, spinAngles } from "../../waveforms/spin-angles.ts";
import { combined } from "../table/columns.ts";
import type { Quantities } from "../table/quantities.ts";
import type { Pair } from "../table/source-columns.ts";
import { alignedSpin, BODIES, type Body, cartesianInPlane, hasSignedMagnitudes } from "../table/spin-columns.ts";

export type SpinName = `chi_${Body | "p"}` | `a_${Body}` | `tilt_${Body}` | "phi_12" | "phi_jl" | "theta_jn";
type Spins = Partial<Record<SpinName, Float64Array>>;

/** What the table states is kept. The rest is derived where it can be. */
export function spinsOf(given: Quantities, masses: Pair): Spins {
  const [chi_1, chi_2] = BODIES.map((body) => alignedSpin(given, body));
  const derived = chi_1 && chi_2 ? derivedSpins(given, masses, [chi_1, chi_2]) : undefined;
  const spins: Spins = { chi_1, chi_2 };
  for (const name of ["tilt_1", "tilt_2", "phi_12", "phi_jl", "chi_p", "theta_jn"] as const) {
    spins[name] = given.takeIfWhole(name) ?? derived?.[name];
  }
  for (const name of ["a_1", "a_2"] as const) {
    spins[name] = hasSignedMagnitudes(given) ? undefined : (given.takeIfWhole(name) ?? derived?.[name]);
  }
  // With no precession J lies along L.
  if (!derived) spins.theta_jn ??= given.takeIfWhole("inclination");
  return spins;
}

/** Undefined if the table has no spin in the orbital plane. */
function derivedSpins(given: Quantities, [mass1, mass2]: Pair, [spin1z, spin2z]: Pair): Spins | undefined {
  const zeros = new Float64Array(given.rowCount);
  const phase = given.takeIfWhole("phase");
  const [first, second] = BODIES.map((body) => inPlaneSpin(given, body, phase ?? zeros));
  if (![first, second].some((spin) => spin?.x.some(Boolean) || spin?.y.some(Boolean))) return undefined;

  const hasAzimuths = [first, second].every((spin) => spin?.hasAzimuth ?? true);
  // cogwheel's spins are measured from the line of sight, and so need no phase.
  const hasView = hasAzimuths && (phase || given.has("s1x_n")) && !given.has("theta_jn", "phi_jl");
  const inclination = hasView ? given.takeIfWhole("inclination") : undefined;
  const referenceHz = inclination && given.takeIfWhole("f_ref");
  if (inclination && !referenceHz?.every(Boolean))
    given.assume(`With no f_ref, the spins hold at ${DEFAULT_REFERENCE_HZ} Hz.`);

  const sourceAt = (row: number): SpinningBinary => ({
    binary: { mass1: mass1[row], mass2: mass2[row], spin1z: spin1z[row], spin2z: spin2z[row] },
    inPlaneSpins: {
      spin1x: first?.x[row] ?? 0,
      spin1y: first?.y[row] ?? 0,
      spin2x: second?.x[row] ?? 0,
      spin2y: second?.y[row] ?? 0,
      referenceHz: referenceHz?.[row] || DEFAULT_REFERENCE_HZ,
    },
  });
  const angles = Array.from(zeros, (_, row) =>
    spinAngles(sourceAt(row), { inclination: inclination?.[row] ?? 0, phase: phase?.[row] ?? 0 }),
  );
  const column = (name: keyof SpinAngles): Float64Array => Float64Array.from(angles, (row) => row[name]);
  return {
    a_1: column("a1"),
    a_2: column("a2"),
    tilt_1: column("tilt1"),
    tilt_2: column("tilt2"),
    chi_p: tabulate(given.rowCount, (row) => precessingSpin(sourceAt(row))),
    ...(hasAzimuths && { phi_12: column("phi12") }),
    ...(inclination && { phi_jl: column("phiJl"), theta_jn: column("thetaJn") }),
  };
}

/** A spin of unknown azimuth is put along x, which serves for all that depends on its size alone. */
function inPlaneSpin(
  given: Quantities,
  body: Body,
  phase: Float64Array,
): { x: Float64Array; y: Float64Array; hasAzimuth: boolean } | undefined {
  const sizes = given.has(`a_${body}`, `tilt_${body}`)
    ? combined(given.takeIfWhole(`a_${body}`), given.takeIfWhole(`tilt_${body}`), (size, tilt) => size * Math.sin(tilt))
    : undefined;
  const cartesian = sizes && given.has("phi_jl") ? undefined : cartesianInPlane(given, body, () => phase);
  if (cartesian) return { x: cartesian[0], y: cartesian[1], hasAzimuth: true };
  if (!sizes) return undefined;
  const azimuths = given.takeIfWhole(`phi_${body}`);
  const [x, y] = [Math.cos, Math.sin].map((part) => sizes.map((size, row) => size * part(azimuths?.[row] ?? 0)));
  return { x, y, hasAzimuth: azimuths !== undefined };
}
