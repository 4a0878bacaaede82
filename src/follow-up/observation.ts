// What the coherent likelihood needs of an analysis: the detectors, the time around the peak, and a way to filter.
import { greenwichSiderealRadians } from "../detectors/sidereal-time.ts";
import type { TimeWindow } from "../filter/filter.ts";
import { withCentredPeaks } from "../inference/coherent/centring.ts";
import type { Observation } from "../inference/coherent/one-harmonic.ts";
import { distanceWeightOf } from "../inference/spaces/distance-prior.ts";
import type { Prior } from "../inference/spaces/prior.ts";
import type { ParameterSpace } from "../inference/spaces/space.ts";
import type { BankStart } from "../inference/spaces/start.ts";
import { clamp, nextPowerOfTwo } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import type { Analysis } from "./analysis.ts";
import { filterOfModel, frequencyMoment, loudestTrigger, windowAround } from "./filtering.ts";
import type { MeasuredTemplate } from "./results.ts";

/** Cubic interpolation errs by 0.023 (2π f / rate)⁴ of the SNR. The rate keeps that under 0.1 in the log-likelihood. */
function coherentWindow(analysis: Analysis, loudest: MeasuredTemplate): TimeWindow {
  const fourthMoment = frequencyMoment(analysis, loudest.binary, 4) / frequencyMoment(analysis, loudest.binary, 0);
  const neededHz = TWO_PI * ((0.023 * fourthMoment * loudest.networkSnr ** 2) / 0.1) ** 0.25;
  return { ...windowAround(analysis, loudest), sampleRateHz: clamp(nextPowerOfTwo(neededHz), 1024, 32768) };
}

export function observationOf(
  analysis: Analysis,
  loudest: MeasuredTemplate,
  { space, prior, start }: { space: ParameterSpace; prior: Prior; start: BankStart },
): Observation {
  const { model, probesOf } = space;
  const window = coherentWindow(analysis, loudest);
  const anchor = loudestTrigger(loudest);
  return {
    geometry: {
      detectors: loudest.triggers.map(({ detector }) => detector),
      anchor: loudest.triggers.indexOf(anchor),
      siderealRadians: greenwichSiderealRadians(anchor.time),
      sampleRateHz: window.sampleRateHz,
      distanceMaxMpc: prior.distance_max,
      distanceWeight: distanceWeightOf(prior),
    },
    networkSnr: loudest.networkSnr,
    reference: start.reference,
    window: { ...window, centreSeconds: window.centreSeconds + start.delaySeconds },
    team: analysis.team,
    probesOf,
    makeFilter(reference, templates, around) {
      const bank = { model, reference, templates, probes: probesOf(templates) };
      const filter = filterOfModel(analysis, { ...bank, window: around, expectedSnr: loudest.networkSnr });
      return prior.lambda_max === undefined ? filter : withCentredPeaks(filter, loudest.triggers.indexOf(anchor));
    },
  };
}
