import { type ByDetector, DETECTOR_NAMES, type DetectorName } from "../detectors/names.ts";

const SITE_NAMES: ByDetector<string> = {
  H1: "hanford",
  L1: "livingston",
  V1: "virgo",
  K1: "kagra",
  I1: "india",
  G1: "geo600",
};

/** These also name a noise curve, an event or a version, as in "H1_CE_psd.txt", so any other detector goes before them. */
const DOUBTFUL_NAMES: DetectorName[] = ["G1", "E1", "E2", "E3", "CE"];

/** A file, with the detector that the user gave for it, if any. */
export interface FileOf {
  detector?: DetectorName;
  path: string;
}

/** The detector that a label names, as "H-H1_GWOSC" and "LIGO_Hanford_PSD" do; undefined for none or several. */
export function detectorNamedIn(label: string): DetectorName | undefined {
  const words = label.toLowerCase().split(/[^a-z0-9]+/);
  const named = DETECTOR_NAMES.filter((name) =>
    words.some((word) => word === name.toLowerCase() || word === SITE_NAMES[name]),
  );
  const sure = named.filter((name) => !DOUBTFUL_NAMES.includes(name));
  const likely = sure.length > 0 ? sure : named;
  return likely.length === 1 ? likely[0] : undefined;
}
