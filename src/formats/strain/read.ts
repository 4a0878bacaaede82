import { type GpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import { DETECTOR_NAMES, type DetectorName } from "../../detectors/names.ts";
import type { StrainSeries } from "../../signal/series.ts";
import type { FileOf } from "../detector-label.ts";
import { gpsText } from "../gps-text.ts";
import { kindOf, wrongKind } from "../kind.ts";
import { readGwfStrain } from "./gwf-strain.ts";
import { readHdf5Strain } from "./hdf5-strain.ts";
import { joinPieces, outsideData } from "./join.ts";
import type { StrainPiece, StrainRequest } from "./piece.ts";
import { readTextStrain } from "./text-strain.ts";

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
  return DETECTOR_NAMES.flatMap((detector) => {
    const own = pieces.filter((piece) => piece.detector === detector);
    if (own.length === 0 || request.detectors?.includes(detector) === false) return [];
    if (request.covering) requireCovering(own, request.covering);
    return [joinPieces(own, request.window)];
  });
}

async function readPieces(file: FileOf, request: StrainRequest): Promise<StrainPiece[]> {
  const kind = await kindOf(file.path);
  if (kind === "hdf5") return readHdf5Strain(file, request);
  if (kind === "gwf") return readGwfStrain(file, request);
  if (kind === "text") return readTextStrain(file, request);
  throw wrongKind(file.path, kind, "strain", "HDF5, GWF frames or text");
}

function requireCovering(pieces: StrainPiece[], time: GpsTime): void {
  const covered = pieces.some(
    ({ stored }) => secondsBetween(stored.start, time) >= 0 && secondsBetween(time, stored.end) >= 0,
  );
  if (!covered) throw outsideData(pieces, `the time ${gpsText(time)}`);
}
