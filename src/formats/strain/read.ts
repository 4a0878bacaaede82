import { type GpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import { DETECTOR_NAMES, type DetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import type { StrainSeries } from "../../signal/series.ts";
import type { FileOf } from "../detector-label.ts";
import { gpsText } from "../gps-text.ts";
import { kindOf, wrongKind } from "../kind.ts";
import { firstLines } from "../text/rows.ts";
import { printable } from "../wording.ts";
import { filesInCache, isFrameCache } from "./frame-cache.ts";
import { readGwfStrain } from "./gwf-strain.ts";
import { readHdf5Strain } from "./hdf5-strain.ts";
import { joinPieces, outsideData } from "./join.ts";
import { readNumpyStrain } from "./numpy-strain.ts";
import type { StrainPiece, StrainRequest } from "./piece.ts";
import { readTextStrain } from "./text-strain.ts";
import { requireAgreement } from "./timing.ts";

const LONGEST_MESSAGE = 1500;

/**
 * One series for each detector in these files, at its own rate. Consecutive files are joined.
 * `covering` is a time that each detector's data must reach. With `detectors`, the others are passed over.
 */
export async function readStrain(
  files: readonly FileOf[],
  request: StrainRequest & { covering?: GpsTime; detectors?: DetectorName[] } = {},
): Promise<StrainSeries[]> {
  let pieces: StrainPiece[] = [];
  for (const file of files) pieces = pieces.concat(await readPieces(file, request));
  const byDetector = DETECTOR_NAMES.filter((name) => request.detectors?.includes(name) ?? true)
    .map((name) => pieces.filter(({ detector }) => detector === name))
    .filter((own) => own.length > 0)
    .map((own) => own.toSorted((a, b) => secondsBetween(b.stored.start, a.stored.start)));
  const firsts = byDetector.map(([first]) => first).filter(({ sampleRateHz }) => sampleRateHz > 0);
  requireAgreement(firsts, request);
  return byDetector.map((own) => {
    if (request.startTime) requireDistinctStarts(own);
    if (request.covering) requireCovering(own, request.covering);
    return joinPieces(own, request.window);
  });
}

async function readPieces(file: FileOf, request: StrainRequest, isListed = false): Promise<StrainPiece[]> {
  const kind = await kindOf(file.path);
  if (kind === "hdf5") return readHdf5Strain(file, request);
  if (kind === "gwf") return readGwfStrain(file, request);
  if (kind === "numpy") return readNumpyStrain(file, request);
  if (kind !== "text")
    throw wrongKind(file.path, kind, "strain", "HDF5, GWF frames, a frame cache, NumPy arrays or text");
  const lines = await firstLines(file.path);
  if (!isFrameCache(lines)) return readTextStrain(file, lines, request);
  if (isListed) throw new InputError(`${file.path}: this is another list of files. List the strain files themselves.`);
  return readListedPieces(file, request);
}

async function readListedPieces(cache: FileOf, request: StrainRequest): Promise<StrainPiece[]> {
  const pieces: StrainPiece[][] = [];
  for (const file of await filesInCache(cache, request.window)) {
    try {
      pieces.push(await readPieces(file, request, true));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${cache.path}, line ${file.lineNumber}: ${printable(error.message, LONGEST_MESSAGE)}`);
    }
  }
  return pieces.flat();
}

/** One start given by the user cannot place several files. */
function requireDistinctStarts([first, second]: StrainPiece[]): void {
  if (!second || secondsBetween(first.stored.start, second.stored.start) !== 0) return;
  throw new InputError(
    `${first.origin} and ${second.origin} would both start ${first.detector}'s strain. Join them in one file, or ` +
      "leave out the start time and end each name in -START-DURATION.",
  );
}

function requireCovering(pieces: StrainPiece[], time: GpsTime): void {
  const covered = pieces.some(
    ({ stored }) => secondsBetween(stored.start, time) >= 0 && secondsBetween(time, stored.end) >= 0,
  );
  if (!covered) throw outsideData(pieces, `the time ${gpsText(time)}`);
}
