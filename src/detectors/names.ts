/** LALSuite's names, and Bilby's for Cosmic Explorer. Stored results follow this order, so new ones go at the end. */
export const DETECTOR_NAMES = ["H1", "L1", "V1", "K1", "I1", "G1", "E1", "E2", "E3", "CE"] as const;

export type DetectorName = (typeof DETECTOR_NAMES)[number];

export type ByDetector<Value> = Partial<Record<DetectorName, Value>>;

export function isDetectorName(text: string): text is DetectorName {
  return (DETECTOR_NAMES as readonly string[]).includes(text);
}

/** Names that people give, and that could mean more than one site. */
const ADVICE: [RegExp, string][] = [
  [/^ET\d?$/i, "The Einstein Telescope is E1, E2 and E3, as in LALSuite: Bilby's ET1, ET2 and ET3 are E1, E3 and E2."],
  [/^(C\d|CE\w+)$/i, "Cosmic Explorer is CE, at Hanford's site as in Bilby. LALSuite's C1 is the Caltech prototype."],
  [/^GEO/i, "GEO600 is G1."],
];

/** What to tell someone who gave this name for a detector. */
export function adviceOnDetector(name: string): string {
  const advice = ADVICE.filter(([pattern]) => pattern.test(name)).map(([, sentence]) => sentence);
  return [`The detectors are ${DETECTOR_NAMES.join(", ")}.`, ...advice].join(" ");
}

/** The entries that are present, always in the order of DETECTOR_NAMES. */
export function detectorEntries<Value>(values: ByDetector<Value>): [DetectorName, Value][] {
  return DETECTOR_NAMES.flatMap((name): [DetectorName, Value][] => {
    const value = values[name];
    return value === undefined ? [] : [[name, value]];
  });
}
