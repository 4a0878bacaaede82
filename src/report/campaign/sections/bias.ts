import { clamp, median } from "../../../numerics/arrays.ts";
import { type Content, markup } from "../../markup.ts";
import { counted, MISSING, signedPercent } from "../../notation.ts";
import { table } from "../../page.ts";
import { enclosing, logRangeOf, type Range, rangeOf, tickText } from "../../plots/axis.ts";
import { dotCloud } from "../../plots/marks.ts";
import { type Panel, panel } from "../../plots/panel.ts";
import { circle, horizontalRule, line, type Point, segment, shifted } from "../../plots/shapes.ts";
import type { Arm } from "../arms.ts";
import { estimateText, FEWEST_CASES_TO_JUDGE } from "../finding.ts";
import { massErrors } from "../measures/bias.ts";
import type { MedianEstimate } from "../measures/spread.ts";
import { armKey, GUIDE, type ReportSection, shown } from "./common.ts";

function biasPanels(arms: Arm[]): Panel[] {
  const series = arms.map((arm) => {
    const rows = arm.rows.having("true_total_mass", "median_total_mass");
    const masses = rows.numbers("true_total_mass");
    const bins = arm.summary.total_mass_bias.detector_frame.bins
      .filter(({ bias }) => bias.count >= FEWEST_CASES_TO_JUDGE)
      .map(({ from, to, bias }) => ({
        ...bias,
        mass: median(masses.filter((mass) => mass >= from && (to === null || mass < to))),
      }));
    return { pen: arm.pen, masses, errors: massErrors(rows, "total_mass").map((error) => error || 0), bins };
  });
  const x = {
    label: "True total mass, detector frame (M☉)",
    log: true,
    domain: enclosing(series.map(({ masses }) => logRangeOf(masses))),
  };
  const aroundZero: Range = [-0.02, 0.02];
  const format = (error: number): string => tickText(100 * error);
  const zero = horizontalRule(0, GUIDE);

  const everyCase = enclosing([aroundZero, ...series.map(({ errors }) => rangeOf(errors, 0.005))]);
  const clouds = series.map(({ pen, masses, errors }) => {
    const shownErrors = errors.map((error) => clamp(error, ...everyCase));
    return dotCloud(masses, shownErrors, { colour: pen.stroke, opacity: 0.55, clouds: series.length });
  });
  const scatter = panel({
    title: "Every case",
    x,
    y: { label: "Error of the median (%)", domain: everyCase, format },
    marks: [...clouds, zero],
  });

  const ends = series.flatMap(({ bins }) => bins.flatMap(({ low, high }) => [low, high]));
  if (ends.length === 0) return [scatter];
  const medians = series.flatMap(({ pen, bins }, index) => {
    const centres = bins.map(({ mass, median }): Point => [mass, median]);
    const marks = [
      line(centres, { ...pen, strokeWidth: 1.2 }),
      ...bins.map(({ mass, low, high }) => segment([mass, low], [mass, high], { stroke: pen.stroke, strokeWidth: 2 })),
      ...centres.map((centre) => circle(centre, 3.5, { fill: pen.stroke })),
    ];
    return marks.map((mark) => shifted(mark, 4 * (index - (series.length - 1) / 2)));
  });
  const y = { label: "Median error (%)", domain: enclosing([aroundZero, rangeOf(ends)]), format };
  return [scatter, panel({ title: "By bin of mass", x, y, marks: [zero, ...medians] })];
}

function biasCell(bias: MedianEstimate | null | undefined): Content {
  return bias ? markup`${estimateText(bias, signedPercent)} <small>${counted(bias.count, "case")}</small>` : MISSING;
}

export function biasSection(all: Arm[]): ReportSection | undefined {
  const arms = all.filter(({ summary }) => summary.total_mass_bias.detector_frame.all);
  if (arms.length === 0) return undefined;
  const caption = `Cases beyond the axis lie on its edge. Bins of ${FEWEST_CASES_TO_JUDGE} cases or more have a
median, with its 90% bootstrap interval.`;
  const figure = {
    name: "total-mass-bias",
    title: "Bias of total mass",
    caption,
    legend: arms.map(armKey),
    panels: biasPanels(arms),
  };

  const biases = arms.map(({ summary }) => summary.total_mass_bias.detector_frame);
  const edges = new Map(biases.flatMap(({ bins }) => bins.map(({ from, to }) => [from, to] as const)));
  const rows = [...edges]
    .sort(([a], [b]) => a - b)
    .map(([from, to]) => [
      to === null ? `${from} and above` : `${from} to ${to}`,
      ...biases.map(({ bins }) => biasCell(bins.find((bin) => bin.from === from)?.bias)),
    ]);
  rows.push([markup`<b>All above 200</b>`, ...biases.map(({ above_200 }) => biasCell(above_200))]);
  const body = markup`<p>The posterior's median total mass against the true one.
Bins are of the true mass, so even a right posterior leans towards the bulk of its prior where the data say little.</p>
${shown(figure)}${table(["Total mass (M☉)", ...arms.map(({ label }) => label)], rows)}`;
  return { id: "bias", title: "Bias of total mass", body, figures: [figure] };
}
