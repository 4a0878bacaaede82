// Many draws of the polarization angle, the orbital phase and the distance at once, each for a direction and time of its
// own, and for the source whose response is in the filter's workspace.
import { TWO_PI } from "../../numerics/constants.ts";
import { LANES } from "../../numerics/kernel.ts";
import { FAINTEST_SNR } from "../coherent/distance-weights.ts";
import type { Network } from "./arrivals.ts";
import type { HarmonicFilter } from "./filter.ts";
import { FLOATS_PER_ANGLES, UNIFORMS_PER_DRAW } from "./kernels/layout.ts";
import { kernel, type Workspace } from "./workspace.ts";

/** Steps that spread any run of draws evenly: the powers of 1 / x, where x⁵ = x + 1 (Roberts 2018). */
const LATTICE_STEPS = [1, 2, 3, 4].map((power) => 1.1673039782614187 ** -power);

/** After `draw`, each one's estimate of the likelihood is `weightOf` it, times exp of its log-likelihood. */
export class Orientations {
  /** To fill in first: the arrivals at the first detector, from its window's centre. */
  readonly seconds: Float32Array;
  readonly logLikelihoods: Float32Array;
  readonly distancesMpc: Float32Array;
  private readonly shared: Workspace["shared"];

  /** The draws of one call either share their uniform numbers, or spread them. */
  constructor(
    private readonly filter: HarmonicFilter,
    private readonly network: Network,
    uniforms: "shared" | "spread",
  ) {
    const { shared } = filter.workspace;
    this.shared = shared;
    this.seconds = shared.pickedSeconds;
    this.logLikelihoods = shared.logLikelihoods;
    this.distancesMpc = shared.distancesMpc;
    shared.lattice.fill(0);
    if (uniforms === "spread") shared.lattice.set(LATTICE_STEPS, UNIFORMS_PER_DRAW);
  }

  /** `power` is what the second harmonic's likelihood is raised to, as a guide. `uniforms` are the first draw's. */
  draw(sights: Float32Array, count: number, power: number, uniforms: ArrayLike<number>): void {
    const { series, stations, lattice, pickedWeights, angles } = this.shared;
    const { detectors, distanceMaxMpc } = this.network;
    lattice.set(uniforms);
    kernel.functions.orient(
      series,
      stations,
      detectors.length,
      sights,
      this.seconds,
      count,
      this.filter.guiding,
      power,
      distanceMaxMpc,
      FAINTEST_SNR,
      lattice,
      pickedWeights,
      this.logLikelihoods,
      this.distancesMpc,
      angles,
    );
  }

  /** The prior's density over the proposal's. Where it is 0, the draw's other values mean nothing. */
  weightOf(draw: number): number {
    const weight = this.shared.pickedWeights[draw];
    const { distanceWeight } = this.network;
    return distanceWeight && weight > 0 ? weight * distanceWeight(this.distancesMpc[draw]) : weight;
  }

  anglesOf(draw: number): { psi: number; phase: number } {
    const { angles } = this.shared;
    const lane = draw % LANES;
    const at = (draw - lane) * FLOATS_PER_ANGLES + lane;
    return {
      psi: (Math.atan2(angles[at + LANES], angles[at]) / 2 + Math.PI) % Math.PI,
      phase: (Math.atan2(angles[at + 3 * LANES], angles[at + 2 * LANES]) + TWO_PI) % TWO_PI,
    };
  }
}
