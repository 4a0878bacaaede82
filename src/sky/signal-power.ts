// How one template's squared SNR is spread over frequency in each detector.

import type { DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { filled } from "../numerics/array-kernel.ts";
import { logSpaced, tabulate } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { rounded } from "../numerics/rounding.ts";
import { signalKernel } from "../signal/kernel.ts";
import { psdAt } from "../signal/noise-curve.ts";
import { type ComplexArray, complexZeros } from "../signal/series.ts";
import { describeBinary } from "../waveforms/binary.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { requireInRange, type WaveformModel, waveformOn } from "../waveforms/model.ts";
import type { Coinc } from "./coinc.ts";

export interface TemplateOptions {
  model: WaveformModel;
  fLowHz: number;
  /** The template fades in from this frequency up to `fLowHz`. Without it, it starts sharply. */
  fadeInFromHz?: number;
}

export interface SignalPower {
  frequenciesHz: Float64Array;
  /** Each frequency's share of the squared SNR. */
  shares: Float64Array;
  /** Where the source, face on and overhead, would have SNR 1. */
  horizonMpc: number;
  /** The Cramér-Rao bound on the arrival time at SNR 1. */
  timingSeconds: number;
}

const NODES = 2048;
const DEFAULT_FINAL_HZ = 2048;
/** Pipelines' noise curves roll off falsely near their top frequency. */
const TRUSTED_PART_OF_CURVE = 0.95;

export function finalFrequencyHz(coinc: Coinc): number {
  return coinc.fFinalHz ?? DEFAULT_FINAL_HZ;
}

/** One entry for each trigger. */
export function signalPowers(coinc: Coinc, options: TemplateOptions): SignalPower[] {
  const { model, fLowHz, fadeInFromHz = fLowHz } = options;
  requireInRange(model, coinc.binary);
  const endHz = Math.min(model.endFrequencyHz(coinc.binary), finalFrequencyHz(coinc));
  if (!(endHz > fLowHz)) {
    throw new InputError(
      `The ${model.name} template with ${describeBinary(coinc.binary)} ends at ${endHz.toPrecision(3)} Hz, ` +
        `below the starting frequency of ${rounded(fLowHz)} Hz. Lower --f-low, or choose a waveform with a merger.`,
    );
  }
  // The midpoint rule in ln f.
  const logStep = Math.log(endHz / fadeInFromHz) / NODES;
  const frequenciesHz = logSpaced(fadeInFromHz * Math.exp(logStep / 2), endHz * Math.exp(-logStep / 2), NODES);
  const { amplitude } = waveformOn(model, coinc.binary, frequencyGrid(frequenciesHz));
  const templatePower = tabulate(NODES, (node) => {
    const hz = frequenciesHz[node];
    const fade = hz < fLowHz ? Math.sin(((Math.PI / 2) * (hz - fadeInFromHz)) / (fLowHz - fadeInFromHz)) ** 2 : 1;
    return 4 * (fade * amplitude[node]) ** 2 * hz * logStep;
  });
  return coinc.triggers.map(({ detector }) => weighByNoise(coinc, detector, frequenciesHz, templatePower));
}

function weighByNoise(
  coinc: Coinc,
  detector: DetectorName,
  frequenciesHz: Float64Array,
  templatePower: Float64Array,
): SignalPower {
  const curve = coinc.noise[detector];
  if (!curve) throw new InputError(`A sky map needs the noise curve of ${detector}. Give one with --psd-file.`);
  const trustedHz = TRUSTED_PART_OF_CURVE * curve.frequenciesHz[curve.frequenciesHz.length - 1];
  const shares = psdAt(curve, frequenciesHz);
  let total = 0;
  let firstMoment = 0;
  let secondMoment = 0;
  for (let node = 0; node < NODES; node++) {
    const hz = frequenciesHz[node];
    shares[node] = hz <= trustedHz ? templatePower[node] / shares[node] : 0;
    total += shares[node];
    firstMoment += shares[node] * hz;
    secondMoment += shares[node] * hz * hz;
  }
  const bandwidthHz = Math.sqrt(secondMoment / total - (firstMoment / total) ** 2);
  if (!(bandwidthHz > 0)) {
    const band = `${frequenciesHz[0].toFixed(1)} to ${frequenciesHz[NODES - 1].toFixed(1)} Hz`;
    throw new InputError(
      `${curve.origin}: the noise curve of ${detector} has no usable values in the template's band, ${band}. ` +
        "Give a curve that covers it, or change --f-low.",
    );
  }
  for (let node = 0; node < NODES; node++) shares[node] /= total;
  return { frequenciesHz, shares, horizonMpc: Math.sqrt(total), timingSeconds: 1 / (TWO_PI * bandwidthHz) };
}

/** The SNR series of the template itself with no noise, which is 1 at the middle of its 2 · reach + 1 samples. */
export function autocorrelation(power: SignalPower, sampleRateHz: number, reach: number): ComplexArray {
  const { real, imag } = complexZeros(2 * reach + 1);
  const stepsRadians = power.frequenciesHz.map((hz) => (TWO_PI * hz) / sampleRateHz);
  signalKernel.call("sumTones", power.shares, stepsRadians, filled(real.subarray(reach)), filled(imag.subarray(reach)));
  for (let lag = 1; lag <= reach; lag++) {
    real[reach - lag] = real[reach + lag];
    imag[reach - lag] = -imag[reach + lag];
  }
  return { real, imag };
}
