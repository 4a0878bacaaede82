// One file given for two detectors would pass for a signal that both heard alike, with noise that adds up coherently.
import { lightTravelSeconds } from "../../detectors/geometry.ts";
import { secondsBetween } from "../../detectors/gps-time.ts";
import { InputError } from "../../errors.ts";
import type { StrainSeries } from "../../signal/series.ts";
import type { Candidate } from "../input.ts";

const SAMPLES_COMPARED = 2048;
const PLACES_COMPARED = 8;
/** The share of the power by which a copy may differ, once it has been rounded to float32 or printed. */
const ROUNDING = 1e-10;

/** Whether one run of samples is a multiple of the other. Undefined if either is empty or has a gap. */
function areProportional(first: Float64Array, second: Float64Array): boolean | undefined {
  let [firstPower, secondPower, product] = [0, 0, 0];
  for (let index = 0; index < first.length; index++) {
    firstPower += first[index] * first[index];
    secondPower += second[index] * second[index];
    product += first[index] * second[index];
  }
  const squaredCorrelation = (product / firstPower) * (product / secondPower);
  return Number.isNaN(squaredCorrelation) ? undefined : squaredCorrelation > 1 - ROUNDING;
}

/** At the same times. A copy that is shifted in time is a time slide, which has its uses. */
function holdSameSamples(first: StrainSeries, second: StrainSeries): boolean {
  if (first.sampleRateHz !== second.sampleRateHz) return false;
  const lag = Math.round(secondsBetween(first.start, second.start) * first.sampleRateHz);
  const shared = [first.samples.subarray(Math.max(0, lag)), second.samples.subarray(Math.max(0, -lag))];
  const spare = Math.min(shared[0].length, shared[1].length) - SAMPLES_COMPARED;
  let isCopy = false;
  for (let place = 0; spare >= 0 && place < PLACES_COMPARED; place++) {
    const start = Math.floor((spare * place) / (PLACES_COMPARED - 1));
    const [ofFirst, ofSecond] = shared.map((samples) => samples.subarray(start, start + SAMPLES_COMPARED));
    const verdict = areProportional(ofFirst, ofSecond);
    if (verdict === false) return false;
    isCopy ||= verdict === true;
  }
  return isCopy;
}

export function requireOwnSamples(strain: StrainSeries[], noise: Candidate["noise"]): void {
  strain.forEach((second, index) => {
    const first = strain.slice(0, index).find((earlier) => holdSameSamples(earlier, second));
    if (!first) return;
    // Without noise, two detectors on one site do record the same. With noise, a copy cannot fit both their curves.
    if (lightTravelSeconds(first.detector, second.detector) === 0 && noise[first.detector] && noise[second.detector])
      return;
    throw new InputError(
      `${first.origin} (${first.detector}) and ${second.origin} (${second.detector}) hold the same samples. ` +
        "Give each detector its own strain, or leave one out.",
    );
  });
}
