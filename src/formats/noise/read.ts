import { basename } from "node:path";
import type { GpsTime } from "../../detectors/gps-time.ts";
import { type ByDetector, type DetectorName, detectorEntries } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import type { NoiseCurve } from "../../signal/noise-curve.ts";
import { detectorNamedIn, type FileOf } from "../detector-label.ts";
import { readHdf5 } from "../hdf5/file.ts";
import { kindOf, wrongKind } from "../kind.ts";
import { readDocument } from "../ligolw/document.ts";
import { noiseCurvesIn } from "../ligolw/series.ts";
import { isTableKind, readTable } from "../table/read.ts";
import { listed } from "../wording.ts";
import type { NoiseKind } from "./curve.ts";
import { curvesInHdf5 } from "./hdf5-noise.ts";
import { type CurvesInFile, curvesInTable } from "./text-noise.ts";

export interface NoiseFiles {
  psd?: readonly FileOf[];
  asd?: readonly FileOf[];
}

/** One curve. `detector` and `time` choose it in a file that holds several. */
export async function readNoiseCurve(
  path: string,
  kind: NoiseKind,
  detector?: DetectorName,
  time?: GpsTime,
): Promise<NoiseCurve> {
  const { unnamed, ...named } = await curvesIn(path, kind, time);
  const entries = detectorEntries(named);
  const onlyOne = entries.length === 1 ? entries[0][1] : undefined;
  const curve = unnamed ?? (detector ? named[detector] : onlyOne);
  if (curve) return curve;
  const held = `it holds noise curves of ${listed(entries.map(([name]) => name))}`;
  const remedy = detector ? `not of ${detector}. Give a file that has it.` : "and one is needed. Say which detector's.";
  throw new InputError(`${path}: ${held}, ${remedy}`);
}

/** The curves in these files. One that is given without a detector brings all of those that it names. */
export async function readNoiseCurves(files: NoiseFiles, time?: GpsTime): Promise<ByDetector<NoiseCurve>> {
  const curves: ByDetector<NoiseCurve> = {};
  for (const kind of ["psd", "asd"] as const) {
    for (const file of files[kind] ?? []) {
      for (const [detector, curve] of await curvesFor(file, kind, time)) {
        const earlier = curves[detector];
        if (earlier) throw new InputError(`${earlier.origin} and ${file.path} are both ${detector}'s noise. Give one.`);
        curves[detector] = curve;
      }
    }
  }
  return curves;
}

async function curvesFor(
  { path, detector }: FileOf,
  kind: NoiseKind,
  time?: GpsTime,
): Promise<[DetectorName, NoiseCurve][]> {
  if (detector) return [[detector, await readNoiseCurve(path, kind, detector, time)]];
  const { unnamed, ...named } = await curvesIn(path, kind, time);
  if (!unnamed) return detectorEntries(named);
  const fromName = detectorNamedIn(basename(path));
  if (fromName) return [[fromName, unnamed]];
  throw new InputError(`${path}: neither the file nor its name says which detector it is for. Give it as H1=${path}.`);
}

async function curvesIn(path: string, kind: NoiseKind, time?: GpsTime): Promise<CurvesInFile> {
  const fileKind = await kindOf(path);
  if (isTableKind(fileKind)) return curvesInTable(await readTable(path), kind);
  if (fileKind === "hdf5") return readHdf5(path, (file) => curvesInHdf5(file, kind, time));
  if (fileKind !== "xml") throw wrongKind(path, fileKind, "a noise curve", "two columns of text, XML or HDF5");
  if (kind === "asd") throw new InputError(`${path}: XML holds PSDs, not ASDs. Give it with --psd ("psd" in a spec).`);
  const curves = noiseCurvesIn(await readDocument(path));
  if (Object.keys(curves).length > 0) return curves;
  throw new InputError(`${path}: it holds no PSD. Give the psd.xml that goes with it.`);
}
