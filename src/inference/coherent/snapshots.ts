import type { MatchedFilter } from "../../filter/filter.ts";
import { seriesOf } from "../../filter/triggers.ts";
import { cumulativeSum, maximum, sum, tabulate } from "../../numerics/arrays.ts";
import { quickExp } from "../../numerics/elementary.ts";
import { LANES } from "../../numerics/kernel.ts";
import type { ComplexArray } from "../../signal/series.ts";

/** One template's SNR series, kept to guide the extrinsic draws that many templates will share. */
export interface Snapshot {
  /** By detector. */
  series: ComplexArray[];
  sigmasMpc: Float64Array;
  /** How much later this template's window lies than the filter's reference's. */
  shiftSeconds: number;
  /** The chance of drawing an arrival at the anchor detector between each sample and the next, added up. */
  arrivalCumulative: Float64Array;
}

/** Proposals are made wider than the likelihood by raising it to this power. */
export const BROADENING = 0.7;
const EVEN_SHARE = 0.02;

function arrivalCumulative({ real, imag }: ComplexArray): Float64Array {
  const power = new Float64Array(real.length);
  for (let sample = 0; sample < real.length; sample++) power[sample] = real[sample] ** 2 + imag[sample] ** 2;
  const peak = maximum(power);
  const likely = new Float64Array(real.length - 1);
  for (let sample = 0; sample < likely.length; sample++) {
    likely[sample] = quickExp((BROADENING * (Math.max(power[sample], power[sample + 1]) - peak)) / 2);
  }
  const scale = (1 - EVEN_SHARE) / sum(likely);
  for (let sample = 0; sample < likely.length; sample++)
    likely[sample] = scale * likely[sample] + EVEN_SHARE / likely.length;
  return cumulativeSum(likely);
}

/** `anchor` is the index of the detector in which arrival times are drawn: the loudest. */
export function takeSnapshots<Template>(
  filter: MatchedFilter<Template>,
  templates: Template[],
  anchor: number,
): Snapshot[] {
  const { data, window } = filter.setup;
  const snapshots: Snapshot[] = [];
  filter.run(templates, (batch) => {
    for (let lane = 0; lane < batch.templateCount; lane++) {
      const series = data.detectors.map((_, detector) => seriesOf(batch, window, detector, lane));
      snapshots.push({
        series,
        sigmasMpc: tabulate(series.length, (detector) => batch.sigmasMpc[detector * LANES + lane]),
        shiftSeconds: batch.shiftsSeconds[lane],
        arrivalCumulative: arrivalCumulative(series[anchor]),
      });
    }
  });
  return snapshots;
}
