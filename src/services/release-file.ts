// What we read from the LVK's PESummary files beside their samples.
import { type ByDetector, isDetectorName } from "../detectors/names.ts";
import { readHdf5 } from "../formats/hdf5/file.ts";
import { kindOf } from "../formats/kind.ts";
import { labelsWith, quotedLabels } from "../formats/posterior/pesummary.ts";

/** Where PESummary keeps the setting of a Bilby analysis, under either spelling, and of a LALInference one. */
const SETTINGS = ["config/minimum-frequency", "config/minimum_frequency", "lalinference/flow"];

/** Reads a setting such as "{ H1:20, L1:50, waveform: 13.3 }", with or without quotes. */
export function parseFrequencies(setting: string): ByDetector<number> {
  const frequencies: ByDetector<number> = {};
  for (const [, name, hz] of setting.matchAll(/\b([A-Z]1)['"]?\s*:\s*['"]?(\d+(?:\.\d*)?(?:e[+-]?\d+)?)/g)) {
    if (isDetectorName(name)) frequencies[name] = Number(hz);
  }
  return frequencies;
}

/**
 * The minimum frequency of each detector in the configuration stored with a PESummary file; none in another file.
 * A mixture of analyses has no configuration, so after `label` the others are tried: they share their data settings.
 */
export async function readStartingFrequencies(path: string, label: string | undefined): Promise<ByDetector<number>> {
  if ((await kindOf(path)) !== "hdf5") return {};
  return readHdf5(path, (file) => {
    const labels = [...(label ? [label] : []), ...file.children("/")];
    const settings = labels.flatMap((name) => SETTINGS.flatMap((key) => file.strings(`${name}/config_file/${key}`)));
    return settings.map(parseFrequencies).find((frequencies) => Object.keys(frequencies).length > 0) ?? {};
  });
}

/** The analysis that the catalogue quotes; undefined if this is no file of a catalogue. */
export async function quotedLabel(path: string): Promise<string | undefined> {
  if ((await kindOf(path)) !== "hdf5") return undefined;
  const labels = await readHdf5(path, (file) => labelsWith(file, "posterior_samples"));
  return quotedLabels(labels)[0];
}
