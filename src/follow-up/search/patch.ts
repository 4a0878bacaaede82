// Filters one patch of a search's bank, and passes on its triggers as an online search would.
import { addSeconds, type GpsTime } from "../../detectors/gps-time.ts";
import { type BankPeaks, bankPeaks } from "../../filter/triggers.ts";
import { indexOfMaximum } from "../../numerics/arrays.ts";
import type { Binary } from "../../waveforms/binary.ts";
import type { FilterContext } from "../analysis.ts";
import { CONVINCING_SNR, filterFor, wideWindow } from "../filtering.ts";
import type { SearchTrigger } from "../input.ts";

const TRIGGERS_PASSED_ON = 30;
/** Wide enough for the light travel time from the geocentre, and for a coarse template's error in time. */
const HALF_WIDTH_SECONDS = 0.05;

export interface PatchTriggers {
  /** The loudest trigger's, in its loudest detector. */
  time: GpsTime;
  /** The loudest first. */
  triggers: SearchTrigger[];
  networkSnr: number;
  peaks: BankPeaks;
  loudestRow: number;
}

/** `reference` lies among the templates, and peaks near `centreSeconds` from the data's time. */
export function triggersOfPatch(
  context: FilterContext,
  templates: Binary[],
  reference: Binary,
  centreSeconds: number,
): PatchTriggers {
  const { data } = context;
  const window = { ...wideWindow(context, reference), centreSeconds, halfWidthSeconds: HALF_WIDTH_SECONDS };
  const peaks = bankPeaks(filterFor(context, { reference, templates, window, expectedSnr: CONVINCING_SNR }));
  const rows = templates
    .map((_, row) => row)
    .sort((first, second) => peaks.networkSnr[second] - peaks.networkSnr[first]);
  const [loudestRow] = rows;
  const loudestDetector = indexOfMaximum(peaks.snrs.map((snrs) => snrs[loudestRow]));
  return {
    time: addSeconds(data.time, peaks.seconds[loudestDetector][loudestRow]),
    triggers: rows.slice(0, TRIGGERS_PASSED_ON).map((row) => ({
      binary: templates[row],
      snr: Object.fromEntries(data.detectors.map(({ detector }, index) => [detector, peaks.snrs[index][row]])),
    })),
    networkSnr: peaks.networkSnr[loudestRow],
    peaks,
    loudestRow,
  };
}
