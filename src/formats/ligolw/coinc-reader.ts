import { addSeconds, secondsBetween } from "../../detectors/gps-time.ts";
import type { ByDetector } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { rounded } from "../../numerics/rounding.ts";
import type { NoiseCurve } from "../../signal/noise-curve.ts";
import type { SnrSeries } from "../../signal/series.ts";
import type { Coinc, DetectorTrigger } from "../../sky/coinc.ts";
import { describeBinary } from "../../waveforms/binary.ts";
import { kindOf, wrongKind } from "../kind.ts";
import { readNoiseCurves } from "../noise/read.ts";
import { quoted } from "../wording.ts";
import { type LigolwDocument, readDocument } from "./document.ts";
import { eventIn, type LigolwSingle } from "./event.ts";
import { noiseCurvesIn, snrSeriesOf } from "./series.ts";

/** The searches that BAYESTAR knows. PyCBC's SNR is linear in the data, as ours is; the others' is its conjugate. */
const LINEAR_PROGRAMS = /^pycbc/;
const CONJUGATE_PROGRAMS = /^(gstlal_inspiral|MBTA|sgnl[-_]inspiral|bayestar[-_]realize[-_]coincs)/;

/** All that a sky map needs. The curves in `psdPath` stand in for those in the file. */
export async function readCoinc(path: string, options: { coincId?: string; psdPath?: string } = {}): Promise<Coinc> {
  const kind = await kindOf(path);
  if (kind !== "xml") throw wrongKind(path, kind, "a coinc.xml", "the LIGO_LW file of a search or of follow-up");
  const document = await readDocument(path);
  const { singles, program, falseAlarmRateHz } = eventIn(document, options.coincId);
  const noise = await noiseFor(singles, document, options.psdPath);

  const { binary, finalHz } = singles[0];
  const other = singles.find((single) => JSON.stringify(single.binary) !== JSON.stringify(binary));
  if (other) {
    const templates = `${describeBinary(binary)}; ${describeBinary(other.binary)}`;
    throw new InputError(
      `${path}: its detectors have different templates (${templates}). A sky map needs one template.`,
    );
  }
  const allSeries = singles.map((single) => snrSeriesOf(document, single.eventId, single.detector));
  requireAlike(allSeries, singles, path);
  const stored = singles.map((single, index) => triggerOf(single, allSeries[index], path));
  const triggers = isLinear(program, path) ? stored : stored.map(conjugated);
  return { binary, triggers, noise, falseAlarmRateHz, fFinalHz: finalHz };
}

async function noiseFor(
  singles: LigolwSingle[],
  document: LigolwDocument,
  psdPath: string | undefined,
): Promise<ByDetector<NoiseCurve>> {
  const curves = psdPath ? await readNoiseCurves({ psd: [{ path: psdPath }] }) : noiseCurvesIn(document);
  const detectors = singles.map((single) => single.detector);
  const missing = detectors.filter((detector) => !curves[detector]);
  if (missing.length === 0) return Object.fromEntries(detectors.map((detector) => [detector, curves[detector]]));
  throw new InputError(
    `${psdPath ?? document.origin}: it has no PSD of ${missing.join(", ")}. Give a file that has them with --psd-file.`,
  );
}

function isLinear(program: string, origin: string): boolean {
  if (LINEAR_PROGRAMS.test(program)) return true;
  if (CONJUGATE_PROGRAMS.test(program)) return false;
  const cause = program === "" ? "no process table names the search" : `the search ${quoted(program)} is unknown`;
  throw new InputError(
    `${origin}: ${cause}, so the sign of its phases is too. Set process.program to pycbc if the SNR is linear ` +
      "in the data, or to gstlal_inspiral if it is the conjugate.",
  );
}

function requireAlike(allSeries: (SnrSeries | undefined)[], singles: LigolwSingle[], origin: string): void {
  const shapes = allSeries.map((series) =>
    series ? `${series.real.length} samples at ${rounded(series.sampleRateHz, 7)} Hz` : "none",
  );
  if (new Set(shapes).size === 1) return;
  const described = singles.map(({ detector }, index) => `${detector}: ${shapes[index]}`).join("; ");
  throw new InputError(
    `${origin}: its SNR series are unequal (${described}). Give all one length and rate, or give none.`,
  );
}

function triggerOf(single: LigolwSingle, series: SnrSeries | undefined, origin: string): DetectorTrigger {
  const { detector, snr, phase } = single;
  const time = single.time && addSeconds(single.time, single.slideSeconds);
  if (!series) {
    if (time && snr !== undefined && phase !== undefined) return { detector, snr, phase, time };
    throw new InputError(
      `${origin}: the trigger in ${detector} lacks its SNR, phase or time. Give these, or an SNR series.`,
    );
  }
  const { real, imag, sampleRateHz } = series;
  const middle = (real.length - 1) / 2;
  if (!Number.isInteger(middle)) {
    throw new InputError(`${origin}: the SNR series of ${detector} has ${real.length} samples. Give an odd number.`);
  }
  const middleTime = addSeconds(series.start, middle / sampleRateHz);
  const offSeconds = time ? Math.abs(secondsBetween(time, middleTime)) : 0;
  if (!(offSeconds <= 1 / sampleRateHz + 1e-8)) {
    const cause = `the middle of the SNR series of ${detector} is ${offSeconds.toPrecision(3)} s from its trigger`;
    throw new InputError(`${origin}: ${cause}. Centre it to within one sample.`);
  }
  return {
    detector,
    snr: snr ?? Math.hypot(real[middle], imag[middle]),
    phase: phase ?? Math.atan2(imag[middle], real[middle]),
    time: middleTime,
    series,
  };
}

function conjugated({ phase, series, ...rest }: DetectorTrigger): DetectorTrigger {
  return { ...rest, phase: -phase, ...(series && { series: { ...series, imag: series.imag.map((value) => -value) } }) };
}
