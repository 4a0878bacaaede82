// Which quantity a column holds, by its name.
import { parseHeader, simplified } from "./header.ts";
import { type Dimension, frameNamed, sizeOfUnit } from "./units.ts";
import { type Quantity, VOCABULARY, type Word } from "./vocabulary.ts";

export interface Recognised {
  column: string;
  quantity: Quantity;
  dimension: Dimension;
  /** Units and frames, from brackets or from the name's ending. */
  remarks: string[];
  /** Undoes the cosine or the logarithm that the column holds. */
  inverse?: (value: number) => number;
  /** Of the columns that hold one quantity, the lowest is taken. */
  rank: number;
}

interface Meaning extends Pick<Recognised, "dimension" | "inverse" | "rank"> {
  word: Word;
}

/** Angles from 0 to π, which their cosines fix. */
const POLAR_ANGLES: Word[] = ["tilt_1", "tilt_2", "inclination", "theta_jn"];
const POSITIVE: Word[] = ["mass_1", "mass_2", "chirp_mass", "total_mass", "mass_ratio", "luminosity_distance"];

/** A bare "log" is natural, as in LALInference and PyCBC. */
const FUNCTIONS: [prefix: string, inverse: (value: number) => number, of: Word[]][] = [
  ["cos", Math.acos, POLAR_ANGLES],
  ["sin", Math.asin, ["dec"]],
  ["ln", Math.exp, POSITIVE],
  ["log", Math.exp, POSITIVE],
  ["log10", (value) => 10 ** value, POSITIVE],
];

/** A function of a quantity comes after all of its own spellings. */
const FUNCTION_RANK = 100;

const MEANINGS = new Map<string, Meaning>();
for (const word of Object.keys(VOCABULARY) as Word[]) {
  const [dimension, ...others] = VOCABULARY[word];
  for (const [rank, spelling] of [word, ...others].map(simplified).entries()) {
    MEANINGS.set(spelling, { word, dimension, rank });
    for (const [prefix, inverse, words] of FUNCTIONS) {
      if (words.includes(word))
        MEANINGS.set(prefix + spelling, { word, dimension, inverse, rank: FUNCTION_RANK + rank });
    }
  }
}

/** Undefined for a column that is none of ours. */
export function recognise(column: string): Recognised | undefined {
  const header = parseHeader(column);
  const found = withEndings(header.name);
  if (!found) return undefined;
  const { word, rank, ...meaning } = found.meaning;
  // "source Msun" is two remarks, and "solar masses" one.
  const split = (remark: string): string[] =>
    sizeOfUnit(remark, meaning.dimension) ? [remark] : (endingsOf(remark, meaning.dimension) ?? [remark]);
  const remarks = [...found.endings, ...header.remarks.flatMap(split)];
  const frames = meaning.dimension === "mass" ? remarks.flatMap((remark) => frameNamed(remark) ?? []) : [];
  const quantity = (frames.includes("source") ? `${word}_source` : word) as Quantity;
  // Beside "mass1_detector", a bare "mass1" may well be in the source frame.
  return { column, quantity, remarks, ...meaning, rank: frames.length > 0 ? rank - FUNCTION_RANK / 2 : rank };
}

/** Names such as "m1_detector_frame_Msun", "distMPC" and PyCBC's "srcmchirp": the longest known name that fits. */
function withEndings(name: string): { meaning: Meaning; endings: string[] } | undefined {
  const [, frame, rest] = /^((?:source|src|detector|det|redshifted)(?:frame)?)?(.*)$/s.exec(name) ?? [];
  for (let length = rest.length; length > 0; length--) {
    const meaning = MEANINGS.get(rest.slice(0, length));
    if (!meaning || (frame && meaning.dimension !== "mass")) continue;
    // One letter is no unit here: the LVK's "time_H" is the time at Hanford.
    const endings = rest.length - length === 1 ? undefined : endingsOf(rest.slice(length), meaning.dimension);
    if (endings) return { meaning, endings: frame ? [frame, ...endings] : endings };
  }
  return undefined;
}

/** Splits text into a frame and a unit, in either order; undefined if it holds anything else. */
function endingsOf(text: string, dimension: Dimension): string[] | undefined {
  const whole = simplified(text);
  const isFrame = (part: string): boolean => dimension === "mass" && frameNamed(part) !== undefined;
  const isUnit = (part: string): boolean => sizeOfUnit(part.replace(/^in/, ""), dimension) !== undefined;
  for (let cut = 0; cut <= whole.length; cut++) {
    const parts = [whole.slice(0, cut), whole.slice(cut)].filter(Boolean);
    const fits =
      parts.length < 2
        ? parts.every((part) => isFrame(part) || isUnit(part))
        : parts.some(isFrame) && parts.some(isUnit);
    if (fits) return parts.map((part) => part.replace(/^in/, ""));
  }
  return undefined;
}
