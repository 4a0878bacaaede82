// The plain marks. Positions are in the units of the axes.
import { type Content, Markup, markup } from "../markup.ts";
import { type Frame, type Mark, rounded } from "./frame.ts";

export type Point = [x: number, y: number];

/** SVG's presentation attributes, in camel case. */
export interface Style {
  fill?: string;
  fillOpacity?: number;
  fillRule?: "evenodd";
  stroke?: string;
  strokeWidth?: number;
  strokeOpacity?: number;
  strokeDasharray?: string;
  strokeLinecap?: "butt" | "round";
  strokeLinejoin?: "miter" | "round";
  opacity?: number;
  paintOrder?: "stroke";
  textAnchor?: "start" | "end";
  fontWeight?: "bold";
}

const LINE: Style = { fill: "none", strokeWidth: 1.5, strokeLinecap: "round", strokeLinejoin: "round" };
const RULE: Style = { strokeWidth: 1, strokeLinecap: "butt" };
const LINE_HEIGHT_EM = 1.25;
/** From the middle of a line of text down to its baseline. */
const BASELINE_EM = 0.32;

/** Keeps a text legible over other marks. */
export const HALO: Style = { stroke: "#fff", strokeWidth: 3, strokeLinejoin: "round", paintOrder: "stroke" };

function attributes(style: Style): Content {
  return Object.entries(style).map(([name, value]) => {
    const hyphenated = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    return value !== undefined && markup` ${hyphenated}="${value}"`;
  });
}

/** `steps` is made by us from numbers, and may be long, so it is not escaped. `kind` becomes the element's class. */
export function path(kind: "line" | "region" | "dots", steps: string, style: Style): Markup {
  return markup`<path class="${kind}" d="${new Markup(steps)}"${attributes(style)}/>`;
}

/** Straight steps from point to point, with a gap at any that has no place on the axes. */
export function stepsThrough(points: Point[], frame: Frame): string {
  let steps = "";
  let command = "M";
  for (const point of points) {
    const x = rounded(frame.x(point[0]));
    const y = rounded(frame.y(point[1]));
    const isPlaced = Number.isFinite(x + y);
    if (isPlaced) steps += `${command}${x},${y}`;
    command = isPlaced ? "L" : "M";
  }
  return steps;
}

/** With a fill, it is a polygon. */
export function line(points: Point[], style: Style): Mark {
  return (frame) => path("line", stepsThrough(points, frame), { ...LINE, ...style });
}

/** A straight line that stops exactly at its ends. */
export function segment(from: Point, to: Point, style: Style): Mark {
  return line([from, to], { ...RULE, ...style });
}

export function verticalRule(x: number, style: Style): Mark {
  return (frame) => path("line", `M${rounded(frame.x(x))},${frame.top}V${frame.bottom}`, { ...RULE, ...style });
}

export function horizontalRule(y: number, style: Style): Mark {
  return (frame) => path("line", `M${frame.left},${rounded(frame.y(y))}H${frame.right}`, { ...RULE, ...style });
}

export function box([x1, y1]: Point, [x2, y2]: Point, style: Style): Mark {
  const corners: Point[] = [
    [x1, y1],
    [x2, y1],
    [x2, y2],
    [x1, y2],
  ];
  return (frame) => path("region", `${stepsThrough(corners, frame)}Z`, style);
}

export function circle([x, y]: Point, radiusPixels: number, style: Style): Mark {
  return (frame) => {
    const centre = markup`cx="${rounded(frame.x(x))}" cy="${rounded(frame.y(y))}"`;
    return markup`<circle ${centre} r="${radiusPixels}"${attributes({ fill: "none", ...style })}/>`;
  };
}

/** One or more lines, with their middle at the height of the pixel. */
export function textAt(x: number, y: number, words: string, style: Style = {}): Markup {
  const lines = words.split("\n");
  const texts = lines.map((each, index) => {
    const dropEm = BASELINE_EM + LINE_HEIGHT_EM * (index - (lines.length - 1) / 2);
    return markup`<text x="${rounded(x)}" y="${rounded(y)}" dy="${dropEm.toFixed(2)}em"${attributes(style)}>${each}</text>`;
  });
  return markup`${texts}`;
}

export function text([x, y]: Point, words: string, style: Style = {}): Mark {
  return (frame) => textAt(frame.x(x), frame.y(y), words, style);
}

export function shifted(mark: Mark, rightPixels: number, downPixels = 0): Mark {
  return (frame) => markup`<g transform="translate(${rightPixels},${downPixels})">${mark(frame)}</g>`;
}
