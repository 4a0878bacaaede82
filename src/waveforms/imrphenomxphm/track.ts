import type { FrequencyGrid } from "../frequency-grid.ts";
import { type Tilt, tiltsOfLength } from "../harmonics/model.ts";

/**
 * The precession at a list of orbital velocities: the first `count` entries of each array. It is filled in several
 * short loops, since the processor then overlaps the square roots and divisions of neighbouring entries.
 */
export class Track {
  count = 0;
  readonly velocity: Float64Array;
  readonly logVelocity: Float64Array;

  /** The azimuth of L about J, up to a constant. */
  readonly alpha: Float64Array;
  /** ∫ cos β dα, up to a constant: the turn about L that the frame must undo. */
  readonly epsilon: Float64Array;
  /** β is the angle between L and J. */
  readonly cosBeta: Float64Array;
  /** α and β as a harmonic takes them. */
  readonly tilt: Tilt<Float64Array>;

  /** The size of J, where that of L is η / v. */
  readonly total: Float64Array;
  /** S+², the largest square of the total spin in a cycle of nutation. */
  readonly highest: Float64Array;
  /** S+² − S−², how far that square falls in a cycle. */
  readonly swing: Float64Array;
  /** S+² − S3², where S3² is the third root of the nutation's cubic. */
  readonly span: Float64Array;
  /** ψ, the argument of the nutation's elliptic sine. */
  readonly nutationPhase: Float64Array;
  /** sin 2ψ and cos 2ψ */
  readonly doubleSine: Float64Array;
  readonly doubleCosine: Float64Array;
  /** S² itself. */
  readonly spinSquared: Float64Array;

  constructor(readonly capacity: number) {
    this.velocity = new Float64Array(capacity);
    this.logVelocity = new Float64Array(capacity);
    this.alpha = new Float64Array(capacity);
    this.epsilon = new Float64Array(capacity);
    this.cosBeta = new Float64Array(capacity);
    this.tilt = tiltsOfLength(capacity);
    this.total = new Float64Array(capacity);
    this.highest = new Float64Array(capacity);
    this.swing = new Float64Array(capacity);
    this.span = new Float64Array(capacity);
    this.nutationPhase = new Float64Array(capacity);
    this.doubleSine = new Float64Array(capacity);
    this.doubleCosine = new Float64Array(capacity);
    this.spinSquared = new Float64Array(capacity);
  }

  placeAt(velocity: number): void {
    this.count = 1;
    this.velocity[0] = velocity;
    this.logVelocity[0] = Math.log(velocity);
  }

  placeOn({ cubeRoot, log }: FrequencyGrid, velocityAtOneHz: number): void {
    const { velocity, logVelocity } = this;
    const logAtOneHz = Math.log(velocityAtOneHz);
    this.count = cubeRoot.length;
    for (let index = 0; index < cubeRoot.length; index++) {
      velocity[index] = velocityAtOneHz * cubeRoot[index];
      logVelocity[index] = logAtOneHz + log[index] * (1 / 3);
    }
  }
}

/** One way to follow the precession of one binary. */
export interface Precession {
  /** The size of L at the reference frequency, which sets the direction of J. */
  readonly orbitalAtReference: number;
  /** The size of the remnant's spin, from the signed spin that it would have without precession. */
  remnantSpin(spinIfAligned: number): number;
  /** Fills α, ε and cos β at the track's velocities. */
  fill(track: Track): void;
}
