// The binaries that a search looks for, and its prior over them: uniform in ln(chirp mass), and at each chirp mass a
// mixture of usual binaries and of all the rest.
import { drawAlignedSpin } from "../inference/spaces/prior.ts";
import type { Random } from "../numerics/random.ts";
import { type Binary, chirpMass, componentMasses } from "../waveforms/binary.ts";

export const LIGHTEST_BODY = 1;
export const HEAVIEST_BODY = 500;
const LOWEST_MASS_RATIO = 0.01;
const LARGEST_SPIN = 0.99;
/** In the detector frame. Such a body is usually a neutron star, and then spins slowly. */
const HEAVIEST_SLOW_BODY = 2.5;
const SLOW_SPIN = 0.1;

const LOWEST_CHIRP_MASS = chirpMass({ mass1: LIGHTEST_BODY, mass2: LIGHTEST_BODY });
/** The prior's width in ln(chirp mass). */
export const LOG_CHIRP_MASS_RANGE: number = Math.log(HEAVIEST_BODY / LIGHTEST_BODY);

export const SLICE_COUNT = 28;
const SLICE_RATIO = Math.exp(LOG_CHIRP_MASS_RANGE / SLICE_COUNT);

/** A range of chirp masses, about 25% wide. */
export interface Slice {
  lightest: number;
  heaviest: number;
}

/** From light to heavy. */
export const SLICES: readonly Slice[] = Array.from({ length: SLICE_COUNT }, (_, index) => ({
  lightest: LOWEST_CHIRP_MASS * SLICE_RATIO ** index,
  heaviest: LOWEST_CHIRP_MASS * SLICE_RATIO ** (index + 1),
}));

/** As wide as the others, with this chirp mass in the middle. */
export function sliceAround(chirp: number): Slice {
  const ratio = chirpMassAt({ lightest: 1, heaviest: SLICE_RATIO }, 0.5);
  return { lightest: chirp / ratio, heaviest: (chirp * SLICE_RATIO) / ratio };
}

/** Positions run from 0 at the heavy end to 1 at the light one, evenly in the chirp time, which goes as Mc^(−5/3). */
export function chirpMassAt({ lightest, heaviest }: Slice, position: number): number {
  return ((1 - position) * heaviest ** (-5 / 3) + position * lightest ** (-5 / 3)) ** (-3 / 5);
}

/** A binary, but for its chirp mass. */
export interface Shape {
  massRatio: number;
  spin1z: number;
  spin2z: number;
}

export function shapeOf({ mass1, mass2, spin1z, spin2z }: Binary): Shape {
  return { massRatio: mass2 / mass1, spin1z, spin2z };
}

export function binaryOf({ massRatio, spin1z, spin2z }: Shape, chirp: number): Binary {
  const { mass1, mass2 } = componentMasses(chirp, massRatio);
  return { mass1, mass2, spin1z, spin2z };
}

/** Each kind's share of the prior. */
export const KIND_SHARES = { usual: 0.9, unusual: 0.1 } as const;
export type Kind = keyof typeof KIND_SHARES;

function usualSpin(mass: number, random: Random): number {
  return drawAlignedSpin(mass < HEAVIEST_SLOW_BODY ? SLOW_SPIN : LARGEST_SPIN, random);
}

/** Usual binaries are uniform in mass ratio. The others are uniform in its logarithm, and in each spin. */
function drawAnyShape(kind: Kind, chirp: number, random: Random): Shape {
  if (kind === "unusual") {
    return {
      massRatio: LOWEST_MASS_RATIO ** random.uniform(),
      spin1z: random.between(-LARGEST_SPIN, LARGEST_SPIN),
      spin2z: random.between(-LARGEST_SPIN, LARGEST_SPIN),
    };
  }
  const massRatio = random.between(LOWEST_MASS_RATIO, 1);
  const { mass1, mass2 } = componentMasses(chirp, massRatio);
  return { massRatio, spin1z: usualSpin(mass1, random), spin2z: usualSpin(mass2, random) };
}

/** A shape whose bodies are within the limits somewhere in the slice. Beyond the limits, it has equal masses. */
export function drawShape(kind: Kind, slice: Slice, random: Random): Shape {
  const isWithin = (massRatio: number): boolean =>
    componentMasses(slice.heaviest, massRatio).mass2 >= LIGHTEST_BODY &&
    componentMasses(slice.lightest, massRatio).mass1 <= HEAVIEST_BODY;
  const hasRoom = isWithin(0.9);
  for (;;) {
    const shape = drawAnyShape(kind, chirpMassAt(slice, 0.5), random);
    if (!hasRoom) return { ...shape, massRatio: 1 };
    if (isWithin(shape.massRatio)) return shape;
  }
}
