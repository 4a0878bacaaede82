// AssemblyScript.

/** exp(i n step) for n = 0, 1, 2, ..., without a sine and a cosine at each step. */
export class Rotor {
  real: f64 = 1;
  imag: f64 = 0;
  private cosineLessOne: f64;
  private sine: f64;

  constructor(stepRadians: f64) {
    // cos − 1 keeps its precision for small steps, where cos itself does not.
    const halfSine = Math.sin(stepRadians / 2);
    this.cosineLessOne = -2 * halfSine * halfSine;
    this.sine = Math.sin(stepRadians);
  }

  advance(): void {
    const real = this.real;
    const imag = this.imag;
    this.real = real + (real * this.cosineLessOne - imag * this.sine);
    this.imag = imag + (real * this.sine + imag * this.cosineLessOne);
  }
}
