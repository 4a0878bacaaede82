// An injection's signal in the frequency domain, in strain per Hz. The Earth does not turn while it lasts.
import { antennaResponse, delayFromGeocentreSeconds } from "../detectors/antenna.ts";
import { secondsBetween } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { greenwichSiderealRadians } from "../detectors/sidereal-time.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { rotate } from "../signal/fft.ts";
import { type ComplexArray, complexZeros } from "../signal/series.ts";
import { frequencyBeforeMerger } from "../waveforms/duration.ts";
import { HARMONIC_NUMBERS } from "../waveforms/harmonics/model.ts";
import { type Polarizations, polarizationsOf } from "../waveforms/harmonics/polarizations.ts";
import { complexSpectrum, type WaveformModel } from "../waveforms/model.ts";
import { dominantModeOn, endFrequencyOf, referencePhaseOffset } from "../waveforms/spectrum.ts";
import type { Injection } from "./injection.ts";
import { binCount, gridOfBins, type Segment } from "./segment.ts";

export interface Complex {
  real: number;
  imag: number;
}

/** How a signal is to be made. */
export interface Recipe {
  model: WaveformModel;
  fLowHz: number;
  /** Whether the dominant mode's phase counts from the reference frequency, as LAL's, or from the model's own origin. */
  hasReferencePhase: boolean;
}

/** A source's strain at 1 Mpc, merging at time 0, in every bin of a segment. For the dominant mode, h+ face on says all. */
export type Radiation = Polarizations | { faceOn: ComplexArray };

interface Fade {
  fromHz: number;
  toHz: number;
}

/**
 * Harmonic m fades in below the band, or, if it outlasts the segment, just after the data start. So it never wraps
 * around.
 */
function fadeOf({ binary, time }: Injection, segment: Segment, fLowHz: number, m: number): Fade {
  const roomSeconds = secondsBetween(segment.start, time) - 1;
  return {
    fromHz: Math.max(0.7 * fLowHz, (m / 2) * frequencyBeforeMerger(binary, roomSeconds)),
    toHz: Math.max(0.95 * fLowHz, (m / 2) * frequencyBeforeMerger(binary, 0.9 * roomSeconds)),
  };
}

function fadeAt({ fromHz, toHz }: Fade, hz: number): number {
  if (hz >= toHz) return 1;
  return hz <= fromHz ? 0 : Math.sin(((Math.PI / 2) * (hz - fromHz)) / (toHz - fromHz)) ** 2;
}

function inAllBins({ real, imag }: ComplexArray, firstBin: number, segment: Segment): ComplexArray {
  const spectrum = complexZeros(binCount(segment));
  spectrum.real.set(real, firstBin);
  spectrum.imag.set(imag, firstBin);
  return spectrum;
}

export function radiationOf(injection: Injection, segment: Segment, recipe: Recipe): Radiation {
  const { model, fLowHz } = recipe;
  const fades = HARMONIC_NUMBERS.map((m) => fadeOf(injection, segment, fLowHz, m));
  const lowestFade = fades[model.harmonics ? 0 : 1];
  const first = Math.ceil(lowestFade.fromHz * segment.seconds);
  const end = Math.min(binCount(segment) - 1, Math.ceil(endFrequencyOf(model, injection) * segment.seconds));
  if (end <= first) return { faceOn: complexZeros(binCount(segment)) };
  const grid = gridOfBins(segment, first, end);
  if (model.harmonics) {
    const { plus, cross } = polarizationsOf(model, injection, injection, grid.hz, (m, hz) => fadeAt(fades[m - 1], hz));
    return { plus: inAllBins(plus, first, segment), cross: inAllBins(cross, first, segment) };
  }
  const { amplitude, phase } = dominantModeOn(model, injection, grid);
  for (let index = 0; grid.hz[index] < lowestFade.toHz; index++) amplitude[index] *= fadeAt(lowestFade, grid.hz[index]);
  const faceOn = complexSpectrum({ amplitude, phase }, first, binCount(segment));
  if (recipe.hasReferencePhase) {
    const offset = referencePhaseOffset(model, injection);
    rotate(faceOn, { real: Math.cos(offset), imag: -Math.sin(offset) }, 0);
  }
  return { faceOn };
}

export function responseOf(
  { ra, dec, polarization, time }: Injection,
  detector: DetectorName,
): { plus: number; cross: number } {
  return antennaResponse(detector, ra, dec, polarization, greenwichSiderealRadians(time));
}

/** What multiplies the face-on signal in a detector: [F+ (1 + cos²ι) / 2 − i F× cos ι] exp(2iφ) / distance. */
export function responseFactor(injection: Injection, detector: DetectorName): Complex {
  const { inclination, phase, distanceMpc } = injection;
  const { plus, cross } = responseOf(injection, detector);
  const inPhase = (plus * (1 + Math.cos(inclination) ** 2)) / (2 * distanceMpc);
  const quadrature = (-cross * Math.cos(inclination)) / distanceMpc;
  return {
    real: inPhase * Math.cos(2 * phase) - quadrature * Math.sin(2 * phase),
    imag: inPhase * Math.sin(2 * phase) + quadrature * Math.cos(2 * phase),
  };
}

/** The Fourier transform of the signal in one detector, with time counted from the start of the segment. */
export function detectorSpectrum(
  radiation: Radiation,
  injection: Injection,
  detector: DetectorName,
  segment: Segment,
): ComplexArray {
  const { ra, dec, time } = injection;
  const delaySeconds = delayFromGeocentreSeconds(detector, ra, dec, greenwichSiderealRadians(time));
  const mergerSeconds = secondsBetween(segment.start, time) + delaySeconds;
  const stepRadians = (-TWO_PI * mergerSeconds) / segment.seconds;
  if ("faceOn" in radiation) {
    const spectrum = { real: radiation.faceOn.real.slice(), imag: radiation.faceOn.imag.slice() };
    rotate(spectrum, responseFactor(injection, detector), stepRadians);
    return spectrum;
  }
  const { plus, cross } = responseOf(injection, detector);
  const spectrum = complexZeros(binCount(segment));
  for (let bin = 0; bin < spectrum.real.length; bin++) {
    spectrum.real[bin] = plus * radiation.plus.real[bin] + cross * radiation.cross.real[bin];
    spectrum.imag[bin] = plus * radiation.plus.imag[bin] + cross * radiation.cross.imag[bin];
  }
  rotate(spectrum, { real: 1 / injection.distanceMpc, imag: 0 }, stepRadians);
  return spectrum;
}
