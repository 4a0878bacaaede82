import { createHash } from "node:crypto";

/** Seeded random numbers: xoshiro128** (Blackman and Vigna 2021). */
export class Random {
  private readonly state = new Int32Array(4);
  private spareNormal = Number.NaN;

  /** Each list of labels, such as (seed, case, detector), names an independent stream. */
  constructor(...labels: (string | number)[]) {
    const digest = createHash("sha256").update(JSON.stringify(labels)).digest();
    for (let word = 0; word < 4; word++) this.state[word] = digest.readInt32LE(4 * word);
  }

  /** Uniform on (0, 1), never at an end. */
  uniform(): number {
    const state = this.state;
    const scrambled = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return ((scrambled >>> 0) + 0.5) / 4294967296;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** An integer from 0 to count − 1. */
  index(count: number): number {
    return Math.floor(count * this.uniform());
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = Number.NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radiusSquared = x * x + y * y;
      if (radiusSquared >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radiusSquared)) / radiusSquared);
      this.spareNormal = y * scale;
      return x * scale;
    }
  }
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

const HALTON_BASES = [2, 3, 5, 7, 11, 13];

/** One coordinate, in (0, 1), of a point of the Halton sequence, which fills a cube more evenly than chance. */
export function halton(index: number, dimension: number): number {
  const base = HALTON_BASES[dimension];
  let value = 0;
  let digitWeight = 1 / base;
  for (let rest = index + 1; rest > 0; rest = Math.floor(rest / base)) {
    value += (rest % base) * digitWeight;
    digitWeight /= base;
  }
  return value;
}
