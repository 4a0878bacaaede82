// Each detector's usable strain, band and noise curve, from what the user gave.
import { secondsBetween } from "../detectors/gps-time.ts";
import { DETECTOR_NAMES, type DetectorName, detectorEntries } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import type { Band, Span } from "../signal/network-data.ts";
import { type NoiseCurve, restrictedTo } from "../signal/noise-curve.ts";
import { estimateNoise } from "../signal/noise-estimate.ts";
import type { StrainSeries } from "../signal/series.ts";
import { type Binary, describeBinary, totalMass } from "../waveforms/binary.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { type WaveformModel, waveformOn } from "../waveforms/model.ts";
import type { Warn } from "./cost.ts";
import type { Candidate, Settings } from "./input.ts";
import { ofObserving } from "./observing.ts";
import { type UsableStrain, usableStrain } from "./usable-strain.ts";

export interface NetworkMember extends UsableStrain {
  curve: NoiseCurve;
}

const DEFAULT_HIGH_HZ = 2048;
/** No ground-based detector hears anything below this. */
const LOWEST_HZ = 3;
const FEW_SEGMENTS = 20;
/** Several percent of the SNR lie above this. */
const MERGER_MATTERS_BELOW_HZ = 300;

/** The paper's starting frequency (section 2.3). */
function defaultLowHz(trigger: Binary): number {
  return totalMass(trigger) > 30 ? 20 : 24;
}

/** A model of the inspiral alone is still loud where it ends, so the band must end there. Others die away. */
function modelLimitHz(model: WaveformModel, trigger: Binary): number {
  const endHz = model.endFrequencyHz(trigger);
  const grid = frequencyGrid(Float64Array.of(endHz / 8, endHz));
  const { amplitude } = waveformOn(model, trigger, grid);
  const fading = amplitude[1] / grid.inspiralAmplitude[1] / (amplitude[0] / grid.inspiralAmplitude[0]);
  return fading > 0.4 ? endHz : Number.POSITIVE_INFINITY;
}

function requestedBand(detector: DetectorName, trigger: Binary, limitHz: number, settings: Settings): Band {
  const given = typeof settings.fLowHz === "object" ? settings.fLowHz[detector] : settings.fLowHz;
  const lowHz = given ?? defaultLowHz(trigger);
  const highHz = settings.fHighHz ?? DEFAULT_HIGH_HZ;
  if (!(lowHz >= LOWEST_HZ && lowHz < highHz)) {
    throw new InputError(
      `The band from ${lowHz} to ${highHz} Hz is unusable. Give an f-low from ${LOWEST_HZ} Hz up to f-high.`,
    );
  }
  return { lowHz, highHz: Math.min(highHz, limitHz) };
}

function gatesOf(detector: DetectorName, candidate: Candidate, settings: Settings): Span[] {
  return (settings.gates ?? [])
    .filter((gate) => gate.detector === detector)
    .map(({ time, halfWidthSeconds }) => {
      const seconds = secondsBetween(candidate.time, time);
      return { startSeconds: seconds - halfWidthSeconds, endSeconds: seconds + halfWidthSeconds };
    });
}

function estimatedCurve({ detector, origin, parts, band }: UsableStrain, warn: Warn): NoiseCurve {
  const estimate = estimateNoise(parts, band, `the noise estimated from ${origin}`);
  if (!estimate) {
    throw new InputError(
      `${origin} (${detector}) is too short to estimate its noise. Give 16 s of strain or more, or a curve with --psd or --asd.`,
    );
  }
  if (estimate.segmentCount < FEW_SEGMENTS) {
    warn(
      `${detector}: the noise estimate rests on only ${estimate.segmentCount} segments. Give more strain, or --psd.`,
    );
  }
  if (estimate.filteredBelowHz !== undefined) {
    warn(
      `${origin} (${detector}) seems high-passed, and is used only from ${estimate.filteredBelowHz} Hz. Prefer unfiltered strain.`,
    );
  }
  return estimate.curve;
}

/** The part of the band that the curve covers. One that ends a step or two short of the band leaves it as it is. */
function coveredBand({ frequenciesHz, psd, origin }: NoiseCurve, band: Band): Band {
  const lowestHz = frequenciesHz[psd.findIndex(Number.isFinite)];
  const highestHz = frequenciesHz[psd.findLastIndex(Number.isFinite)];
  if (!(lowestHz < band.highHz && highestHz > band.lowHz)) {
    throw new InputError(
      `${origin} has no usable value from ${band.lowHz} to ${band.highHz} Hz. Give a curve that covers the band.`,
    );
  }
  return { lowHz: Math.max(band.lowHz, lowestHz), highHz: highestHz < 0.99 * band.highHz ? highestHz : band.highHz };
}

function requireSignalInBand({ detector, origin, band }: UsableStrain, trigger: Binary, model: WaveformModel): void {
  const endHz = model.endFrequencyHz(trigger);
  if (Math.min(band.highHz, endHz) > 1.25 * band.lowHz) return;
  throw new InputError(
    `${origin} (${detector}): too little of the signal lies between ${band.lowHz} and ${band.highHz.toFixed(0)} Hz. With ` +
      `${describeBinary(trigger)}, ${model.name} ends at ${endHz.toFixed(1)} Hz. Check the masses and the band.`,
  );
}

/** The strain in a fixed order of detectors, so that the order of the files changes nothing. */
function orderedStrain({ strain }: Candidate, settings: Settings): StrainSeries[] {
  const ordered = DETECTOR_NAMES.flatMap((name) => strain.find(({ detector }) => detector === name) ?? []);
  if (ordered.length === 0 || ordered.length < strain.length) {
    throw new InputError(`Give one strain series for each detector, of ${DETECTOR_NAMES.join(", ")}.`);
  }
  const withLowHz = typeof settings.fLowHz === "object" ? detectorEntries(settings.fLowHz).map(([name]) => name) : [];
  for (const name of [...withLowHz, ...(settings.gates ?? []).map(({ detector }) => detector)]) {
    if (ordered.some(({ detector }) => detector === name)) continue;
    throw new InputError(`A gate or an f-low is given for ${name}, which has no strain. Check the detector's name.`);
  }
  return ordered;
}

export function networkOf(candidate: Candidate, model: WaveformModel, settings: Settings, warn: Warn): NetworkMember[] {
  const trigger = candidate.triggers[0].binary;
  const limitHz = modelLimitHz(model, trigger);
  if (limitHz < MERGER_MATTERS_BELOW_HZ) {
    warn(
      `${model.name} has no merger and ends at ${limitHz.toFixed(0)} Hz for this trigger, so SNR is lost. Use a model with one.`,
    );
  }
  for (const note of candidate.notes ?? []) warn(note);
  const context = { time: candidate.time, ignoreState: settings.ignoreState, warn };
  return ofObserving(orderedStrain(candidate, settings), context, (strain, warn) => {
    const given = candidate.noise[strain.detector];
    const band = requestedBand(strain.detector, trigger, limitHz, settings);
    const gates = gatesOf(strain.detector, candidate, settings);
    const request = { time: candidate.time, trigger, gates, hasNoiseCurve: given !== undefined };
    const usable = usableStrain(strain, { ...request, band: given ? coveredBand(given, band) : band }, warn);
    requireSignalInBand(usable, trigger, model);
    const curve = given ?? estimatedCurve(usable, warn);
    const covered = coveredBand(curve, usable.band);
    return { ...usable, curve: restrictedTo(curve, covered), band: covered };
  });
}
