import { leafOf } from "../binary-numbers.ts";
import { detectorNamedIn, type FileOf } from "../detector-label.ts";
import { dynamicRangeFactor } from "../hdf5/dynamic-range.ts";
import { type Hdf5File, readHdf5 } from "../hdf5/file.ts";
import { storedArray } from "../hdf5/table.ts";
import { isFloat, isNumeric } from "../hdf5/values.ts";
import { type ArrayFile, type Note, strainInArrays, timeOf } from "./array-strain.ts";
import { type Channel, chooseChannels, prefixOf } from "./channels.ts";
import { cutToWindow, rateFromStep, type Sampling, type StrainPiece, type StrainRequest } from "./piece.ts";
import { gwoscQualityFlags } from "./quality.ts";
import { samplingOf } from "./timing.ts";

const GWOSC_STRAIN = "strain/Strain";

/** Where we write a start that is not a whole second, as a decimal, since Xstart would round it by up to 119 ns. */
export const EXACT_START = "XstartExact";

/** The attributes that hold the start and the step: GWOSC's, GWpy's, then PyCBC's. */
const TIMING_ATTRIBUTES = [
  ["Xstart", "Xspacing"],
  ["x0", "dx"],
  ["start_time", "delta_t"],
];

type Series = Channel & Sampling & { dataset: string };

export function readHdf5Strain(source: FileOf, request: StrainRequest): Promise<StrainPiece[]> {
  const { path } = source;
  const { channels, window } = request;
  return readHdf5(path, (file) => {
    const datasets = file.describe(GWOSC_STRAIN) ? [GWOSC_STRAIN] : file.datasets();
    const timed = datasets.flatMap((dataset) => seriesAt(file, dataset) ?? []);
    if (timed.length === 0) return strainInArrays(bareArrays(file, datasets), source, request);
    return chooseChannels(timed, source, channels).map(([detector, series]) => {
      const { first, count, timing } = cutToWindow(samplingOf(series, detector, request, path), window);
      const samples = unscaled(file, series.dataset, first, count);
      const qualityFlags = series.dataset === GWOSC_STRAIN ? gwoscQualityFlags(file, window) : [];
      return { detector, samples, origin: path, qualityFlags, ...timing };
    });
  });
}

function unscaled(file: Hdf5File, dataset: string, first?: number, count?: number): Float64Array {
  const factor = dynamicRangeFactor(file, dataset);
  const samples = file.numbers(dataset, first, count);
  return factor === 1 ? samples : samples.map((sample) => sample / factor);
}

function bareArrays(file: Hdf5File, datasets: string[]): ArrayFile {
  const isSpectrum = (dataset: string): boolean =>
    file.attribute(dataset, "xunit") === "Hz" || file.attribute(dataset, "delta_f") !== undefined;
  const arrays = datasets
    .flatMap((dataset) => (isSpectrum(dataset) ? [] : (storedArray(file, dataset) ?? [])))
    .map((array) => ({
      ...array,
      numbers: (first?: number, count?: number) => unscaled(file, array.name, first, count),
    }));
  // Each object's notes are read once, since every array in a group asks for them.
  const known = new Map<string, Note[]>();
  const notesOn = (path: string): Note[] => {
    const parent = path.slice(0, -leafOf(path).length - 1);
    const notes = known.get(path) ?? [...notesAt(file, path), ...(path === "" ? [] : notesOn(parent))];
    known.set(path, notes);
    return notes;
  };
  return { arrays, notesOn };
}

/** An object's attributes and, in a group, the datasets that hold one value. */
function notesAt(file: Hdf5File, path: string): Note[] {
  const notes: Note[] = [];
  for (const name of file.attributeNames(path || "/")) {
    const value = file.attribute(path || "/", name);
    if (value !== undefined) notes.push([name, value]);
  }
  for (const name of file.children(path)) {
    const dataset = `${path}/${name}`;
    const type = file.describe(dataset);
    if (type?.total_size !== 1) continue;
    const [value] = isNumeric(type) ? file.numbers(dataset) : file.strings(dataset);
    if (value !== undefined) notes.push([name, value]);
  }
  return notes;
}

function seriesAt(file: Hdf5File, dataset: string): Series | undefined {
  const type = file.describe(dataset);
  if (type?.shape?.length !== 1 || !isNumeric(type)) return undefined;
  const attributes = file.attributeNames(dataset);
  const timing = TIMING_ATTRIBUTES.find((names) => names.every((name) => attributes.includes(name)));
  // GWpy saves a spectrum with the same attributes, in Hz.
  if (!timing || (file.attribute(dataset, "xunit") ?? "s") !== "s") return undefined;

  const labels = [file.attribute(dataset, "channel"), file.attribute(dataset, "name"), dataset.split("/").pop()];
  const channelName = labels.map(String).find(prefixOf);
  const stated = dataset === GWOSC_STRAIN ? file.strings("meta/Detector")[0]?.trim().toUpperCase() : undefined;
  return {
    dataset,
    name: channelName ?? dataset,
    detector: stated || prefixOf(channelName ?? "") || detectorNamedIn(dataset),
    isFloat: isFloat(type),
    start: timeOf(file.attribute(dataset, EXACT_START) ?? file.attribute(dataset, timing[0])),
    sampleRateHz: rateFromStep(Number(file.attribute(dataset, timing[1]))),
    length: type.shape[0],
  };
}
