// The yardstick: one whole point's signal at every frequency of the data, with no interpolation and no reference.
import { antennaResponse, delayFromGeocentreSeconds } from "../../detectors/antenna.ts";
import type { DetectorName } from "../../detectors/names.ts";
import { sum } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import { quickCosine, quickSine } from "../../numerics/elementary.ts";
import type { DetectorData, NetworkData } from "../../signal/network-data.ts";
import { type ComplexArray, complexZeros } from "../../signal/series.ts";
import { binsHz } from "../../waveforms/frequency-grid.ts";
import { polarizationsOf } from "../../waveforms/harmonics/polarizations.ts";
import type { WaveformModel } from "../../waveforms/model.ts";
import { atOrbitalPhase, type ViewedBinary } from "../spaces/viewed.ts";
import type { Network } from "./arrivals.ts";
import type { Extrinsic } from "./marginal.ts";

export interface DetectorFit {
  detector: DetectorName;
  /** The arrival, from the candidate's time. */
  seconds: number;
  logLikelihood: number;
  /** The matched filter's, at the best phase. */
  snr: number;
  /** The signal at the frequencies k Δf, as if it arrived at time 0. */
  spectrum: ComplexArray;
}

interface Observed {
  model: WaveformModel;
  data: NetworkData;
  network: Network;
}

/** From the candidate's time. */
export function geocentreSeconds({ detectors, siderealRadians }: Network, { ra, dec, seconds }: Extrinsic): number {
  return seconds - delayFromGeocentreSeconds(detectors[0], ra, dec, siderealRadians);
}

export function directFits(
  { model, data, network }: Observed,
  source: ViewedBinary,
  extrinsic: Extrinsic,
): DetectorFit[] {
  const { ra, dec, psi, phase, distanceMpc } = extrinsic;
  const firstBin = Math.ceil(data.band.lowHz / data.deltaFHz);
  const hz = binsHz(data.deltaFHz, firstBin, data.detectors[0].noiseWeights.length);
  const view = { inclination: source.inclination, phase };
  const { plus, cross } = polarizationsOf(model, atOrbitalPhase(source, phase), view, hz);
  return data.detectors.map(({ detector, weightedStrain, noiseWeights }) => {
    const response = antennaResponse(detector, ra, dec, psi, network.siderealRadians);
    const delaySeconds = delayFromGeocentreSeconds(detector, ra, dec, network.siderealRadians);
    const seconds = geocentreSeconds(network, extrinsic) + delaySeconds;
    const spectrum = complexZeros(noiseWeights.length);
    let [along, across, norm] = [0, 0, 0];
    for (let index = 0; index < hz.length; index++) {
      const bin = firstBin + index;
      const real = (response.plus * plus.real[index] + response.cross * cross.real[index]) / distanceMpc;
      const imag = (response.plus * plus.imag[index] + response.cross * cross.imag[index]) / distanceMpc;
      spectrum.real[bin] = real;
      spectrum.imag[bin] = imag;
      const productReal = weightedStrain.real[bin] * real + weightedStrain.imag[bin] * imag;
      const productImag = weightedStrain.imag[bin] * real - weightedStrain.real[bin] * imag;
      const cosine = quickCosine(TWO_PI * hz[index] * seconds);
      const sine = quickSine(TWO_PI * hz[index] * seconds);
      along += productReal * cosine - productImag * sine;
      across += productReal * sine + productImag * cosine;
      norm += noiseWeights[bin] * (real * real + imag * imag);
    }
    return {
      detector,
      seconds,
      spectrum,
      logLikelihood: along - norm / 2,
      snr: Math.hypot(along, across) / Math.sqrt(norm),
    };
  });
}

/**
 * The data without one whole point's harmonics other than the second. Quarter turns of the orbit tell them apart: only the
 * second changes its sign at each.
 */
export function cleanedData(observation: Observed, source: ViewedBinary, extrinsic: Extrinsic): DetectorData[] {
  const turned = [0, 1, 2, 3].map((turns) =>
    directFits(observation, source, { ...extrinsic, phase: extrinsic.phase + (turns * Math.PI) / 2 }),
  );
  const { detectors, deltaFHz } = observation.data;
  return detectors.map((data, index) => {
    const [whole, quarter, half, threeQuarters] = turned.map((fits) => fits[index].spectrum);
    const othersAt = (part: "real" | "imag", bin: number): number =>
      (3 * whole[part][bin] + quarter[part][bin] - half[part][bin] + threeQuarters[part][bin]) / 4;
    const [real, imag] = [data.weightedStrain.real.slice(), data.weightedStrain.imag.slice()];
    for (let bin = 0; bin < real.length; bin++) {
      const radians = TWO_PI * bin * deltaFHz * turned[0][index].seconds;
      const [cosine, sine] = [quickCosine(radians), quickSine(radians)];
      real[bin] -= data.noiseWeights[bin] * (othersAt("real", bin) * cosine + othersAt("imag", bin) * sine);
      imag[bin] -= data.noiseWeights[bin] * (othersAt("imag", bin) * cosine - othersAt("real", bin) * sine);
    }
    return { ...data, weightedStrain: { real, imag } };
  });
}

export function logLikelihoodOf(fits: DetectorFit[]): number {
  return sum(fits.map(({ logLikelihood }) => logLikelihood));
}
