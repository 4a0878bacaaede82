// AssemblyScript. The Butterworth filter of signal/high-pass.ts.
import { Changed, Numbers } from "../../numerics/kernels/heap";
import { HIGH_PASS_ORDER } from "./layout";

/** One pair of poles, by the bilinear transform: y = gain (x − 2 x₁ + x₂) − feedback1 y₁ − feedback2 y₂ */
class Section {
  private gain: f64;
  private feedback1: f64;
  private feedback2: f64;
  private state1: f64 = 0;
  private state2: f64 = 0;

  constructor(pair: i32, order: i32, warpedCorner: f64) {
    const damping = 2 * Math.sin((Math.PI * (2 * pair + 1)) / (2 * order));
    const squared = warpedCorner * warpedCorner;
    const gain = 1 / (1 + damping * warpedCorner + squared);
    this.gain = gain;
    this.feedback1 = 2 * (squared - 1) * gain;
    this.feedback2 = (1 - damping * warpedCorner + squared) * gain;
  }

  filter(sample: f64): f64 {
    const input = this.gain * sample;
    const output = input + this.state1;
    this.state1 = this.state2 - 2 * input - this.feedback1 * output;
    this.state2 = input - this.feedback2 * output;
    return output;
  }
}

/** The sections share a loop because each alone would wait on its own feedback. */
function pass(samples: Numbers, warpedCorner: f64, start: i32, end: i32, step: i32): void {
  const first = new Section(0, HIGH_PASS_ORDER, warpedCorner);
  const second = new Section(1, HIGH_PASS_ORDER, warpedCorner);
  const third = new Section(2, HIGH_PASS_ORDER, warpedCorner);
  const fourth = new Section(3, HIGH_PASS_ORDER, warpedCorner);
  for (let index = start; index !== end; index += step) {
    const afterFirst = inline.always(first.filter(samples[index]));
    const afterSecond = inline.always(second.filter(afterFirst));
    const afterThird = inline.always(third.filter(afterSecond));
    samples[index] = inline.always(fourth.filter(afterThird));
  }
}

export function highPass(samples: Changed, warpedCorner: f64): void {
  pass(samples, warpedCorner, 0, samples.length, 1);
  pass(samples, warpedCorner, samples.length - 1, -1, -1);
}
