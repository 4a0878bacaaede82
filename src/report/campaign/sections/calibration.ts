import { evenlySpaced, sorted } from "../../../numerics/arrays.ts";
import { orderStatisticBand } from "../../../statistics/beta.ts";
import { type Content, markup } from "../../markup.ts";
import { counted, fixed, MISSING, percent, pStatement, pValue } from "../../notation.ts";
import { table } from "../../page.ts";
import type { Axis } from "../../plots/axis.ts";
import type { Figure, Key } from "../../plots/figure.ts";
import { PALE_GREY, type Pen, seriesPen } from "../../plots/palette.ts";
import { type Note, type Panel, panel } from "../../plots/panel.ts";
import { line, type Point, segment } from "../../plots/shapes.ts";
import type { Arm } from "../arms.ts";
import type { CampaignRun } from "../input.ts";
import { type JudgedSet, type Outcome, QUANTITIES, strataOf } from "../measures/calibration.ts";
import { armCell, armKey, GUIDE, type ReportSection, shown } from "./common.ts";

const BAND_KEY: Key = { text: "90% band", fill: PALE_GREY };
const OUTCOMES: Record<Outcome, string> = { pass: "pass", fail: "fail", too_few: "too few", not_applicable: "n/a" };
const MOST_STEPS = 250;

/** Every rank from 1 to `count`, or `most` of them evenly spread. */
function ranksUpTo(count: number, most: number): number[] {
  return count === 1 ? [1] : Array.from(evenlySpaced(1, count, Math.min(count, most)), Math.round);
}

/** The outline of the band in which the curve of `count` cases lies 90% of the time, point by point. */
function bandOutline(count: number): Point[] {
  const bands = ranksUpTo(count, 60).map((rank) => ({ rank, ends: orderStatisticBand(rank, count) }));
  // The curve rises from (rank − 1) / count to rank / count at the rank-th level.
  const upper = bands.map(({ rank, ends }): Point => [ends[0], rank / count]);
  const lower = bands.map(({ rank, ends }): Point => [ends[1], (rank - 1) / count]);
  return [[0, 0], ...upper, [1, 1], ...lower.reverse()];
}

/** Each height holds until the next point. */
function asStairs(points: Point[]): Point[] {
  return points.flatMap(([x, y], index): Point[] => [
    [x, points[Math.max(0, index - 1)][1]],
    [x, y],
  ]);
}

function ppPanel(title: string, curves: { levels: Float64Array; pen: Pen }[], notes: Note[]): Panel {
  const drawn = curves.filter(({ levels }) => levels.length > 0);
  const lines = drawn.map(({ levels, pen }) => {
    const ascending = sorted(levels);
    const ranked = ranksUpTo(levels.length, MOST_STEPS).map(
      (rank): Point => [ascending[rank - 1], rank / levels.length],
    );
    const points: Point[] = [[0, 0], ...ranked, [1, 1]];
    return line(levels.length > MOST_STEPS ? points : asStairs(points), { ...pen, strokeWidth: 1.6 });
  });
  const fewest = Math.min(...drawn.map(({ levels }) => levels.length));
  const unit: Axis = { domain: [0, 1] };
  return panel({
    title,
    height: 350,
    x: { ...unit, label: "Credible level" },
    y: { ...unit, label: "Fraction of cases within it" },
    marks: [line(bandOutline(fewest), { fill: PALE_GREY, stroke: "none" }), segment([0, 0], [1, 1], GUIDE), ...lines],
    notes,
  });
}

function overallFigure(arms: Arm[]): Figure {
  const panels = QUANTITIES.flatMap(({ name, label, column }) => {
    const notes = arms.flatMap(({ summary, pen }) => {
      const test = summary.calibration?.overall.quantities[name];
      return test ? [{ text: pStatement(test.p_value), pen }] : [];
    });
    const curves = arms.map(({ rows, pen }) => ({ levels: rows.present(column), pen }));
    return notes.length > 0 ? [ppPanel(label, curves, notes)] : [];
  });
  const caption = `Each p is a Kolmogorov–Smirnov test. The grey band comes from the beta distribution and holds point by point, so
a right curve leaves it now and then. A curve that starts above the diagonal and ends below it means intervals that
are too narrow.`;
  return { name: "pp", title: "P–P plots", caption, legend: [...arms.map(armKey), BAND_KEY], panels };
}

function groupFigures(arms: Arm[]): Figure[] {
  const quantities = QUANTITIES.filter(({ repeats }) => !repeats).map((each, index) => ({
    ...each,
    pen: seriesPen(index),
  }));
  const strata = arms.flatMap((arm) => strataOf(arm.rows).map(([group, rows]) => ({ arm, group, rows })));
  // A group's panels stand side by side, so that its presets can be compared.
  const groups = [...new Set(strata.map(({ group }) => group))];
  strata.sort((first, second) => groups.indexOf(first.group) - groups.indexOf(second.group));
  const panels = strata.flatMap(({ arm, group, rows }) => {
    const curves = quantities.map(({ column, pen }) => ({ levels: rows.present(column), pen }));
    if (curves.every(({ levels }) => levels.length === 0)) return [];
    const title = arms.length > 1 ? `${group}: ${arm.label}` : group;
    return [ppPanel(title, curves, [{ text: counted(rows.count, "case") }])];
  });
  const drawn = quantities.filter(({ column }) => strata.some(({ rows }) => rows.present(column).length > 0));
  const legend = [...drawn.map(({ label, pen }) => ({ text: label, pen })), BAND_KEY];
  const caption = "The same tests within each stratum of the population.";
  return panels.length === 0 ? [] : [{ name: "pp-groups", title: "P–P plots by group", caption, legend, panels }];
}

function flagged(text: string, rejected: boolean): Content {
  return rejected ? markup`<span class="rejected">${text} ✕</span>` : text;
}

function testTable(arm: Arm): Content {
  const { calibration } = arm.summary;
  if (!calibration) return undefined;
  const { tests } = calibration;
  const applies = calibration.pp_verdict !== "not_applicable";
  const threshold = applies ? calibration.threshold : 0;
  const sets = [calibration.overall, ...Object.values(calibration.groups)];
  const row = (label: Content, cell: (set: JudgedSet) => Content): Content[] => [label, ...sets.map(cell)];
  const outcome = (verdict: Outcome): Content => flagged(OUTCOMES[verdict], verdict === "fail");
  const quantityRows = QUANTITIES.map(({ name, label }) =>
    row(label, ({ quantities: { [name]: test } }) => {
      if (!test) return MISSING;
      const coverage = flagged(percent(test.coverage_90, 1), test.coverage_p_value < threshold);
      return markup`${flagged(pValue(test.p_value), test.p_value < threshold)} <span class="second">${coverage}</span>`;
    }),
  );
  const rows = [
    row("Cases", (set) => fixed(set.count, 0)),
    ...quantityRows,
    row("Combined p-value", (set) => pValue(set.combined_p_value)),
    row(
      markup`<b>Verdict</b>`,
      (set) => markup`<b>${outcome(set.pp_verdict)} <span class="second">${outcome(set.coverage_verdict)}</span></b>`,
    ),
  ];
  const limit = applies
    ? `${counted(tests, "test")} of each kind: one fails (✕) below p = ${pValue(threshold)}`
    : "the test does not apply";
  return markup`<div><h3>${armCell(arm)} <small>${limit}</small></h3>
${table(["P–P p-value, 90% coverage", "All", ...Object.keys(calibration.groups)], rows)}</div>`;
}

export function calibrationSection(all: Arm[], run: CampaignRun): ReportSection | undefined {
  const arms = all.filter(({ summary }) => summary.calibration);
  if (arms.length === 0) return undefined;
  const byGroup = groupFigures(arms);
  const figures = [overallFigure(arms), ...byGroup];
  const expectation = run.followsPrior
    ? "These signals are drawn from the prior that analyses them, so a right posterior must follow the diagonal."
    : `That is certain only for signals drawn from the prior.
These are not known to be, so the test does not apply: a right posterior may leave the diagonal, most of all in what the
data hardly measure: mass ratio and spin.`;
  const body = markup`<p>A calibrated posterior holds the truth within its X% credible level in X% of cases.
${expectation}</p>
${shown(figures[0])}<div${byGroup.length === 0 && markup` class="columns"`}>${arms.map(testTable)}</div>
<p class="aside">The combined p-value is Fisher's, over the first six quantities.
It takes them as independent, which they are not, so no verdict rests on it.
Mass ratio and luminosity distance repeat earlier quantities: they are tested, but not counted in the correction.</p>
${shown(...byGroup)}`;
  return { id: "calibration", title: "Calibration", body, figures };
}
