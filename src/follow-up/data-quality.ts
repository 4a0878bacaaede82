// Whether the loudest template explains the data: its χ², and what is left once it is taken out.
import { gpsSeconds, secondsBetween } from "../detectors/gps-time.ts";
import type { ByDetector, DetectorName } from "../detectors/names.ts";
import { chiSquared } from "../filter/template-fit.ts";
import { type ExcessPower, strongestExcessPower } from "../signal/glitches.ts";
import { overlaps } from "../signal/network-data.ts";
import { describeBinary } from "../waveforms/binary.ts";
import type { Analysis } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import { CONVINCING_SNR, loudestTrigger } from "./filtering.ts";
import { describeBand } from "./inspection/wording.ts";
import { warnOfLostSnr } from "./published-snr.ts";
import type { MeasuredTemplate } from "./results.ts";
import { mergerAt } from "./search/burst.ts";
import { silentDetectors } from "./significance.ts";
import { MISMATCH_ALLOWANCE, misfitSurprise, templateFits } from "./template-fits.ts";
import { describeSpan } from "./usable-strain.ts";

/** Gaussian noise gives a χ² as surprising less than once in 10,000 times. */
const SURPRISING_CHI_SQUARED = 7.5;
/** Excess power this near the signal's time in the band is reported. */
const NEARBY_SECONDS = 1;
/** A gate this near the merger would take most of a heavy signal with it. */
const MERGER_SECONDS = 0.1;

/** What to do about excess power. A gate is advised only where no template fits. */
function adviceOn(analysis: Analysis, loudest: MeasuredTemplate, detector: DetectorName, excess: ExcessPower): string {
  const mergerSeconds = secondsBetween(analysis.data.time, loudestTrigger(loudest).time);
  const other = mergerAt(analysis, excess);
  if (other) {
    const isSame = Math.abs(secondsBetween(analysis.data.time, other.time) - mergerSeconds) < MERGER_SECONDS;
    const snr = other.loudest.networkSnr;
    if (!isSame || snr > 1.05 * loudest.networkSnr) {
      const template = `A template with ${describeBinary(other.loudest.binary)} fits it, with an SNR of ${snr.toFixed(1)}`;
      return `${template}. Follow that up, with --time ${gpsSeconds(other.time).toFixed(3)}.`;
    }
  }
  if (excess.band.highHz <= 64) return `Try --f-low ${detector}=${excess.band.highHz}, or --check-stability.`;
  if (overlaps(excess, { startSeconds: mergerSeconds - MERGER_SECONDS, endSeconds: mergerSeconds + MERGER_SECONDS })) {
    return `It lies on the merger, so it is a glitch there or something that ${analysis.model.name} lacks.`;
  }
  return "Try --gate, or --check-stability.";
}

/** Warns of anything but a signal in Gaussian noise, and returns each detector's χ² per degree of freedom. */
export function checkDataQuality(
  analysis: Analysis,
  loudest: MeasuredTemplate,
  warn: Warn,
  fits = templateFits(analysis, loudest),
): ByDetector<number> {
  if (loudest.networkSnr < CONVINCING_SNR && !analysis.search) {
    warn(
      `The network SNR is only ${loudest.networkSnr.toFixed(1)}, as noise alone can give. Check the time and the masses.`,
    );
  }
  warnOfLostSnr(loudest.networkSnr, analysis.publishedSnr, warn);
  // An online search has weighed this already, against its background.
  const silent = analysis.search?.start ? silentDetectors(analysis, loudest) : [];
  if (silent.length > 0) {
    warn(
      `Only ${loudestTrigger(loudest).detector} hears this, though ${silent.join(" and ")} should have, from most ` +
        "directions. That is so for few signals, and for every glitch.",
    );
  }
  const reduced: ByDetector<number> = {};
  fits.forEach((fit, index) => {
    const { detector, snr } = loudest.triggers[index];
    const { value, freedom } = chiSquared(fit);
    if (!(freedom > 0)) return;
    reduced[detector] = value / freedom;
    const { band, signal, findings } = analysis.coverage[index];
    const cause = findings.length > 0 ? "Suspect first what was noted of its strain." : "Suspect a glitch.";
    if (misfitSurprise({ value, freedom }, snr) > SURPRISING_CHI_SQUARED) {
      warn(
        `${detector}: the loudest template fits badly (χ² per degree of freedom ${(value / freedom).toFixed(1)}). ${cause}`,
      );
    }
    const within = {
      startSeconds: signal.startSeconds - NEARBY_SECONDS,
      endSeconds: signal.endSeconds + NEARBY_SECONDS,
    };
    const excess = strongestExcessPower(fit.residual, band.lowHz, within);
    if (!excess || excess.snr ** 2 < MISMATCH_ALLOWANCE * snr ** 2) return;
    warn(
      `${detector}: excess power of SNR ${excess.snr.toFixed(0)} at ${describeBand(excess.band)}, ` +
        `${describeSpan(analysis.data.time, excess)}, may have moved the result. ${adviceOn(analysis, loudest, detector, excess)}`,
    );
  });
  return reduced;
}
