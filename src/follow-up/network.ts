// Each detector's usable strain, band and noise curve, from what the user gave.
import { secondsBetween } from "../detectors/gps-time.ts";
import { DETECTOR_NAMES, type DetectorName, detectorEntries } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { rounded } from "../numerics/rounding.ts";
import type { Band, Span } from "../signal/network-data.ts";
import { type NoiseCurve, restrictedTo } from "../signal/noise-curve.ts";
import { highestUsableHz } from "../signal/resample.ts";
import type { StrainSeries } from "../signal/series.ts";
import { type Binary, chirpMass, componentMasses, describeBinary, totalMass } from "../waveforms/binary.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { type WaveformModel, waveformOn } from "../waveforms/model.ts";
import type { Warn } from "./cost.ts";
import type { Candidate, Settings } from "./input.ts";
import { checkCoverage, coveredBand } from "./inspection/curve-coverage.ts";
import { type InspectedStrain, inspected } from "./inspection/inspection.ts";
import { requireOwnSamples } from "./inspection/same-samples.ts";
import { describeBand } from "./inspection/wording.ts";
import { ofObserving } from "./observing.ts";
import { signalSpan, type UsableStrain, usableStrain } from "./usable-strain.ts";

export interface NetworkMember extends InspectedStrain {
  /** The start of the band and the curve, as the user gave them. */
  asked: { lowHz: number; curve?: NoiseCurve };
}

const DEFAULT_HIGH_HZ = 2048;
/** No ground-based detector hears anything below this. */
const LOWEST_HZ = 3;
/** Several percent of the SNR lie above this. */
const MERGER_MATTERS_BELOW_HZ = 300;

/** The paper's starting frequency (section 2.3). */
function defaultLowHz(trigger: Binary): number {
  return totalMass(trigger) > 30 ? 20 : 24;
}

/**
 * A search measures the chirp mass, but its template may lie anywhere along a ridge in total mass. So it gets the lower
 * start wherever that ridge passes a total mass of 30 by a mass ratio of 0.03.
 */
export function lowHzAfterSearch(trigger: Binary): number {
  return defaultLowHz({ ...trigger, ...componentMasses(chirpMass(trigger), 0.03) });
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
      `The band from ${describeBand({ lowHz, highHz })} is unusable. Give an f-low from ${LOWEST_HZ} Hz up to f-high.`,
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

function requireSignalInBand(
  strain: UsableStrain & { findings: string[] },
  trigger: Binary,
  model: WaveformModel,
): void {
  const { detector, origin, band, findings } = strain;
  const endHz = model.endFrequencyHz(trigger);
  if (Math.min(band.highHz, endHz) > 1.25 * band.lowHz) return;
  const refusal =
    `${origin} (${detector}): too little of the signal lies between ${rounded(band.lowHz)} and ${rounded(band.highHz)} Hz. ` +
    `With ${describeBinary(trigger)}, ${model.name} ends at ${rounded(endHz)} Hz. Check the masses and the band.`;
  throw new InputError([refusal, ...findings].join(" "));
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
  const ordered = orderedStrain(candidate, settings);
  requireOwnSamples(ordered, candidate.noise);
  return ofObserving(ordered, context, (strain, warn) => {
    const given = candidate.noise[strain.detector];
    const band = requestedBand(strain.detector, trigger, limitHz, settings);
    const recorded = { ...band, highHz: Math.min(band.highHz, highestUsableHz(strain.sampleRateHz)) };
    if (given) checkCoverage(given, recorded, warn);
    const gates = gatesOf(strain.detector, candidate, settings);
    const request = { time: candidate.time, trigger, gates, hasNoiseCurve: given !== undefined };
    const usable = usableStrain(strain, { ...request, band: given ? coveredBand(given, band) : band }, warn);
    requireSignalInBand({ ...usable, findings: [] }, trigger, model);
    const member = inspected(usable, given, warn);
    requireSignalInBand(member, trigger, model);
    const covered = coveredBand(member.curve, member.band);
    return {
      ...member,
      curve: restrictedTo(member.curve, covered),
      band: covered,
      signal: signalSpan(trigger, member.band),
      asked: { lowHz: band.lowHz, curve: given },
    };
  });
}
