import { closeSync } from "node:fs";
import type { DetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import type { QualityFlag } from "../../signal/series.ts";
import { openInput } from "../bytes.ts";
import type { FileOf } from "../detector-label.ts";
import { type FrameSeries, seriesInFrames } from "../gwf/contents.ts";
import { FrameFile } from "../gwf/frame-file.ts";
import { holdsFloats, isReadable, readSamples } from "../gwf/samples.ts";
import { flagsFromState, isStateVector } from "../gwf/state-vectors.ts";
import { type Channel, chooseChannels, prefixOf } from "./channels.ts";
import { cutToWindow, requireSensible, type StrainPiece, type StrainRequest, type TimeSpan } from "./piece.ts";
import { flagsFromMask } from "./quality.ts";

/** GWOSC's masks are channels such as H1:GWOSC-4KHZ_R1_DQMASK. Frames do not name their bits; these are the first. */
const MASK_BITS: Record<string, string[]> = {
  DQMASK: ["DATA", "CBC_CAT1", "CBC_CAT2", "CBC_CAT3"],
  INJMASK: ["NO_CBC_HW_INJ", "NO_BURST_HW_INJ", "NO_DETCHAR_HW_INJ"],
};

/** A piece for each frame of each chosen channel. */
export async function readGwfStrain(source: FileOf, { channels, window }: StrainRequest): Promise<StrainPiece[]> {
  const { path } = source;
  const opened = openInput(path);
  try {
    const file = new FrameFile(opened, path);
    const allSeries = seriesInFrames(file);
    const pieces: StrainPiece[] = [];
    for (const [detector, { name }] of chooseChannels(channelsOf(allSeries, path), source, channels)) {
      let qualityFlags = await flagsOf(detector, allSeries, file, window);
      for (const series of allSeries.filter((candidate) => candidate.name === name)) {
        requireSensible(series, path);
        const { first, count, timing } = cutToWindow(series, window);
        const samples = await readSamples(file, series, first, count);
        pieces.push({ detector, samples, origin: path, qualityFlags, ...timing });
        // The first piece that is used carries the whole file's flags.
        if (count > 0) qualityFlags = [];
      }
    }
    return pieces;
  } finally {
    closeSync(opened.descriptor);
  }
}

function channelsOf(allSeries: FrameSeries[], path: string): Channel[] {
  if (allSeries.length === 0) {
    throw new InputError(`${path}: its frames hold no channels, perhaps only triggers. Give frames of strain.`);
  }
  const byName = new Map(allSeries.map((series) => [series.name, series]));
  return Array.from(byName.values(), ({ name, sampleRateHz, vector }) => {
    return { name, detector: prefixOf(name), sampleRateHz, isFloat: holdsFloats(vector) };
  });
}

async function flagsOf(
  detector: DetectorName,
  allSeries: FrameSeries[],
  file: FrameFile,
  window: TimeSpan | undefined,
): Promise<QualityFlag[]> {
  const flags: QualityFlag[][] = [];
  for (const series of allSeries) {
    const mask = /^..:(?:GWOSC|LOSC)-.*(DQMASK|INJMASK)$/.exec(series.name)?.[1];
    if (!mask && !isStateVector(series.name)) continue;
    if (prefixOf(series.name) !== detector || !isReadable(series.vector)) continue;
    requireSensible(series, file.origin);
    const { first, count, timing } = cutToWindow(series, window);
    const words = await readSamples(file, series, first, count);
    flags.push(mask ? flagsFromMask(words, MASK_BITS[mask], timing) : flagsFromState(series.name, words, timing));
  }
  return flags.flat();
}
