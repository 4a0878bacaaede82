// Whether the loudest template explains the data: its χ², and what is left once it is taken out.
import { secondsBetween } from "../detectors/gps-time.ts";
import type { ByDetector } from "../detectors/names.ts";
import { chiSquared, fitTemplate, type TemplateFit, templateSpectrum } from "../filter/template-fit.ts";
import { strongestExcessPower, surprise } from "../signal/glitches.ts";
import { whitenedSpectrum } from "../signal/whitening.ts";
import type { Analysis } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import { CONVINCING_SNR } from "./filtering.ts";
import { warnOfLostSnr } from "./published-snr.ts";
import type { MeasuredTemplate } from "./results.ts";
import { describeSpan } from "./usable-strain.ts";

/** A template of a bank may miss this share of a true signal's squared SNR. */
const MISMATCH_ALLOWANCE = 0.02;
/** Gaussian noise gives a χ² as surprising less than once in 10,000 times. */
const SURPRISING_CHI_SQUARED = 7.5;
/** Excess power this near the signal's time in the band is reported. */
const NEARBY_SECONDS = 1;

/** In the order of the analysis's detectors. */
export function templateFits({ data, model }: Analysis, { binary, triggers }: MeasuredTemplate): TemplateFit[] {
  const { deltaFHz } = data;
  const whitened = data.detectors.map((detector) => whitenedSpectrum(detector, deltaFHz));
  const template = templateSpectrum(model, binary, {
    lowHz: data.band.lowHz,
    deltaFHz,
    binCount: whitened[0].real.length,
  });
  return data.detectors.map(({ noiseWeights }, index) =>
    fitTemplate(whitened[index], noiseWeights, template, secondsBetween(data.time, triggers[index].time)),
  );
}

/** Warns of anything but a signal in Gaussian noise, and returns each detector's χ² per degree of freedom. */
export function checkDataQuality(analysis: Analysis, loudest: MeasuredTemplate, warn: Warn): ByDetector<number> {
  if (loudest.networkSnr < CONVINCING_SNR) {
    warn(
      `The network SNR is only ${loudest.networkSnr.toFixed(1)}, as noise alone can give. Check the time and the masses.`,
    );
  }
  warnOfLostSnr(loudest.networkSnr, analysis.publishedSnr, warn);
  const reduced: ByDetector<number> = {};
  templateFits(analysis, loudest).forEach((fit, index) => {
    const { detector, snr } = loudest.triggers[index];
    const { value, freedom } = chiSquared(fit);
    if (!(freedom > 0)) return;
    const allowance = MISMATCH_ALLOWANCE * snr ** 2;
    reduced[detector] = value / freedom;
    if (surprise(value - freedom - allowance, freedom) > SURPRISING_CHI_SQUARED) {
      warn(
        `${detector}: the loudest template fits badly (χ² per degree of freedom ${(value / freedom).toFixed(1)}). Suspect a glitch.`,
      );
    }
    const { band, signal } = analysis.coverage[index];
    const within = {
      startSeconds: signal.startSeconds - NEARBY_SECONDS,
      endSeconds: signal.endSeconds + NEARBY_SECONDS,
    };
    const excess = strongestExcessPower(fit.residual, band.lowHz, within);
    if (!excess || excess.snr ** 2 < allowance) return;
    const remedy = excess.band.highHz <= 64 ? `--f-low ${detector}=${excess.band.highHz}` : "--gate";
    warn(
      `${detector}: excess power of SNR ${excess.snr.toFixed(0)} at ${excess.band.lowHz} to ${excess.band.highHz} Hz, ` +
        `${describeSpan(analysis.data.time, excess)}, may have moved the result. Try ${remedy}, or --check-stability.`,
    );
  });
  return reduced;
}
