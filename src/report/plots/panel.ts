import { type Content, type Markup, markup } from "../markup.ts";
import { type Axis, scaleOnto, ticksOf } from "./axis.ts";
import { type Frame, type Mark, rounded } from "./frame.ts";
import { INK, type Pen } from "./palette.ts";
import { textAt } from "./shapes.ts";

/** A drawing, as the inside of an SVG element. */
export interface Panel {
  width: number;
  height: number;
  /** For screen readers. */
  description: string;
  body: Markup;
}

interface Margins {
  top: number;
  right: number;
  bottom: number;
  left: number;
}

/** A line of text inside the frame, with a sample of the pen that it speaks of. */
export interface Note {
  text: string;
  pen?: Pen;
}

export interface PanelOptions {
  title?: string;
  x: Axis;
  y: Axis;
  /** `false` and `undefined` draw nothing. */
  marks: (Mark | false | undefined)[];
  notes?: Note[];
  notesAt?: "top left" | "top right" | "bottom right";
  width?: number;
  height?: number;
  margins?: Partial<Margins>;
  frameless?: boolean;
}

const FONT_SIZE = 13;
const LINE_HEIGHT = 16;
const TICK_PIXELS = 4;
const FRAME_COLOUR = "#9aa4b1";

/** Roughly, as there is no browser to ask. */
export function textWidth(text: string): number {
  return 0.52 * FONT_SIZE * text.length;
}

/** One pair of axes with its marks. */
export function panel(options: PanelOptions): Panel {
  const { title, x, y, marks, width = 390, height = 290 } = options;
  const margins = { top: title ? 26 : 10, right: 14, bottom: 44, left: 60, ...options.margins };
  const edges = { left: margins.left, right: width - margins.right, top: margins.top, bottom: height - margins.bottom };
  const frame = { ...edges, x: scaleOnto(x, edges.left, edges.right), y: scaleOnto(y, edges.bottom, edges.top) };
  const drawn = marks.map((mark) => (mark ? mark(frame) : undefined));

  const middleX = (margins.left + width - margins.right) / 2;
  const middleY = (margins.top + height - margins.bottom) / 2;
  const captions = [
    title && heading(title, margins.left, width - margins.left),
    x.label && markup`<text x="${middleX}" y="${height - 7}">${x.label}</text>`,
    y.label && markup`<text transform="translate(13,${middleY}) rotate(-90)">${y.label}</text>`,
    notesIn({ ...options, width, height }, margins),
  ];
  const description = [title, [y.label, x.label].filter(Boolean).join(" against ")].filter(Boolean).join(": ");
  return {
    width,
    height,
    description,
    body: markup`${axes(frame, x, y)}${drawn}${!options.frameless && border(frame)}${captions}`,
  };
}

function axes({ left, bottom, ...scales }: Frame, x: Axis, y: Axis): Markup {
  const across = ticksOf(x).map(({ value, label }) => ({ at: rounded(scales.x(value)), label }));
  const up = ticksOf(y).map(({ value, label }) => ({ at: rounded(scales.y(value)), label }));
  const ticks = [
    across.map(({ at }) => `M${at},${bottom}v${TICK_PIXELS}`),
    up.map(({ at }) => `M${left},${at}h${-TICK_PIXELS}`),
  ];
  const labels = [
    across.map(({ at, label }) => textAt(at, bottom + TICK_PIXELS + 9, label)),
    up.map(({ at, label }) => textAt(left - TICK_PIXELS - 5, at, label, { textAnchor: "end" })),
  ];
  return markup`<path d="${ticks}" stroke="currentColor"/>${labels}`;
}

function border({ left, right, top, bottom }: Frame): Markup {
  return markup`<path d="M${left},${top}H${right}V${bottom}H${left}Z" fill="none" stroke="${FRAME_COLOUR}"/>`;
}

/** Titles may hold users' names, of any length: one that is too long is cut, and whole in its tooltip. */
function heading(title: string, left: number, room: number): Markup {
  const characters = [...title];
  const characterWidth = 1.08 * textWidth("x");
  const fitting = Math.floor(room / characterWidth);
  const shown =
    characters.length > fitting ? markup`${characters.slice(0, fitting - 1)}…<title>${title}</title>` : title;
  // The reader's font may be a quarter wider than Helvetica, so a title that nearly fills its room is held to its width.
  const width = Math.floor(Math.min(characters.length, fitting) * characterWidth);
  const held = width > 0.8 * room && markup` textLength="${width}" lengthAdjust="spacingAndGlyphs"`;
  return markup`<text x="${left}" y="17" text-anchor="start" font-weight="bold"${held}>${shown}</text>`;
}

function notesIn(options: PanelOptions & { width: number; height: number }, margins: Margins): Content {
  const { notes = [], notesAt = "top left", width, height } = options;
  const atBottom = notesAt === "bottom right";
  const widest = Math.max(...notes.map(({ text, pen }) => textWidth(text) + (pen ? 22 : 0)));
  const left = notesAt.endsWith("right") ? width - margins.right - widest - 12 : margins.left + 8;
  const top = atBottom ? height - margins.bottom - LINE_HEIGHT * notes.length - 8 : margins.top + 3;
  return notes.map(({ text, pen }, line) => {
    const baseline = top + LINE_HEIGHT * (line + 1);
    const words = markup`x="${Math.round(left) + (pen ? 22 : 0)}" y="${baseline}" text-anchor="start"`;
    const halo = markup`stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`;
    return markup`${pen && penSample(pen, Math.round(left), baseline - 4)}<text ${words} ${halo}>${text}</text>`;
  });
}

export function penSample({ stroke, strokeDasharray = "none" }: Pen, x: number, y: number): Markup {
  return markup`<path d="M${x},${y}h17" stroke="${stroke}" stroke-width="2.5" stroke-dasharray="${strokeDasharray}"/>`;
}

export function placed({ body }: Panel, x: number, y: number): Markup {
  return markup`<g transform="translate(${x},${y})">${body}</g>`;
}

/** `attributes` go on the element. */
export function svgElement({ width, height, description, body }: Panel, attributes: Markup): Markup {
  const text = markup`font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" text-anchor="middle"`;
  const role = markup`role="img" aria-label="${description}"`;
  return markup`<svg ${attributes} viewBox="0 0 ${width} ${height}" ${role} ${text} color="${INK}" fill="currentColor">${body}</svg>`;
}
