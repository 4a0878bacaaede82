import { PUBLISHED_PARAMETERS, type PublishedParameter } from "../../../formats/catalogue.ts";
import { clamp, joined } from "../../../numerics/arrays.ts";
import { type Content, markup } from "../../markup.ts";
import { fixed, percent } from "../../notation.ts";
import { table } from "../../page.ts";
import { logRangeOf, rangeOf } from "../../plots/axis.ts";
import type { Figure } from "../../plots/figure.ts";
import type { Mark } from "../../plots/frame.ts";
import { INK, type Pen } from "../../plots/palette.ts";
import { type Panel, panel } from "../../plots/panel.ts";
import { circle, type Point, segment } from "../../plots/shapes.ts";
import type { Arm } from "../arms.ts";
import { isOutlying, largestShift, OUTLYING_SHIFT, PUBLISHED_LABELS, shiftsIn } from "../measures/published.ts";
import type { Rows } from "../rows.ts";
import { armCell, armKey, GUIDE, type ReportSection, shown } from "./common.ts";

const UNITS: Record<PublishedParameter, string> = {
  mass_1_source: " (M☉)",
  mass_2_source: " (M☉)",
  chirp_mass_source: " (M☉)",
  chi_eff: "",
  luminosity_distance: " (Mpc)",
};

/** A panel has room for this many names. The table has them all. */
const MOST_NAMES = 3;
const LONGEST_NAME = 24;

function outlierNotes(rows: Rows, name: PublishedParameter): { text: string }[] {
  const shifts = shiftsIn(rows, name);
  return rows
    .texts("id")
    .map((id, row) => ({ id, shift: shifts[row] }))
    .filter(({ shift }) => isOutlying(shift))
    .sort((a, b) => Math.abs(b.shift) - Math.abs(a.shift))
    .slice(0, MOST_NAMES)
    .map(({ id, shift }) => ({ text: `${id.slice(0, LONGEST_NAME)}: ${fixed(shift, 2)}` }));
}

function comparisonPanels(all: Rows, name: PublishedParameter, { stroke }: Pen): Panel[] {
  const rows = all.having(`published_median_${name}`, `median_${name}`);
  if (rows.count === 0) return [];
  const [theirs, ours] = ["published_", ""].map((prefix) =>
    ["median", "low", "high"].map((statistic) => rows.numbers(`${prefix}${statistic}_${name}`)),
  );
  const ends = joined([...theirs, ...ours]).filter((end) => (name === "chi_eff" ? Number.isFinite(end) : end > 0));
  const log = name !== "chi_eff" && Math.max(...ends) > 10 * Math.min(...ends);
  const domain = log ? logRangeOf(ends) : rangeOf(ends);
  const shifts = shiftsIn(rows, name);
  const marks = Array.from(shifts).flatMap((shift, row): Mark[] => {
    const [[x, left, right], [y, bottom, top]] = [theirs, ours].map((columns) =>
      columns.map((column) => clamp(column[row], ...domain)),
    );
    const bar = (from: Point, to: Point): Mark => segment(from, to, { stroke, strokeOpacity: 0.3 });
    const ring = isOutlying(shift) ? [circle([x, y], 6, { stroke: INK, strokeWidth: 1.5 })] : [];
    return [bar([left, y], [right, y]), bar([x, bottom], [x, top]), circle([x, y], 2.5, { fill: stroke }), ...ring];
  });
  return [
    panel({
      title: PUBLISHED_LABELS[name],
      x: { label: `Published${UNITS[name]}`, domain, log },
      y: { label: `Ours${UNITS[name]}`, domain, log },
      marks: [segment([domain[0], domain[0]], [domain[1], domain[1]], GUIDE), ...marks],
      notes: outlierNotes(rows, name),
    }),
  ];
}

function comparisonFigure(arm: Arm, index: number): Figure {
  return {
    name: index === 0 ? "published" : `published-${index + 1}`,
    title: `Ours against the published values, with ${arm.label}`,
    caption:
      "Medians and 90% intervals, with masses in the source frame. Each panel names its furthest outliers, with their shifts.",
    legend: [armKey(arm), { text: "outlier", ring: INK }],
    panels: PUBLISHED_PARAMETERS.flatMap((name) => comparisonPanels(arm.rows, name, arm.pen)),
  };
}

function shiftCell(shift: number | null): Content {
  return isOutlying(shift) ? markup`<span class="rejected">${fixed(shift, 2)} ✕</span>` : fixed(shift, 2);
}

export function publishedSection(all: Arm[]): ReportSection | undefined {
  const compared = all.flatMap((arm) => (arm.summary.published ? { arm, ...arm.summary.published } : []));
  if (compared.length === 0) return undefined;
  const figures = compared.map(({ arm }, index) => comparisonFigure(arm, index));
  const labels = PUBLISHED_PARAMETERS.map((name) => PUBLISHED_LABELS[name]);
  const totals = compared.map(({ arm, outliers, within, medians }) => [
    armCell(arm),
    markup`<span class="message">${outliers.join(", ") || "none"}</span>`,
    `${fixed(within, 0)} of ${fixed(medians, 0)} (${percent(within / medians)})`,
  ]);
  const typical = compared.map(({ arm, median_shifts }) => [
    armCell(arm),
    ...PUBLISHED_PARAMETERS.map((name) => fixed(median_shifts[name], 2)),
  ]);
  const events = compared
    .flatMap(({ arm, events }) => events.map((event) => ({ arm, ...event })))
    .sort((a, b) => largestShift(b) - largestShift(a))
    .map(({ id, published_as, arm, shifts }) => [
      id,
      published_as,
      armCell(arm),
      ...PUBLISHED_PARAMETERS.map((name) => shiftCell(shifts[name])),
    ]);
  const body = markup`<p>A shift is our median less the published one, in widths of the published 90% interval. One
beyond ±${OUTLYING_SHIFT} is an outlier. Published values are rounded, and may come from another waveform model, prior or
noise curve. The LVK's are under the comoving prior on distance.</p>
${table(["Analysis", "Events with an outlier", "Medians that agree"], totals, 2)}${figures.map((figure) => shown(figure))}
<h3>Median shifts</h3>${table(["Analysis", ...labels], typical)}
<h3>Each event's shifts</h3><div class="tall">${table(["Event", "Published as", "Analysis", ...labels], events, 3)}</div>`;
  return { id: "published", title: "Agreement with published values", body, figures };
}
