// AssemblyScript. The loops that place the nodes and check them.
import { Changed, Filled, Numbers, newArray } from "../../numerics/kernels/heap";

/** The integral of the nodes per Hz of filter/node-spacing.ts from `lowHz` to `hz`. Each comes with its power 2/3. */
function positionAt(lowHz: f64, lowPower: f64, perLog: f64, perHz: f64, steep: f64, hz: f64, power: f64): f64 {
  return perLog * Math.log(hz / lowHz) + perHz * (hz - lowHz) + 1.5 * steep * (1 / lowPower - 1 / power);
}

export function nodePosition(lowHz: f64, perLog: f64, perHz: f64, steep: f64, hz: f64): f64 {
  return positionAt(lowHz, Math.cbrt(lowHz * lowHz), perLog, perHz, steep, hz, Math.cbrt(hz * hz));
}

/** Inverts `nodePosition` at evenly spaced positions. */
export function nodeFrequencies(
  lowHz: f64,
  perLog: f64,
  perHz: f64,
  steep: f64,
  firstPosition: f64,
  step: f64,
  frequenciesHz: Filled,
): void {
  const lowPower = Math.cbrt(lowHz * lowHz);
  let hz = lowHz;
  for (let index = 0; index < frequenciesHz.length; index++) {
    // Newton's method from the frequency before. The position is concave in f, so it converges from below.
    let missing: f64;
    do {
      const power = Math.cbrt(hz * hz);
      const position = positionAt(lowHz, lowPower, perLog, perHz, steep, hz, power);
      missing = firstPosition + index * step - position;
      hz = Math.max(0.5 * hz, hz + missing / (perLog / hz + perHz + steep / (hz * power)));
    } while (Math.abs(missing) >= 1e-3);
    frequenciesHz[index] = hz;
  }
}

/**
 * Raises `delaysSeconds` to one template's group delays between neighbouring frequencies, until only a negligible
 * share of its power remains. Returns how many intervals that was.
 */
export function longestDelays(
  hz: Numbers,
  noiseWeights: Numbers,
  amplitude: Numbers,
  turns: Numbers,
  negligibleShare: f64,
  delaysSeconds: Changed,
): i32 {
  let remaining: f64 = 0;
  for (let index = 0; index < hz.length; index++)
    remaining += noiseWeights[index] * (amplitude[index] * amplitude[index]);
  const negligible = negligibleShare * remaining;
  let index = 0;
  for (; index < hz.length - 1 && remaining > negligible; index++) {
    const delay = Math.abs(turns[index + 1] - turns[index]) / (hz[index + 1] - hz[index]);
    delaysSeconds[index] = Math.max(delaysSeconds[index], delay);
    remaining -= noiseWeights[index] * (amplitude[index] * amplitude[index]);
  }
  return index;
}

/**
 * The root-mean-square error, over its size, of a template that is delayed by `seconds` and interpolated with `shares`
 * from the even frequencies to the odd ones.
 */
export function interpolationError(
  hz: Numbers,
  weights: Numbers,
  amplitude: Numbers,
  turns: Numbers,
  seconds: f64,
  shares: Numbers,
): f64 {
  const real = newArray(hz.length);
  const imag = newArray(hz.length);
  for (let index = 0; index < hz.length; index++) {
    const total = turns[index] + hz[index] * seconds;
    const phase = 2 * Math.PI * (total - nearest(total));
    real[index] = amplitude[index] * Math.cos(phase);
    imag[index] = amplitude[index] * Math.sin(phase);
  }
  const reach = shares.length - 1;
  let errorPower: f64 = 0;
  let power: f64 = 0;
  for (let midway = reach; midway + reach < hz.length; midway += 2) {
    let errorReal = -real[midway];
    let errorImag = -imag[midway];
    for (let tap = 0; tap <= reach; tap++) {
      errorReal += shares[tap] * real[midway - reach + 2 * tap];
      errorImag += shares[tap] * imag[midway - reach + 2 * tap];
    }
    errorPower += weights[midway] * (errorReal * errorReal + errorImag * errorImag);
    power += weights[midway] * (amplitude[midway] * amplitude[midway]);
  }
  return Math.sqrt(errorPower / power);
}
