import { type GpsTime, gpsSeconds } from "../../detectors/gps-time.ts";
import { isDetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { maximum, tabulate } from "../../numerics/arrays.ts";
import { columnOf } from "../binary-numbers.ts";
import { detectorNamedIn } from "../detector-label.ts";
import { dynamicRangeFactor } from "../hdf5/dynamic-range.ts";
import type { Hdf5File } from "../hdf5/file.ts";
import { isNumeric } from "../hdf5/values.ts";
import { labelsWith } from "../posterior/pesummary.ts";
import { printable } from "../wording.ts";
import { checkedCurve, type NoiseKind } from "./curve.ts";
import type { CurvesInFile } from "./text-noise.ts";

/** The PSDs of the first analysis that has any in a PESummary file, or the frequency series of PyCBC or GWpy. */
export function curvesInHdf5(file: Hdf5File, kind: NoiseKind, time?: GpsTime): CurvesInFile {
  const label = labelsWith(file, "psds").find((name) => file.children(`${name}/psds`).some(isDetectorName));
  const curves = label === undefined ? frequencySeries(file, kind, time) : pesummaryCurves(file, label, kind);
  if (Object.keys(curves).length > 0) return curves;
  throw new InputError(
    `${file.origin}: it holds no noise curve. Give a PESummary file with psds, or a frequency series of PyCBC or GWpy.`,
  );
}

function pesummaryCurves(file: Hdf5File, label: string, kind: NoiseKind): CurvesInFile {
  const curves: CurvesInFile = {};
  for (const detector of file.children(`${label}/psds`).filter(isDetectorName)) {
    const dataset = `${label}/psds/${detector}`;
    const shape = file.describe(dataset)?.shape;
    if (shape?.length !== 2 || shape[1] !== 2) continue;
    const pairs = file.numbers(dataset);
    const [hz, psd] = [0, 1].map((column) => columnOf(pairs, 2, column));
    curves[detector] = checkedCurve(hz, psd, kind, `${file.origin} (${printable(dataset)})`);
  }
  return curves;
}

function frequencySeries(file: Hdf5File, kind: NoiseKind, time: GpsTime | undefined): CurvesInFile {
  const curves: CurvesInFile = {};
  for (const dataset of time ? nearestSegments(file, time) : file.datasets()) {
    const isGwpy = file.attribute(dataset, "xunit") === "Hz";
    const stepHz = file.attribute(dataset, isGwpy ? "dx" : "delta_f");
    const type = file.describe(dataset);
    // PyCBC Inference keeps the strain's complex spectrum beside its PSD.
    if (typeof stepHz !== "number" || type?.shape?.length !== 1 || !isNumeric(type)) continue;
    const detector = detectorNamedIn(dataset) ?? "unnamed";
    if (curves[detector]) throw new InputError(`${file.origin}: it holds several curves for one detector. Keep one.`);
    const firstHz = Number(file.attribute(dataset, "x0") ?? 0);
    const hz = tabulate(type.shape[0], (index) => firstHz + index * stepHz);
    const scale = dynamicRangeFactor(file, dataset) ** 2;
    // Below its cutoff, PyCBC's estimate is that of high-passed strain.
    const cutoffHz = Number(file.attribute("/", "low_frequency_cutoff") ?? 0);
    const values = file.numbers(dataset).map((value, index) => (hz[index] < cutoffHz ? 0 : value / scale));
    curves[detector] = checkedCurve(hz, values, kind, file.origin);
  }
  return curves;
}

/** pycbc_calculate_psd writes IFO/psds/N for each segment N of a run. Of those, only the nearest to `time` is kept. */
function nearestSegments(file: Hdf5File, time: GpsTime): string[] {
  const limitsOf = (group: string): string[] => [`${group}/start_time`, `${group}/end_time`];
  const groups = file
    .children("/")
    .filter((group) => [...limitsOf(group), `${group}/psds/0`].every((path) => file.describe(path)));
  if (groups.length === 0) return file.datasets();
  const seconds = gpsSeconds(time);
  return groups.map((group) => {
    const [starts, ends] = limitsOf(group).map((path) => file.numbers(path));
    // How far inside each segment the time lies: negative outside it.
    const depths = starts.map((start, segment) => Math.min(seconds - start, ends[segment] - seconds));
    return `${group}/psds/${Math.max(0, depths.indexOf(maximum(depths)))}`;
  });
}
