// Whether the samples are strain at all: they may have been scaled or whitened, or hold a signal and no noise.
import type { DetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { logSpaced, median } from "../../numerics/arrays.ts";
import { rounded } from "../../numerics/rounding.ts";
import { binsWithin, type Comparison } from "../../signal/inspection/comparison.ts";
import { type Profile, passbandLevel, profileOf, quantileWithin } from "../../signal/inspection/continuum.ts";
import type { Band } from "../../signal/network-data.ts";
import type { Warn } from "../cost.ts";

/** PyCBC's DYN_RANGE_FAC, by which it keeps strain within the range of float32. */
export const PYCBC_FACTOR = 2 ** 69;

/** The strain's power over the curve's: within the first nothing is said, and beyond the second it is refused. */
const USUAL_LEVELS = { lowest: 0.6, highest: 1.5 };
const MOST_LEVEL_FACTOR = 5;
/** Before the filters are known, the level is known only roughly. */
const MOST_ROUGH_FACTOR = 100;
/** Most of any signal lies below this. */
const LEVEL_UP_TO_HZ = 512;

/** The best ASD that a detector has had since 2015 or is planned to have, in 1/√Hz. */
const LIGO_ASDS = { lowest: 1.2e-24, highest: 1.5e-23 };
const ASDS: Partial<Record<string, typeof LIGO_ASDS>> = {
  H1: LIGO_ASDS,
  L1: LIGO_ASDS,
  I1: LIGO_ASDS,
  V1: { lowest: 1.2e-24, highest: 6e-23 },
  K1: { lowest: 1.2e-24, highest: 1e-20 },
  G1: { lowest: 1e-22, highest: 1e-19 },
};
const PLANNED_ASDS = { lowest: 1e-25, highest: 1.5e-23 };
/** Simulations give any detector the curve of a planned one, but none is quieter than this. */
const LEAST_ASD = 4e-26;
/** In noise the loudest segment has about 4 times the usual power. */
const BURST_FACTOR = 1e4;

export function noNoiseRefusal(name: string): InputError {
  return new InputError(`${name}: the strain holds no noise, so none can be estimated from it. Give --psd or --asd.`);
}

/** A signal alone is loud in a few segments, and far quieter than any noise in the rest. */
export function isSignalAlone({ spectrum, cells, level, ratio, curve, bestPsd }: Comparison): boolean {
  const isTooQuiet = curve ? passbandLevel(cells, ratio) < -Math.log(MOST_ROUGH_FACTOR) : bestPsd < LEAST_ASD ** 2;
  if (!isTooQuiet) return false;
  const bursts = profileOf(cells, (bin) => spectrum.peak[bin]).map((peak, cell) => peak - level[cell]);
  return bestPsd === 0 || quantileWithin(cells, bursts, { lowHz: 15, highHz: 500 }, 0.9) > Math.log(BURST_FACTOR);
}

/** Whether a PSD has nearly one level in every octave, or a little less, of a band. */
function isFlat({ cells }: Comparison, profile: Profile, { lowHz, highHz }: Band): boolean {
  const edgesHz = logSpaced(lowHz, highHz, 2 + Math.ceil(Math.log2(highHz / lowHz)));
  const levels = edgesHz
    .subarray(1)
    .map((endHz, part) => quantileWithin(cells, profile, { lowHz: edgesHz[part], highHz: endHz }, 0.5));
  return Math.max(...levels) - Math.min(...levels) < Math.log(1.6);
}

/** Whitened strain is often band-passed as well, so only the middle of the band is looked at. */
function seemsWhitened(comparison: Comparison): boolean {
  return isFlat(comparison, comparison.level, { lowHz: 40, highHz: 230 });
}

export function isWhiteThroughout(comparison: Comparison): boolean {
  return isFlat(comparison, comparison.level, { lowHz: 10, highHz: 0.35 * comparison.spectrum.sampleRateHz });
}

function scaleRefusal(name: string, finding: string, comparison: Comparison): InputError {
  const cause = seemsWhitened(comparison) ? "Its spectrum is flat, so it seems whitened" : "It seems scaled";
  const ofCurve = comparison.curve ? ", and that the curve is this detector's" : "";
  return new InputError(`${name} ${finding}. ${cause}. Check that this is strain, not whitened or scaled${ofCurve}.`);
}

function levelFinding(level: number, { curve }: Comparison): string {
  return `has ${level < 10 && level >= 1 ? level.toFixed(1) : rounded(level, 2)} times the noise power of ${curve?.origin}`;
}

function factorAgainstCurve(name: string, comparison: Comparison, warn: Warn): number {
  const level = Math.exp(passbandLevel(comparison.cells, comparison.ratio));
  if (Math.abs(Math.log(level / PYCBC_FACTOR ** 2)) < Math.log(2) && !isWhiteThroughout(comparison)) {
    warn(`${name} is 2^69 times too large, which is PyCBC's dynamic range factor. That was divided out.`);
    return PYCBC_FACTOR;
  }
  if (Math.abs(Math.log(level)) > Math.log(MOST_ROUGH_FACTOR)) {
    throw scaleRefusal(name, levelFinding(level, comparison), comparison);
  }
  if (isWhiteThroughout(comparison) && !isFlat(comparison, comparison.ratio, { lowHz: 22, highHz: 200 })) {
    throw scaleRefusal(name, `has another shape of spectrum than ${comparison.curve?.origin}`, comparison);
  }
  return 1;
}

function factorWithoutCurve(name: string, detector: DetectorName, comparison: Comparison, warn: Warn): number {
  const asd = Math.sqrt(comparison.bestPsd);
  const { lowest, highest } = ASDS[detector] ?? PLANNED_ASDS;
  if (asd / PYCBC_FACTOR > lowest && asd / PYCBC_FACTOR < highest && !seemsWhitened(comparison)) {
    warn(
      `${name} is about 2^69 times too large, which is PyCBC's dynamic range factor. That was divided out. ` +
        "If the factor was another, such as 1e21, distances are wrong by their ratio: a noise curve would tell.",
    );
    return PYCBC_FACTOR;
  }
  const finding = `has a noise of ${rounded(asd, 2)}/√Hz at its best, where ${detector} has ${lowest} to ${highest}`;
  if (!(asd > LEAST_ASD && asd < 10 * highest)) throw scaleRefusal(name, finding, comparison);
  if (asd > 2 * highest) warn(`${name} ${finding}. If it was scaled, distances are wrong by that factor.`);
  else if (isWhiteThroughout(comparison)) {
    warn(`${name} has white noise, as no detector does. If it was whitened, the result is wrong.`);
  }
  return 1;
}

/** What the samples must be divided by to be strain. Any factor but 1 and PyCBC's is refused. */
export function scaleFactor(name: string, detector: DetectorName, comparison: Comparison, warn: Warn): number {
  return comparison.curve
    ? factorAgainstCurve(name, comparison, warn)
    : factorWithoutCurve(name, detector, comparison, warn);
}

/** Holds the level of what is left of the strain against its curve, as a median over frequency, which no line moves. */
export function checkLevel(name: string, comparison: Comparison, ratios: Float64Array, band: Band, warn: Warn): void {
  const highHz = Math.min(band.highHz, Math.max(LEVEL_UP_TO_HZ, 2 * band.lowHz));
  const inBand = ratios.subarray(...binsWithin(comparison.spectrum, { ...band, highHz }));
  const level = median(inBand.filter((ratio, bin) => ratio > 0 && bin % 2 === 0));
  if (Math.abs(Math.log(level)) > Math.log(MOST_LEVEL_FACTOR)) {
    throw scaleRefusal(name, levelFinding(level, comparison), comparison);
  }
  if (level > USUAL_LEVELS.highest || level < USUAL_LEVELS.lowest) {
    warn(
      `${name} ${levelFinding(level, comparison)}. Unless that is meant, SNRs and error bars are wrong: check the curve.`,
    );
  }
}
