import { clamp } from "../../../numerics/arrays.ts";
import type { Markup } from "../../markup.ts";
import type { Section } from "../../page.ts";
import type { Axis } from "../../plots/axis.ts";
import { type Figure, figuresHtml, type Key, keyHtml } from "../../plots/figure.ts";
import { histogramOutline, peakOf, shadedCurve } from "../../plots/marks.ts";
import { DASHED, GREY } from "../../plots/palette.ts";
import { type Panel, panel } from "../../plots/panel.ts";
import { circle, segment } from "../../plots/shapes.ts";
import type { Arm } from "../arms.ts";
import { FEWEST_CASES_TO_JUDGE } from "../finding.ts";
import type { MedianEstimate } from "../measures/spread.ts";

export const FIGURE_FOLDER = "figures";

/** A section, and the figures in it that are also written as files. */
export interface ReportSection extends Section {
  figures: Figure[];
}

/** For the line where nothing would have changed, or nothing be wrong. */
export const GUIDE = { stroke: GREY, strokeDasharray: DASHED };

export function shown(...figures: Figure[]): Markup {
  return figuresHtml(figures, FIGURE_FOLDER);
}

export function armKey({ label, pen }: Arm): Key {
  return { text: label, pen };
}

/** An arm's name in a table. */
export function armCell(arm: Arm): Markup {
  return keyHtml(armKey(arm));
}

export interface Distribution {
  arm: Arm;
  values: Float64Array;
  /** Its median, and the interval of that. */
  estimate?: MedianEstimate | null;
  note: string;
}

/** Histograms of the arms, overlaid, with each median above them. The end bins hold the values beyond the axis. */
export function distributionPanel(title: string, x: Axis, guide: number, distributions: Distribution[]): Panel {
  const most = Math.max(...distributions.map(({ values }) => values.length));
  const binning = { ...x, bins: clamp(Math.round(1.5 * Math.sqrt(most)), 20, 50), overflow: true };
  const outlines = distributions.map(({ values }) => histogramOutline(values, binning));
  const peak = Math.max(1, ...outlines.map(peakOf));
  // The notes, then the medians, take the room above the highest bar.
  const headroom = 16 + 23 * distributions.length;
  const plotHeight = 190;
  const heightAt = (pixelsAbovePeak: number): number => peak * (1 + pixelsAbovePeak / plotHeight);
  const within = (value: number): number => clamp(value, ...x.domain);
  const medians = distributions.flatMap(({ arm, estimate }, index) => {
    if (!estimate) return [];
    const y = heightAt(7 * (distributions.length - index));
    const colour = arm.pen.stroke;
    return [
      estimate.count >= FEWEST_CASES_TO_JUDGE &&
        segment([within(estimate.low), y], [within(estimate.high), y], { stroke: colour, strokeWidth: 2 }),
      circle([within(estimate.median), y], 3, { fill: colour }),
    ];
  });
  return panel({
    title,
    height: plotHeight + headroom + 70,
    x,
    y: { label: "Cases", domain: [0, heightAt(headroom)], ticks: peak < 5 ? [0, peak] : 5 },
    marks: [
      segment([guide, 0], [guide, heightAt(7 * distributions.length + 4)], GUIDE),
      ...outlines.map((outline, index) => shadedCurve(outline, distributions[index].arm.pen, 0.2 / outlines.length)),
      ...medians,
    ],
    notes: distributions.map(({ arm, note }) => ({ text: note, pen: arm.pen })),
  });
}
