// The detectors' responses are taken at the merger, as if the Earth stood still while the signal lasts.
import { InputError } from "../../errors.ts";
import { logSpaced, sum } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import { rounded } from "../../numerics/rounding.ts";
import { compared, inspiralWeight } from "../../signal/inspection/comparison.ts";
import { edgesOfShape } from "../../signal/inspection/edges.ts";
import type { StrainSpectrum } from "../../signal/inspection/spectrum.ts";
import { type NoiseCurve, psdAt } from "../../signal/noise-curve.ts";
import { type Binary, describeBinary } from "../../waveforms/binary.ts";
import { secondsToMerger } from "../../waveforms/duration.ts";
import type { NetworkMember } from "../network.ts";

/** The phase of a detector's response turns up to twice in a sidereal day. */
const RADIANS_PER_SECOND = (2 * TWO_PI) / 86164;
/** A signal of SNR 30 has its phase measured to about this. */
const MOST_RADIANS = 0.03;
const HIGHEST_HZ = 512;

/** The standard deviation, over the signal's squared SNR, of the phase of the response. */
function turnRadians(binary: Binary, curve: NoiseCurve, lowHz: number): number {
  const frequenciesHz = logSpaced(lowHz, HIGHEST_HZ, 128);
  const weights = psdAt(curve, frequenciesHz).map(
    (psd, point) => frequenciesHz[point] * inspiralWeight(frequenciesHz[point], psd),
  );
  const seconds = frequenciesHz.map((hz) => secondsToMerger(binary, hz));
  const moment = (order: number): number =>
    sum(weights.map((weight, point) => weight * seconds[point] ** order)) / sum(weights);
  return RADIANS_PER_SECOND * Math.sqrt(moment(2) - moment(1) ** 2);
}

/** The strain's own spectrum, from where its noise starts. */
function measuredCurve(spectrum: StrainSpectrum): NoiseCurve {
  const { cells, level } = compared(spectrum);
  const { lowHz = 0 } = edgesOfShape(cells, level);
  const psd = level.map((value, cell) => (cells.hz[cell] < lowHz ? Infinity : Math.exp(value)));
  return { frequenciesHz: cells.hz, psd, origin: "the strain's spectrum" };
}

/** Refuses a signal that a detector hears for so long, in the band that was asked for, that its response changes. */
export function requireStillEarth(members: NetworkMember[], trigger: Binary): void {
  for (const { detector, asked, spectrum } of members) {
    const seconds = secondsToMerger(trigger, asked.lowHz);
    if (seconds * RADIANS_PER_SECOND < MOST_RADIANS) continue;
    const curve = asked.curve ?? measuredCurve(spectrum);
    const turnFrom = (lowHz: number): number => turnRadians(trigger, curve, lowHz);
    if (!(turnFrom(asked.lowHz) > MOST_RADIANS)) continue;
    let safeHz = Math.ceil(asked.lowHz);
    while (turnFrom(safeHz) > MOST_RADIANS) safeHz++;
    throw new InputError(
      `${detector}: with ${describeBinary(trigger)} the signal lasts ${rounded(seconds / 60, 2)} minutes from ` +
        `${rounded(asked.lowHz)} Hz, and ${detector} hears its start. The Earth's rotation in that time would move the ` +
        `result, and is not modelled. Start at ${safeHz} Hz or higher with --f-low.`,
    );
  }
}
