import type { GpsTime } from "../detectors/gps-time.ts";
import { sum } from "../numerics/arrays.ts";
import { adaptiveSkyMap } from "./adaptive-grid.ts";
import type { Coinc } from "./coinc.ts";
import { logBayesAlone, skyEstimator } from "./likelihood.ts";
import { peakWindowsOf } from "./peak-windows.ts";
import type { TemplateOptions } from "./signal-power.ts";
import type { SkyMap } from "./sky-map.ts";

/** The prior reaches to where the best detector could just hear the source with this SNR. */
const FARTHEST_SNR = 4;

/** The sky map of one template's triggers, with BAYESTAR's likelihood, priors and grid, and their mean arrival time. */
export function localize(coinc: Coinc, options: TemplateOptions): SkyMap & { time: GpsTime } {
  const peaks = peakWindowsOf(coinc, options);
  const farthestMpc = Math.max(...peaks.windows.map(({ horizonMpc }) => horizonMpc)) / FARTHEST_SNR;
  const { map, logIntegral } = adaptiveSkyMap(skyEstimator(peaks, farthestMpc));
  const logBayesApart =
    peaks.windows.length > 1
      ? sum(peaks.windows.map((window) => logBayesAlone(window, peaks, farthestMpc)))
      : logIntegral;
  return { ...map, logBayesSignal: logIntegral, logBayesCoherent: logIntegral - logBayesApart, time: peaks.time };
}
