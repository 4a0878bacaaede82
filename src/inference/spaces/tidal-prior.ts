// Each body that can be a neutron star has a Λ that is uniform up to `lambda_max`. The data measure Λ̃ = w₁ Λ₁ + w₂ Λ₂ and
// little else, so this is that prior in two other coordinates, each from 0 to 1. The `share` is Λ̃ over the most that the
// masses allow. The `place` says where on that line of equal Λ̃ two stars lie. With fewer stars, one or both are dummies.
import { clamp } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import type { Masses } from "../../waveforms/binary.ts";
import { NO_TIDES, type Tides } from "../../waveforms/full-binary.ts";
import { tidalWeight } from "../../waveforms/lambda-tilde.ts";
import { canBeNeutronStar } from "./prior.ts";

export function drawUniformTides({ mass1, mass2 }: Masses, lambdaMax: number, random: Random): Tides {
  const [lambda1, lambda2] = [mass1, mass2].map((mass) => (canBeNeutronStar(mass) ? lambdaMax * random.uniform() : 0));
  return { lambda1, lambda2 };
}

/** At given masses. */
export class TidalPrior {
  readonly largestLambdaTilde: number;
  /** The parts of that which each body gives. The heavier one's is the larger, unless it is a black hole. */
  private readonly first: number;
  private readonly second: number;

  constructor(
    { mass1, mass2 }: Masses,
    private readonly lambdaMax: number,
  ) {
    const first = canBeNeutronStar(mass1) ? tidalWeight(mass1, mass2) : 0;
    const second = canBeNeutronStar(mass2) ? tidalWeight(mass2, mass1) : 0;
    this.largestLambdaTilde = (first + second) * lambdaMax;
    this.first = first > 0 ? first / (first + second) : 0;
    this.second = 1 - this.first;
  }

  tidesAt(share: number, place: number): Tides {
    const { first, second, lambdaMax } = this;
    if (this.largestLambdaTilde === 0) return NO_TIDES;
    if (first === 0) return { lambda1: 0, lambda2: share * lambdaMax };
    const ofSecond = this.leastOfSecond(share) + place * this.rangeOfSecond(share);
    return { lambda1: clamp((share - second * ofSecond) / first, 0, 1) * lambdaMax, lambda2: ofSecond * lambdaMax };
  }

  /** The inverse of `tidesAt`. A dummy is undefined. */
  coordinatesOf({ lambda1, lambda2 }: Tides): { share?: number; place?: number } {
    if (this.largestLambdaTilde === 0) return {};
    const share = (this.first * lambda1 + this.second * lambda2) / this.lambdaMax;
    if (this.first === 0) return { share };
    return { share, place: (lambda2 / this.lambdaMax - this.leastOfSecond(share)) / this.rangeOfSecond(share) };
  }

  /** The sum of two uniform numbers has a trapezium for its density. */
  densityAt(share: number): number {
    return this.first === 0 ? 1 : this.rangeOfSecond(share) / this.first;
  }

  /** The integral of that density. */
  chanceBelow(share: number): number {
    const { first, second } = this;
    if (first === 0) return clamp(share, 0, 1);
    const beyond = (corner: number): number => Math.max(0, share - corner) ** 2;
    return (beyond(0) - beyond(first) - beyond(second) + beyond(1)) / (2 * first * second);
  }

  private leastOfSecond(share: number): number {
    return Math.max(0, (share - this.first) / this.second);
  }

  private rangeOfSecond(share: number): number {
    return Math.min(1, share / this.second) - this.leastOfSecond(share);
  }
}
