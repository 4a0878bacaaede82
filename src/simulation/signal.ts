// An injection's signal in the frequency domain, in strain per Hz. The Earth does not turn while it lasts.
import { antennaResponse, delayFromGeocentreSeconds } from "../detectors/antenna.ts";
import { secondsBetween } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { greenwichSiderealRadians } from "../detectors/sidereal-time.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { rotate } from "../signal/fft.ts";
import { type ComplexArray, complexZeros } from "../signal/series.ts";
import { frequencyBeforeMerger } from "../waveforms/duration.ts";
import { complexSpectrum, type WaveformModel, waveformOn } from "../waveforms/model.ts";
import type { Injection } from "./injection.ts";
import { binCount, gridOfBins, type Segment } from "./segment.ts";

export interface Complex {
  real: number;
  imag: number;
}

/**
 * The signal fades in between these frequencies: below the band, or, for one that outlasts the segment, just after the
 * data start. So it never wraps around.
 */
function fadeInHz({ binary, time }: Injection, segment: Segment, fLowHz: number): { from: number; to: number } {
  const roomSeconds = secondsBetween(segment.start, time) - 1;
  return {
    from: Math.max(0.7 * fLowHz, frequencyBeforeMerger(binary, roomSeconds)),
    to: Math.max(0.95 * fLowHz, frequencyBeforeMerger(binary, 0.9 * roomSeconds)),
  };
}

/** h+ at 1 Mpc, face on and merging at time 0, in every bin of the segment. */
export function faceOnSpectrum(
  injection: Injection,
  model: WaveformModel,
  segment: Segment,
  fLowHz: number,
): ComplexArray {
  const fade = fadeInHz(injection, segment, fLowHz);
  const first = Math.ceil(fade.from * segment.seconds);
  const end = Math.min(binCount(segment) - 1, Math.ceil(model.endFrequencyHz(injection.binary) * segment.seconds));
  if (end <= first) return complexZeros(binCount(segment));
  const grid = gridOfBins(segment, first, end);
  const { amplitude, phase } = waveformOn(model, injection.binary, grid);
  for (let index = 0; grid.hz[index] < fade.to; index++) {
    amplitude[index] *= Math.sin(((Math.PI / 2) * (grid.hz[index] - fade.from)) / (fade.to - fade.from)) ** 2;
  }
  return complexSpectrum({ amplitude, phase }, first, binCount(segment));
}

/** What multiplies the face-on signal in a detector: [F+ (1 + cos²ι) / 2 − i F× cos ι] exp(2iφ) / distance. */
export function responseFactor(injection: Injection, detector: DetectorName): Complex {
  const { ra, dec, polarization, inclination, phase, distanceMpc, time } = injection;
  const { plus, cross } = antennaResponse(detector, ra, dec, polarization, greenwichSiderealRadians(time));
  const inPhase = (plus * (1 + Math.cos(inclination) ** 2)) / (2 * distanceMpc);
  const quadrature = (-cross * Math.cos(inclination)) / distanceMpc;
  return {
    real: inPhase * Math.cos(2 * phase) - quadrature * Math.sin(2 * phase),
    imag: inPhase * Math.sin(2 * phase) + quadrature * Math.cos(2 * phase),
  };
}

/** The Fourier transform of the signal in one detector, with time counted from the start of the segment. */
export function detectorSpectrum(
  faceOn: ComplexArray,
  injection: Injection,
  detector: DetectorName,
  segment: Segment,
): ComplexArray {
  const { ra, dec, time } = injection;
  const delaySeconds = delayFromGeocentreSeconds(detector, ra, dec, greenwichSiderealRadians(time));
  const mergerSeconds = secondsBetween(segment.start, time) + delaySeconds;
  const spectrum = { real: faceOn.real.slice(), imag: faceOn.imag.slice() };
  rotate(spectrum, responseFactor(injection, detector), (-TWO_PI * mergerSeconds) / segment.seconds);
  return spectrum;
}
