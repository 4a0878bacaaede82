// The one step that holds a detector's strain against its noise curve, and against what a detector can be, before
// anything is filtered. It narrows or turns down what it can, with one note each, and refuses the rest.
import { InputError } from "../../errors.ts";
import { maximum } from "../../numerics/arrays.ts";
import { rounded } from "../../numerics/rounding.ts";
import { type Comparison, compared } from "../../signal/inspection/comparison.ts";
import { beforeFilters, raisedIn, withoutBands } from "../../signal/inspection/curve-repair.ts";
import { fadeBelowBandHz } from "../../signal/inspection/edges.ts";
import { findExcess, ratiosToCurve } from "../../signal/inspection/excess.ts";
import { powerGains, type StrainFilter } from "../../signal/inspection/filter-response.ts";
import { findNotches } from "../../signal/inspection/notches.ts";
import { findPassband, type Passband, UNFILTERED } from "../../signal/inspection/passband.ts";
import { measureSpectrum, type StrainSpectrum } from "../../signal/inspection/spectrum.ts";
import type { Band } from "../../signal/network-data.ts";
import type { NoiseCurve } from "../../signal/noise-curve.ts";
import { estimateNoise } from "../../signal/noise-estimate.ts";
import type { Stretch } from "../../signal/stretch.ts";
import { binsHz } from "../../waveforms/frequency-grid.ts";
import type { Warn } from "../cost.ts";
import type { UsableStrain } from "../usable-strain.ts";
import { checkLevel, isSignalAlone, isWhiteThroughout, noNoiseRefusal, scaleFactor } from "./scale.ts";
import { describeBand, describeBands, filteringOf, filterNote, unknownHighPassNote } from "./wording.ts";

/** Strain in its true units, with the band that can be used and a curve that describes it there. */
export interface InspectedStrain extends UsableStrain {
  curve: NoiseCurve;
  /** Those that the strain went through, and that conditioning undoes. */
  filters: StrainFilter[];
  spectrum: StrainSpectrum;
  /** The notes on what was wrong with it. A bad fit is blamed on a glitch only if there are none. */
  findings: string[];
}

type Repaired = Omit<InspectedStrain, "findings">;

/** A filter a little above the usual band may ripple within it. */
const INSPECTED_UP_TO_HZ = 2560;
const NARROWEST_BAND_RATIO = 1.3;
const FEW_SEGMENTS = 20;

const nameOf = ({ origin, detector }: UsableStrain): string => `${origin} (${detector})`;

function comparisonOf({ parts, gates, band }: UsableStrain, curve: NoiseCurve | undefined): Comparison {
  return compared(measureSpectrum(parts, gates, Math.max(INSPECTED_UP_TO_HZ, band.highHz)), curve);
}

function dividedBy(strain: UsableStrain, factor: number): UsableStrain {
  const parts = strain.parts.map(
    (part): Stretch => ({ ...part, samples: part.samples.map((value) => value / factor) }),
  );
  return { ...strain, parts, aroundSignal: parts[strain.parts.indexOf(strain.aroundSignal)] };
}

function bandLeftBy(passband: Passband, strain: UsableStrain, warn: Warn): Band {
  const asked = strain.band;
  const { lowHz = asked.lowHz, highHz = asked.highHz } = passband;
  const band = { lowHz: Math.max(asked.lowHz, lowHz), highHz: Math.min(asked.highHz, highHz) };
  if (!passband.lowHz && !passband.highHz) return band;
  if (!(band.highHz > NARROWEST_BAND_RATIO * band.lowHz)) {
    throw new InputError(
      `${nameOf(strain)} seems ${filteringOf(passband)}, which leaves too little of the band from ` +
        `${describeBand(asked)}. Give unfiltered strain.`,
    );
  }
  const note = filterNote(nameOf(strain), passband, asked, band);
  if (note) warn(note);
  return band;
}

function estimatedCurve(strain: UsableStrain, warn: Warn): NoiseCurve {
  const estimate = estimateNoise(strain.parts, strain.band, `the noise estimated from ${strain.origin}`);
  if (!estimate) {
    throw new InputError(
      `${nameOf(strain)} is too short to estimate its noise. Give 16 s of strain or more, or a curve with --psd or --asd.`,
    );
  }
  if (estimate.segmentCount < FEW_SEGMENTS) {
    warn(
      `${strain.detector}: the noise estimate rests on only ${estimate.segmentCount} segments. Give more strain, or --psd.`,
    );
  }
  return estimate.curve;
}

/** A given curve, checked against the strain and raised where it lacks noise that the strain has. */
function checkedCurve(
  strain: UsableStrain,
  comparison: Comparison,
  given: NoiseCurve,
  ratios: Float64Array,
  warn: Warn,
): NoiseCurve {
  const name = nameOf(strain);
  const { band } = strain;
  checkLevel(name, comparison, ratios, band, warn);
  const excess = findExcess(comparison, ratios, band);
  if (excess.length > 0) {
    const where = describeBands(excess.map(({ core }) => core));
    const most = maximum(excess.map(({ prominence }) => prominence));
    warn(
      `${name} has lines or bands of noise that ${given.origin} lacks, at ${where}, with up to ` +
        `${rounded(most, 2)} times its power. Those frequencies were turned down. Prefer a curve of this strain.`,
    );
  }
  return raisedIn(given, comparison.spectrum, excess, ratios);
}

function repaired(usable: UsableStrain, given: NoiseCurve | undefined, warn: Warn): Repaired {
  const name = nameOf(usable);
  const asGiven = comparisonOf(usable, given);
  if (isSignalAlone(asGiven)) {
    if (!given) throw noNoiseRefusal(name);
    if (!usable.noiseFree)
      warn(`${name} holds no noise, so it is taken for a signal alone, and weighed by ${given.origin}.`);
    return { ...usable, curve: given, filters: [], spectrum: asGiven.spectrum };
  }
  const factor = scaleFactor(name, usable.detector, asGiven, warn);
  const rescaled = factor === 1 ? usable : dividedBy(usable, factor);
  const comparison = comparisonOf(rescaled, given);
  const { spectrum } = comparison;

  const passband = isWhiteThroughout(comparison) ? UNFILTERED : findPassband(comparison, usable.band);
  const { filters, isCurveFiltered } = passband;
  const strain = { ...rescaled, band: bandLeftBy(passband, usable, warn) };
  const fadeHz = passband.lowHz ? undefined : fadeBelowBandHz(comparison);
  if (fadeHz) warn(unknownHighPassNote(name, fadeHz));
  const gains = powerGains(filters, binsHz(spectrum.deltaFHz, 0, spectrum.mean.length));

  const ofStrain = given
    ? checkedCurve(strain, comparison, given, ratiosToCurve(comparison, isCurveFiltered ? undefined : gains), warn)
    : estimatedCurve(strain, warn);
  const curve = isCurveFiltered ? beforeFilters(ofStrain, filters) : ofStrain;
  const notches = findNotches(comparison, gains, strain.band);
  if (notches.length > 0) {
    warn(
      `${name} seems notched at ${describeBands(notches)}. Those frequencies are not used. Prefer unfiltered strain.`,
    );
  }
  return { ...strain, curve: withoutBands(curve, spectrum, notches), filters, spectrum };
}

/** `given` is the detector's noise curve, if it has one. */
export function inspected(usable: UsableStrain, given: NoiseCurve | undefined, warn: Warn): InspectedStrain {
  const findings: string[] = [];
  const strain = repaired(usable, given, (note) => findings.push(note));
  for (const note of findings) warn(note);
  return { ...strain, findings };
}
