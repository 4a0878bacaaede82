// Models of several harmonics. The work for one source comes in three steps, so that each can be repeated without those
// before it: `setUp` for the masses and spins, `evaluate` for each harmonic's frequencies, and `project` for a view.
import { countAtMost } from "../../numerics/arrays.ts";
import { type ComplexArray, complexZeros } from "../../signal/series.ts";
import { type FrequencyGrid, frequencyGrid } from "../frequency-grid.ts";
import type { FullBinary } from "../full-binary.ts";

/** Harmonic m is all that varies as m times the orbital phase. It passes f when the dominant one passes 2 f / m. */
export const HARMONIC_NUMBERS = [1, 2, 3, 4] as const;
export type HarmonicNumber = (typeof HARMONIC_NUMBERS)[number];

export interface HarmonicModel {
  /** Whether it takes spins in the orbital plane. */
  readonly precesses: boolean;
  /** Make one and use it for source after source. */
  newSignal(): HarmonicSignal;
}

export interface HarmonicSignal {
  /** All the work that does not depend on frequency. Either body may be the heavier. */
  setUp(source: FullBinary): void;
  /** Fills in all that does not depend on the view. It is finite past the model's end too. */
  evaluate(harmonic: Harmonic): void;
}

/** A lean by β towards the azimuth α, as cos(β/2) and sin(β/2) exp(−iα). */
export interface Tilt<Values = number> {
  cosine: Values;
  sineReal: Values;
  sineImag: Values;
}

export function tiltsOfLength(length: number): Tilt<Float64Array> {
  return { cosine: new Float64Array(length), sineReal: new Float64Array(length), sineImag: new Float64Array(length) };
}

/** Moments of the inspiral: those at which harmonic `m` passes the frequencies of `grid`. */
export interface Moments {
  m: HarmonicNumber;
  grid: FrequencyGrid;
}

/**
 * One harmonic at 1 Mpc, on a grid of its own, in LAL's Fourier convention: it adds `plus` · exp(−i `phase`) to h+,
 * and `cross` · exp(−i `phase`) to h×. The phase holds all the quick variation, and is the same for every view. The
 * two complex amplitudes vary only as quickly as the orbit precesses.
 *
 * To advance the orbit by φ under spins that stay put as the observer sees them, add φ to the view's phase and turn
 * the in-plane spins by −φ about L. That multiplies both amplitudes by exp(i m φ).
 */
export class Harmonic {
  /** Unwrapped, in radians. */
  readonly phase: Float64Array;
  /** In strain per Hz, as `project` left them. */
  readonly plus: ComplexArray;
  readonly cross: ComplexArray;

  /** The size of the strongest mode in the frame that follows the orbit: (2,1), (2,2), (3,3) or (4,4). */
  readonly amplitude: Float64Array;
  /** The (3,2) mode over exp(−i `phase`). Empty unless m is 2. */
  readonly secondMode: ComplexArray;
  /** How far J leans from L at the reference frequency, and which way. Undefined without precession. */
  tiltOfTotal: Tilt | undefined;
  /** The same at each frequency, in a frame that has J along z. */
  readonly tiltOfOrbit: Tilt<Float64Array>;

  constructor(
    readonly m: HarmonicNumber,
    readonly grid: FrequencyGrid,
    /** It passes its frequencies at these, from `firstMoment` on. */
    readonly moments: Moments = { m, grid },
    readonly firstMoment = 0,
  ) {
    const { length } = grid.hz;
    this.phase = new Float64Array(length);
    this.plus = complexZeros(length);
    this.cross = complexZeros(length);
    this.amplitude = new Float64Array(length);
    this.secondMode = complexZeros(m === 2 ? length : 0);
    this.tiltOfOrbit = tiltsOfLength(length);
  }
}

/**
 * All harmonics, each at m/2 times those of the dominant one's frequencies that bring it above `lowHz` and at most to
 * `highHz`. They share their moments, so the precession, which is most of the work, is found once for all of them.
 */
export function harmonicsInStep(dominantHz: Float64Array, lowHz: number, highHz: number): Harmonic[] {
  const moments: Moments = { m: 2, grid: frequencyGrid(dominantHz) };
  return HARMONIC_NUMBERS.map((m) => {
    const hz = dominantHz.map((dominant) => (dominant * m) / 2);
    const first = countAtMost(hz, lowHz);
    return new Harmonic(m, frequencyGrid(hz.subarray(first, countAtMost(hz, highHz))), moments, first);
  });
}
