import type { Warn } from "./cost.ts";

/** Other noise curves, waveforms and calibrations move an SNR by up to a tenth. A lost detector takes about 0.3. */
const LEAST_SHARE = 0.85;

export function warnOfLostSnr(snr: number, publishedSnr: number | undefined, warn: Warn): void {
  if (publishedSnr === undefined || snr >= LEAST_SHARE * publishedSnr) return;
  warn(
    `The network SNR, ${snr.toFixed(1)}, is well under the catalogue's ${publishedSnr.toFixed(1)}, so this result is ` +
      "not the published one. Look for a detector that is missing, a band that is cut, or a glitch.",
  );
}
