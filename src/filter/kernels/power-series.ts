// AssemblyScript.
import { Numbers, newArray } from "../../numerics/kernels/heap";
import { COMPLEX_BYTES, VECTOR_BYTES } from "../../numerics/kernels/vector";

/** One detector's |z|², between its samples too. Positions are counted in samples. */
export class PowerSeries {
  samples: Numbers;
  /** What the last `seek` found. */
  position: f64 = 0;
  power: f64 = 0;

  constructor(length: i32) {
    this.samples = newArray(length);
  }

  /** From one lane of a batch, which holds four real parts and then four imaginary parts for each sample. */
  load(lane: usize): void {
    const samples = this.samples;
    for (let index = 0, count = samples.length; index < count; index++) {
      const real = <f64>load<f32>(lane + COMPLEX_BYTES * index);
      const imag = <f64>load<f32>(lane + COMPLEX_BYTES * index, VECTOR_BYTES);
      samples[index] = real * real + imag * imag;
    }
  }

  /** Finds the highest power from `low` to `high`, which is at a peak or at an end. */
  seek(low: f64, high: f64): void {
    const samples = this.samples;
    const first = <i32>Math.floor(low + 0.5);
    const last = <i32>Math.floor(high + 0.5);
    let highest: f64 = 0;
    for (let index = first; index <= last; index++) if (samples[index] > highest) highest = samples[index];
    this.power = -1;
    for (let index = first; index <= last; index++) {
      // Between samples the power can rise by a little, or, at an end, by the slope.
      const atEnd = index === first || index === last;
      if (atEnd || (samples[index] > 0.8 * highest && this.isPeak(index))) this.tryNear(index, low, high);
    }
  }

  isPeak(index: i32): bool {
    return this.samples[index] >= this.samples[index - 1] && this.samples[index] >= this.samples[index + 1];
  }

  /** Maximises the quartic through five samples, within a sample of the middle one. */
  private tryNear(index: i32, low: f64, high: f64): void {
    const samples = this.samples;
    const centre = samples[index];
    const nearSum = samples[index + 1] + samples[index - 1] - 2 * centre;
    const farSum = samples[index + 2] + samples[index - 2] - 2 * centre;
    const nearDifference = samples[index + 1] - samples[index - 1];
    const farDifference = samples[index + 2] - samples[index - 2];
    const linear = (8 * nearDifference - farDifference) / 12;
    const quadratic = (16 * nearSum - farSum) / 24;
    const cubic = (farDifference - 2 * nearDifference) / 12;
    const quartic = (farSum - 4 * nearSum) / 24;
    let offset = quadratic < 0 ? -linear / (2 * quadratic) : Math.sign(linear);
    if (quadratic < 0 && Math.abs(offset) < 1) {
      offset -= (offset * offset * (3 * cubic + 4 * quartic * offset)) / (2 * quadratic);
    }
    offset = Math.max(Math.max(-1, low - index), Math.min(Math.min(1, high - index), offset));
    const power = centre + offset * (linear + offset * (quadratic + offset * (cubic + offset * quartic)));
    if (power <= this.power) return;
    this.power = power;
    this.position = index + offset;
  }
}
