import { clamp, quantileOfSorted, sorted } from "../../numerics/arrays.ts";
import { markup } from "../markup.ts";
import { type Axis, enclosing, type Range, rangeOfSorted, tickText } from "../plots/axis.ts";
import { beyondEqualMasses, credibleRegion, REGION_FILLS, sampleDensity } from "../plots/credible-regions.ts";
import type { Mark } from "../plots/frame.ts";
import { histogramOutline, peakOf, shadedCurve } from "../plots/marks.ts";
import { BLUE, INK, VERMILION } from "../plots/palette.ts";
import { type Panel, type PanelOptions, panel, placed, textWidth } from "../plots/panel.ts";
import { horizontalRule, textAt, verticalRule } from "../plots/shapes.ts";

export interface CornerVariable {
  label: string;
  samples: Float64Array;
  /** What is physically possible. */
  bounds: Range;
  trigger?: number;
  /** Whether it cannot exceed the first variable. */
  isSecondaryMass?: boolean;
}

type Placed = CornerVariable & { ascending: Float64Array; domain: Range };

const CELL = 136;
const GAP = 8;
const LEFT = 66;
const BOTTOM = 44;
const TOP = 24;
const RIGHT = 14;

/** Wide enough for the trigger too, unless that would squeeze the posterior into under a third of it. */
function domainOf({ bounds, trigger }: CornerVariable, ascending: Float64Array): Range {
  const bulk = rangeOfSorted(ascending, 0.003, 0.1);
  const width = bulk[1] - bulk[0];
  const both = trigger === undefined ? bulk : enclosing([bulk, [trigger - 0.1 * width, trigger + 0.1 * width]]);
  const [low, high] = both[1] - both[0] < 3 * width ? both : bulk;
  return [Math.max(low, bounds[0]), Math.min(high, bounds[1])];
}

function showsTrigger(variable: Placed): variable is Placed & { trigger: number } {
  return variable.trigger !== undefined && variable.trigger === clamp(variable.trigger, ...variable.domain);
}

function triggerRule(variable: Placed, rule: typeof verticalRule): Mark | false {
  return showsTrigger(variable) && rule(variable.trigger, { stroke: VERMILION, strokeWidth: 1.3 });
}

/** Points to a trigger that lies beyond the axis. */
function triggerArrow(isBelow: boolean): Mark {
  return ({ left, right, top, bottom }) =>
    isBelow
      ? textAt(left, (top + bottom) / 2, "◀", { fill: VERMILION, textAnchor: "start" })
      : textAt(right, (top + bottom) / 2, "▶", { fill: VERMILION, textAnchor: "end" });
}

function marginal(variable: Placed, bins: number): Pick<PanelOptions, "marks" | "y"> {
  const { samples, ascending, domain, trigger } = variable;
  const outline = histogramOutline(samples, { domain, bins });

  const top = 1.1 * peakOf(outline);
  const marks = [
    shadedCurve(outline, { stroke: BLUE }, 0.2),
    verticalRule(quantileOfSorted(ascending, 0.5), { stroke: INK }),
    ...[0.05, 0.95].map((level) =>
      verticalRule(quantileOfSorted(ascending, level), { stroke: INK, strokeDasharray: "3 3" }),
    ),
    triggerRule(variable, verticalRule),
    trigger !== undefined && !showsTrigger(variable) && triggerArrow(trigger < domain[0]),
  ];
  return { marks, y: { domain: [0, top], ticks: [] } };
}

function joint(across: Placed, up: Placed, isFirstColumn: boolean): Pick<PanelOptions, "marks" | "y"> {
  const density = sampleDensity(across.samples, up.samples, across.domain, up.domain);
  const marks = [
    credibleRegion(density, 0.9, { fill: REGION_FILLS.outer, stroke: BLUE, strokeWidth: 0.8 }),
    credibleRegion(density, 0.5, { fill: REGION_FILLS.inner, stroke: "none" }),
    isFirstColumn && up.isSecondaryMass && beyondEqualMasses(across.domain, up.domain),
    triggerRule(across, verticalRule),
    triggerRule(up, horizontalRule),
  ];
  return { marks, y: axisOf(up, isFirstColumn) };
}

function axisOf({ label, domain }: Placed, labelled: boolean): Axis {
  return labelled ? { label, domain, ticks: innerTicks(domain) } : { domain, ticks: [] };
}

/** Round values, as many as their labels have room for, and none so near an end as to meet a neighbour's. */
function innerTicks([low, high]: Range): number[] {
  const pixelsPerUnit = CELL / (high - low);
  const decade = 10 ** Math.floor(Math.log10((high - low) / 10));
  for (const step of [1, 2, 4, 5, 10, 20, 40, 50].map((factor) => factor * decade)) {
    const first = Math.ceil(low / step);
    const all = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
    const labelWidth = Math.max(...all.map((tick) => 1.07 * textWidth(tickText(tick))));
    if (step * pixelsPerUnit < Math.max(30, labelWidth + 10)) continue;
    const inner = all.filter((tick) => Math.min(tick - low, high - tick) * pixelsPerUnit > labelWidth / 2 - 4);
    if (inner.length >= 2) return inner;
  }
  // One tick would give no scale: take the roundest values near a quarter of the way from each end.
  return [0.23, 0.77].map((fraction) => {
    const wanted = low + fraction * (high - low);
    const rounded = [10, 5, 1].map((factor) => factor * decade * Math.round(wanted / (factor * decade)));
    return rounded.find((tick) => Math.abs(tick - wanted) * pixelsPerUnit < 8) ?? wanted;
  });
}

/** Histograms on the diagonal, and below it the 50% and 90% regions of each pair. */
export function cornerPlot(title: string, given: CornerVariable[], effectiveSamples: number): Panel {
  const bins = clamp(Math.round(2 * Math.sqrt(effectiveSamples)), 14, 32);
  const variables = given.map((variable) => {
    const ascending = sorted(variable.samples);
    return { ...variable, ascending, domain: domainOf(variable, ascending) };
  });
  const last = variables.length - 1;
  // Every cell has the full margins, which lie over its neighbours and are empty except at the edges.
  const frame = {
    width: LEFT + CELL + RIGHT,
    height: TOP + CELL + BOTTOM,
    margins: { top: TOP, right: RIGHT, bottom: BOTTOM, left: LEFT },
  };
  const cells = variables.flatMap((up, row) =>
    variables.slice(0, row + 1).map((across, column) => {
      const contents = column === row ? marginal(across, bins) : joint(across, up, column === 0);
      const cell = panel({
        ...frame,
        ...contents,
        title: row === 0 ? title : undefined,
        x: axisOf(across, row === last),
      });
      return placed(cell, column * (CELL + GAP), row * (CELL + GAP));
    }),
  );
  const description = `${title}: corner plot of ${variables.map(({ label }) => label).join(", ")}`;
  const stretch = last * (CELL + GAP);
  return { width: frame.width + stretch, height: frame.height + stretch, description, body: markup`${cells}` };
}
