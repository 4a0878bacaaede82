// What people do to strain before they hand it over. The sections are GWpy's and SciPy's, run here sample by sample.
import { readFileSync } from "node:fs";
import { tabulate } from "../../src/numerics/arrays.ts";
import { inverseRealFft, realFft } from "../../src/signal/fft.ts";

const RATE = 2048;
const SECTIONS = JSON.parse(readFileSync(new URL("../reference/signal/filters.json", import.meta.url), "utf8"));

/** As scipy.signal.sosfilt. */
export const forwards = (name) => (samples) => {
  const output = samples.slice();
  for (const [b0, b1, b2, , a1, a2] of SECTIONS[name]) {
    let [first, second] = [0, 0];
    output.forEach((input, index) => {
      output[index] = b0 * input + first;
      first = b1 * input - a1 * output[index] + second;
      second = b2 * input - a2 * output[index];
    });
  }
  return output;
};

/** As scipy.signal.sosfiltfilt, but for the ends. */
export const bothWays = (name) => (samples) => forwards(name)(forwards(name)(samples).reverse()).reverse();

/** A Hamming-windowed sinc with no delay, as scipy.signal.firwin makes. */
export const firLowPass = (cornerHz, reach) => (samples) => {
  const taps = tabulate(reach + 1, (tap) => {
    const sinc = tap === 0 ? (2 * cornerHz) / RATE : Math.sin((2 * Math.PI * cornerHz * tap) / RATE) / (Math.PI * tap);
    return sinc * (0.54 + 0.46 * Math.cos((Math.PI * tap) / reach));
  });
  const at = (index) => samples[index] ?? 0;
  return samples.map((_, index) =>
    taps.reduce(
      (total, weight, tap) => total + weight * (tap === 0 ? at(index) : at(index - tap) + at(index + tap)),
      0,
    ),
  );
};

/** Multiplies the amplitude at each frequency. */
export const withGain = (gainAt) => (samples) => {
  const { real, imag } = realFft(samples);
  const scaled = (value, bin) => value * gainAt((bin * RATE) / samples.length);
  return inverseRealFft({ real: real.map(scaled), imag: imag.map(scaled) });
};

export const times = (factor) => (samples) => samples.map((sample) => factor * sample);

export const withLine = (hz, amplitude) => (samples) =>
  samples.map((sample, index) => sample + amplitude * Math.sin((2 * Math.PI * hz * index) / RATE));

/** The candidate with every detector's samples changed. */
export function spoilt(candidate, change) {
  return { ...candidate, strain: candidate.strain.map((series) => ({ ...series, samples: change(series.samples) })) };
}
