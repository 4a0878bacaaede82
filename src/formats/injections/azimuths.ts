import { tabulate } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import { Random } from "../../numerics/random.ts";
import type { Quantities } from "../table/quantities.ts";

type Azimuth = "phase" | "phi_1" | "phi_2" | "phi_12" | "phi_jl";

/** Within a turn either way, with room for a rounded 2π. Degrees soon fail this. */
export const isAngle = (angle: number): boolean => Math.abs(angle) < 6.284;

/** The angles about an axis that the spins need. One that the table lacks is drawn from the seed, once. */
export class Azimuths {
  readonly drawn = new Map<Azimuth, Float64Array>();
  private readonly given: Quantities;
  private readonly seed: number;

  constructor(given: Quantities, seed: number) {
    this.given = given;
    this.seed = seed;
  }

  of(name: Azimuth): Float64Array {
    const known = this.given.take(name, name === "phase" ? undefined : isAngle) ?? this.drawn.get(name);
    if (known) return known;
    const random = new Random("azimuth", this.seed, name);
    const angles = tabulate(this.given.rowCount, () => random.between(0, TWO_PI));
    this.drawn.set(name, angles);
    return angles;
  }
}
