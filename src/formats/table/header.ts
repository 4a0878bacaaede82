// The parts of a column's name.

/** As people write symbols where they can. */
const SYMBOLS: Record<string, string> = {
  χ: "chi",
  ι: "iota",
  ψ: "psi",
  θ: "theta",
  φ: "phi",
  λ: "lambda",
  η: "eta",
  "☉": "sun",
  "⊙": "sun",
  "°": "deg",
};

/** No name of a quantity is longer, and the patterns here would be slow on a line that is. */
const LONGEST_NAME = 200;

/** "Mass 1", "mass_1", "MASS1" and "$mass_{1}$" are one name. */
export function simplified(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\\(mathrm|rm|text)\b|[\s_$\\{}.-]/g, "")
    .replace(/[^ -~]/g, (symbol) => SYMBOLS[symbol] ?? symbol);
}

export interface Header {
  /** Simplified. */
  name: string;
  /** What it says beside the name: units, or the frame of a mass. */
  remarks: string[];
}

/** Takes "mass1 (source) [Msun]", "distance in Gpc" and "ra / deg" apart. The brackets of "cos(iota)" hold no remark. */
export function parseHeader(header: string): Header {
  const text = header
    .slice(0, LONGEST_NAME)
    .normalize("NFKC")
    .replace(/^\s*(cos|sin|ln|log|log10)\s*\(([^()]*(?:\([^()]*\))?)\)/i, "$1 $2");
  const brackets = /[([]([^()[\]]*)[)\]]/g;
  const bracketed = [...text.matchAll(brackets)].flatMap(([, inside]) => inside.split(/[,;]/));
  const [name, ...after] = text.replace(brackets, " ").split(/\s+in\s+(?!plane)|\//i);
  return { name: simplified(name), remarks: [...after, ...bracketed].map((remark) => remark.trim()).filter(Boolean) };
}
