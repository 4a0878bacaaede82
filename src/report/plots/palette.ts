// Okabe and Ito's colours, which stay apart under the common forms of colour blindness.
export const BLUE = "#0072b2";
export const VERMILION = "#d55e00";
const GREEN = "#009e73";
const PURPLE = "#cc79a7";
const ORANGE = "#e69f00";
const SKY = "#56b4e9";

export const INK = "#1b2430";
export const GREY = "#7a8594";
export const PALE_GREY = "#e1e5ea";

/** What tells one line from another. */
export interface Pen {
  stroke: string;
  strokeDasharray?: string;
}

export const DASHED = "5 4";

const COLOURS = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INK];
const DASHES = [undefined, "8 3", "2 3"];

/** The pen of the `index`-th series. When the colours run out, they return with dashes. */
export function seriesPen(index: number): Pen {
  const round = Math.floor(index / COLOURS.length);
  return { stroke: COLOURS[index % COLOURS.length], strokeDasharray: DASHES[round % DASHES.length] };
}
