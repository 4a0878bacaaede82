// Whether what an aligned template leaves in the data looks like precession, or like the (3,3) mode. To first order each
// is the template times a known function of frequency, with one unknown complex factor for all detectors (Fairhurst et
// al. 2023, arXiv:2304.03731). The factor has a normal prior, so each Bayes factor has a closed form.
import type { TemplateFit } from "../filter/template-fit.ts";
import { clamp, countAtMost, cumulativeSum, sum, tabulate } from "../numerics/arrays.ts";
import { quickCosine, quickSine } from "../numerics/elementary.ts";
import { logSumExp } from "../numerics/weights.ts";
import type { Binary } from "../waveforms/binary.ts";
import { binsHz, frequencyGrid } from "../waveforms/frequency-grid.ts";
import { type WaveformModel, waveformOn } from "../waveforms/model.ts";
import { scaledBinary } from "../waveforms/scaled-binary.ts";
import { Leftover, type Modulation } from "./leftover.ts";

/** The heavier body's spin in the plane, and 4 tan(θ_JN / 2), for a typical source that is heard. */
const TYPICAL_SPIN = 0.5;
const SIDEBAND_FACTOR = 1.6;
/** The aligned masses and spins give the rate of precession only to within these factors. */
const SLOWEST = 0.6;
const FASTEST = 1.8;
const MOST_RATES = 24;
/** The (3,3) mode over the (2,2), as they leave the same orbit, is this times δ v sin θ_JN. */
const THIRD_HARMONIC = (9 / 8) * Math.sqrt(2 / 3);
const TYPICAL_SINE = 0.7;
/** An aligned template of equal masses does not show that they are. */
const LEAST_ASYMMETRY = 0.3;
/** Near the merger, the orbit stops speeding up and turning. */
const HIGHEST_VELOCITY = 0.5;

export interface LogBayesFactors {
  precession: number;
  higherModes: number;
}

/** At leading order: the angle of precession α, and tan(β / 2) for the angle β between L and J. */
function precessionAt(binary: Binary, hz: Float64Array): { angles: Float64Array; openings: Float64Array } {
  const { x1, x2, eta, chi1, chi2, velocityAtOneHz } = scaledBinary(binary);
  const velocities = hz.map((value) => Math.min(HIGHEST_VELOCITY, velocityAtOneHz * Math.cbrt(value)));
  const across = x1 * x1 * TYPICAL_SPIN;
  const along = velocities.map((velocity) => eta / velocity + x1 * x1 * chi1 + x2 * x2 * chi2);
  const steps = velocities.map((velocity, cell) => {
    const rate = ((5 / 32) * (2 + (1.5 * x2) / x1) * Math.hypot(along[cell], across)) / (eta * velocity ** 3);
    return cell === 0 ? 0 : rate * (velocity - velocities[cell - 1]);
  });
  const openings = along.map((value) => Math.min(1, Math.tan(Math.atan2(across, value) / 2)));
  return { angles: cumulativeSum(steps), openings };
}

/** The template may have settled on the loudest sideband or on its neighbour, so α is tried with both signs. */
function logBayesPrecession(leftover: Leftover, binary: Binary): number {
  const { angles, openings } = precessionAt(binary, leftover.cellsHz);
  const power = cumulativeSum(leftover.cellPowers);
  const [early, late] = [0.16, 0.84].map((share) => angles[countAtMost(power, share * power[power.length - 1])]);
  const count = clamp(Math.ceil(((FASTEST - SLOWEST) * (late - early)) / 2), 2, MOST_RATES);
  const factors = tabulate(2 * count, (trial) => {
    const rate = (trial % 2 === 0 ? 1 : -1) * (SLOWEST + ((FASTEST - SLOWEST) * ((trial >> 1) + 0.5)) / count);
    const real = openings.map((opening, cell) => opening * quickCosine(rate * angles[cell]));
    const imag = openings.map((opening, cell) => opening * quickSine(rate * angles[cell]));
    return leftover.logBayesFactor(leftover.ofCells({ real, imag }), SIDEBAND_FACTOR);
  });
  return logSumExp(factors) - Math.log(factors.length);
}

/** It passes f when the dominant mode passes 2f/3, with 3/2 of its phase. */
function thirdHarmonic(leftover: Leftover, model: WaveformModel, binary: Binary): Modulation {
  const hz = binsHz(leftover.deltaFHz, leftover.firstBin, leftover.endBin);
  const dominant = waveformOn(model, binary, frequencyGrid(hz));
  const grid = frequencyGrid(hz.map((value) => (2 * value) / 3));
  const earlier = waveformOn(model, binary, grid);
  const { delta, velocityAtOneHz } = scaledBinary(binary);
  const factor = THIRD_HARMONIC * Math.max(LEAST_ASYMMETRY, delta);
  const [real, imag] = [new Float64Array(hz.length), new Float64Array(hz.length)];
  for (let index = 0; index < hz.length; index++) {
    if (!(dominant.amplitude[index] > 0)) continue;
    const velocity = Math.min(HIGHEST_VELOCITY, velocityAtOneHz * grid.cubeRoot[index]);
    const size = (factor * velocity * earlier.amplitude[index]) / dominant.amplitude[index];
    const lead = dominant.phase[index] - 1.5 * earlier.phase[index];
    real[index] = size * quickCosine(lead);
    imag[index] = size * quickSine(lead);
  }
  return leftover.ofBins({ real, imag });
}

/** `fits` are those of this template in each detector. */
export function missingPhysics(
  model: WaveformModel,
  binary: Binary,
  fits: TemplateFit[],
  lowHz: number,
): LogBayesFactors {
  const leftover = new Leftover(fits, lowHz, model.endFrequencyHz(binary));
  if (!(sum(leftover.cellPowers) > 0)) return { precession: 0, higherModes: 0 };
  return {
    precession: logBayesPrecession(leftover, binary),
    higherModes: leftover.logBayesFactor(thirdHarmonic(leftover, model, binary), TYPICAL_SINE),
  };
}
