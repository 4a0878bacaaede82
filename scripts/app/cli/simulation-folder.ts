// The files of `chirpscan simulate`, and what becomes of those that its folder already holds.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { prepareOutputFolder } from "../../../src/candidate-files/folder.ts";
import { DETECTOR_NAMES, type DetectorName } from "../../../src/detectors/names.ts";
import { type FileSet, filesIn, refusalToReplace, removeEarlier } from "../../../src/formats/own-files.ts";

export const TRUTH_FILE = "injection.json";
export const TRIGGER_FILE = "trigger.xml";
export const FOLLOW_UP_FOLDER = "follow-up";

export const strainFile = (detector: DetectorName): string => `${detector}.hdf5`;
export const psdFile = (detector: DetectorName): string => `${detector}-psd.txt`;

/** The curves of release 0.1 have no mark, so the strain beside each vouches for it. */
function filesOf(detector: DetectorName): FileSet {
  return { names: [psdFile(detector), strainFile(detector)], unmarked: [psdFile(detector)] };
}

/** Removes an earlier simulation, but for the files in `inputs`. Refuses to write over anything else. */
export async function clearSimulationFolder(
  folder: string,
  detectors: DetectorName[],
  inputs: string[],
): Promise<void> {
  await prepareOutputFolder(folder);
  const shared: FileSet = { names: [TRUTH_FILE, TRIGGER_FILE], unmarked: [] };
  const sets = [shared, ...DETECTOR_NAMES.map(filesOf)];
  const found = await Promise.all(sets.map((set) => filesIn(folder, set)));
  const others = found.flatMap((files) => files.others);
  const written = [shared, ...detectors.map(filesOf)].flatMap(({ names }) => names);
  const inTheWay = others.find((name) => written.includes(name));
  if (inTheWay) throw refusalToReplace(join(folder, inTheWay), "Move it, or give another folder.");

  const isInput = (name: string): boolean => inputs.some((input) => resolve(input) === resolve(folder, name));
  for (const [index, { ours }] of found.entries()) {
    await removeEarlier(
      folder,
      ours.filter((name) => !isInput(name)),
      sets[index],
    );
  }
  for (const name of others.filter((other) => !isInput(other))) {
    console.error(`warning: ${join(folder, name)} is no part of this simulation. It is left as it is.`);
  }
  if (existsSync(join(folder, FOLLOW_UP_FOLDER, "summary.json"))) {
    console.error(
      `warning: ${join(folder, FOLLOW_UP_FOLDER)} is of an earlier simulation, until you follow this one up.`,
    );
  }
}
