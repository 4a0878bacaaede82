// An injection's spins and orientation as LALSuite takes them, from whichever of their forms a table has.
import { InputError } from "../../errors.ts";
import { tabulate } from "../../numerics/arrays.ts";
import type { InjectionTable } from "../../simulation/injection.ts";
import { DEFAULT_REFERENCE_HZ } from "../../waveforms/full-binary.ts";
import { cartesianSpins } from "../../waveforms/spin-angles.ts";
import { combined, requireAll } from "../table/columns.ts";
import type { Quantities } from "../table/quantities.ts";
import type { Pair } from "../table/source-columns.ts";
import { alignedSpin, BODIES, type Body, cartesianInPlane, isPolarAngle, isSpin } from "../table/spin-columns.ts";
import { type Azimuths, isAngle } from "./azimuths.ts";

type SpinColumn = `spin${Body}${"x" | "y" | "z"}`;
export type Orientation = Pick<InjectionTable, SpinColumn | "inclination" | "phase" | "fRefHz">;

export function orientationOf(given: Quantities, masses: Pair, azimuths: Azimuths): Orientation {
  const hasCartesian = (["spin_1x", "spin_1y", "spin_2x", "spin_2y", "s1x_n", "s2x_n"] as const).some((name) =>
    given.has(name),
  );
  const isTilted = BODIES.some(
    (body) =>
      given.has(`a_${body}`, `tilt_${body}`) &&
      inPlaneSize(given.peek(`a_${body}`), given.peek(`tilt_${body}`))?.some(Boolean),
  );
  const isAboutL = given.has("inclination") && (hasCartesian || !given.has("phi_jl"));
  if (isTilted && given.has("theta_jn") && !isAboutL) return fromBilbyAngles(given, masses, azimuths);

  const [spin1z, spin2z] = alignedSpins(given, masses);
  const [[spin1x, spin1y], [spin2x, spin2y]] = BODIES.map((body) => inPlaneSpin(given, body, azimuths) ?? []);
  const precesses = [spin1x, spin1y, spin2x, spin2y].some((values) => values?.some(Boolean));
  if (precesses && given.has("theta_jn") && !given.has("inclination")) {
    throw new InputError(
      `${given.origin}: with spins in the orbital plane, theta_jn is not the inclination. Give these spins with ` +
        "inclination (iota), or give theta_jn with a_1, tilt_1, a_2, tilt_2, phi_12 and phi_jl.",
    );
  }
  const spins = { spin1x, spin1y, spin1z, spin2x, spin2y, spin2z };
  for (const body of BODIES) {
    const part = (axis: "x" | "y" | "z", row: number): number => spins[`spin${body}${axis}`]?.[row] ?? 0;
    const sizes = tabulate(given.rowCount, (row) => Math.hypot(part("x", row), part("y", row), part("z", row)));
    requireAll(sizes, `the size of spin ${body}`, (size) => size < 1 + 1e-6, given.origin);
  }
  return {
    ...spins,
    inclination: given.take("inclination", isAngle) ?? given.take("theta_jn", isAngle),
    phase: given.take("phase") ?? azimuths.drawn.get("phase"),
    fRefHz: referenceFrequencies(given, precesses),
  };
}

/** A magnitude with no tilt could point anywhere. */
function checkedAlignedSpin(given: Quantities, body: Body): Float64Array | undefined {
  const spin = alignedSpin(given, body, isSpin);
  if (spin || !given.take(`a_${body}`)?.some(Boolean)) return spin;
  throw given.lacks(`the direction of spin ${body} (tilt_${body})`);
}

function alignedSpins(given: Quantities, [mass1, mass2]: Pair): (Float64Array | undefined)[] {
  const spins = BODIES.map((body) => checkedAlignedSpin(given, body));
  const [first, second] = spins;
  const chiEff = first && second ? undefined : given.take("chi_eff", isSpin);
  if (!chiEff) return spins;
  const known = first ?? second;
  if (!known) {
    given.assume("Both aligned spins are set to chi_eff.");
    return [chiEff, chiEff];
  }
  const [knownMass, otherMass] = first ? [mass1, mass2] : [mass2, mass1];
  const other = chiEff.map((chi, row) => chi + ((chi - known[row]) * knownMass[row]) / otherMass[row]);
  requireAll(other, "the aligned spin that chi_eff implies", isSpin, given.origin);
  given.assume(`The aligned spin of body ${first ? 2 : 1} follows from chi_eff.`);
  return first ? [known, other] : [other, known];
}

/** A tilt of π, however it was rounded, leaves nothing in the plane. */
function inPlaneSize(sizes: Float64Array | undefined, tilts: Float64Array | undefined): Float64Array | undefined {
  return combined(sizes, tilts, (size, tilt) => (tilt > Math.PI - 1e-4 ? 0 : size * Math.sin(tilt)));
}

function inPlaneSpin(given: Quantities, body: Body, azimuths: Azimuths): Float64Array[] | undefined {
  const cartesian = cartesianInPlane(given, body, () => azimuths.of("phase"));
  if (cartesian) return cartesian;
  const sizes = given.has(`a_${body}`, `tilt_${body}`)
    ? inPlaneSize(given.take(`a_${body}`, isSpin), given.take(`tilt_${body}`, isPolarAngle))
    : given.take(`chi_${body}_in_plane`, isSpin);
  if (!sizes?.some(Boolean)) return undefined;
  const followsFirst = body === 2 && given.has("phi_12") && !given.has("phi_2");
  const angles = azimuths.of(followsFirst ? "phi_1" : `phi_${body}`);
  const offsets = followsFirst ? azimuths.of("phi_12") : undefined;
  return [Math.cos, Math.sin].map((part) => sizes.map((size, row) => size * part(angles[row] + (offsets?.[row] ?? 0))));
}

function fromBilbyAngles(given: Quantities, [mass1, mass2]: Pair, azimuths: Azimuths): Orientation {
  const [[a1, tilt1], [a2, tilt2]] = BODIES.map((body) => {
    if (given.has(`tilt_${body}`, `a_${body}`))
      return [given.require(`a_${body}`, isSpin), given.require(`tilt_${body}`, isPolarAngle)];
    // A spin along the orbit is one with no tilt, of either sign.
    const zeros = new Float64Array(given.rowCount);
    return [checkedAlignedSpin(given, body) ?? zeros, zeros];
  });
  const thetaJn = given.require("theta_jn", isPolarAngle);
  const [phi12, phiJl, phase] = (["phi_12", "phi_jl", "phase"] as const).map((name) => azimuths.of(name));
  const fRefHz = referenceFrequencies(given, true);
  const rows = Array.from(thetaJn, (_, row) =>
    cartesianSpins(
      { mass1: mass1[row], mass2: mass2[row] },
      {
        a1: a1[row],
        a2: a2[row],
        tilt1: tilt1[row],
        tilt2: tilt2[row],
        phi12: phi12[row],
        phiJl: phiJl[row],
        thetaJn: thetaJn[row],
      },
      phase[row],
      fRefHz?.[row] ?? DEFAULT_REFERENCE_HZ,
    ),
  );
  const column = (pick: (row: (typeof rows)[number]) => number): Float64Array => Float64Array.from(rows, pick);
  return {
    spin1x: column(({ inPlaneSpins }) => inPlaneSpins.spin1x),
    spin1y: column(({ inPlaneSpins }) => inPlaneSpins.spin1y),
    spin1z: column(({ binary }) => binary.spin1z),
    spin2x: column(({ inPlaneSpins }) => inPlaneSpins.spin2x),
    spin2y: column(({ inPlaneSpins }) => inPlaneSpins.spin2y),
    spin2z: column(({ binary }) => binary.spin2z),
    inclination: column(({ inclination }) => inclination),
    phase,
    fRefHz,
  };
}

/** As in LALSuite and PyCBC, precessing spins with no reference frequency, or with 0, hold where the signal starts. */
function referenceFrequencies(given: Quantities, precesses: boolean): Float64Array | undefined {
  const stated = given.take("f_ref", (hz) => hz >= 0);
  if (stated?.every(Boolean)) return stated;
  if (!precesses) return undefined;
  const starts = given.take("f_lower", (hz) => hz >= 0);
  given.assume(`With no f_ref, the spins hold at ${starts?.some(Boolean) ? "f_lower" : `${DEFAULT_REFERENCE_HZ} Hz`}.`);
  return tabulate(given.rowCount, (row) => stated?.[row] || starts?.[row] || DEFAULT_REFERENCE_HZ);
}
