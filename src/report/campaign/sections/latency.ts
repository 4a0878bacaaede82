import { markup } from "../../markup.ts";
import { fixed, MISSING, percent, significant, stageLabel } from "../../notation.ts";
import { table } from "../../page.ts";
import { enclosing, logRangeOf, type Range } from "../../plots/axis.ts";
import { dotCloud } from "../../plots/marks.ts";
import { DASHED } from "../../plots/palette.ts";
import { type Panel, panel } from "../../plots/panel.ts";
import { horizontalRule } from "../../plots/shapes.ts";
import type { Arm } from "../arms.ts";
import type { Spread } from "../measures/spread.ts";
import { armCell, armKey, type ReportSection, shown } from "./common.ts";

interface Timing {
  label: string;
  column: string;
  spreadIn: (arm: Arm) => Spread | null | undefined;
}

/** Quicker stages are drawn at this time: a logarithmic axis has no zero. */
const SHORTEST_SECONDS = 1e-4;

function latencyPanels(arms: Arm[], { label, column, spreadIn }: Timing, chirpMasses: Range): Panel[] {
  const series = arms.flatMap((arm) => {
    const rows = arm.rows.having(column, "median_chirp_mass");
    const spread = spreadIn(arm);
    const seconds = rows.numbers(column).map((time) => Math.max(time, SHORTEST_SECONDS));
    return spread && rows.count > 0
      ? [{ colour: arm.pen.stroke, masses: rows.numbers("median_chirp_mass"), seconds, spread }]
      : [];
  });
  if (series.length === 0) return [];
  const level = (seconds: number): number => Math.max(seconds, SHORTEST_SECONDS);
  const marks = [
    ...series.map(({ colour, masses, seconds }) =>
      dotCloud(masses, seconds, {
        colour,
        diameter: masses.length < 200 ? 5.5 : 3.6,
        opacity: 0.5,
        clouds: series.length,
      }),
    ),
    ...series.flatMap(({ colour, spread }) => [
      horizontalRule(level(spread.median), { stroke: colour, strokeWidth: 1.5 }),
      horizontalRule(level(spread.percentile_90), { stroke: colour, strokeDasharray: DASHED }),
    ]),
  ];
  const x = { label: "Chirp mass, detector frame (M☉)", log: true, domain: chirpMasses };
  const y = { label: "Time (s)", log: true, domain: enclosing(series.map(({ seconds }) => logRangeOf(seconds))) };
  return [panel({ title: label, height: 240, margins: { left: 66 }, x, y, marks })];
}

export function latencySection(all: Arm[]): ReportSection | undefined {
  const arms = all.filter(({ rows }) => rows.having("cpu_seconds", "median_chirp_mass").count > 0);
  if (arms.length === 0) return undefined;
  // Where arms differ in their stages, the one with most gives the order.
  const stageLists = arms.map(({ summary }) => Object.keys(summary.latency.stages)).sort((a, b) => b.length - a.length);
  const timings: Timing[] = [
    { label: "Whole analysis (CPU)", column: "cpu_seconds", spreadIn: ({ summary }) => summary.latency.cpu_seconds },
    ...[...new Set(stageLists.flat())].map((stage) => ({
      label: stageLabel(stage),
      column: `seconds_${stage}`,
      spreadIn: ({ summary }: Arm) => summary.latency.stages[stage],
    })),
  ];
  const chirpMasses = enclosing(arms.map(({ rows }) => logRangeOf(rows.present("median_chirp_mass"))));
  const panels = timings.flatMap((timing) => latencyPanels(arms, timing, chirpMasses));
  const caption = "Solid lines are medians, and dashed lines 90th percentiles.";
  const figure = { name: "latency", title: "Latency of each stage", caption, legend: arms.map(armKey), panels };

  const times = timings.map(({ label, spreadIn }) => [
    label,
    ...arms
      .map(spreadIn)
      .map((spread) =>
        spread
          ? [spread.median, spread.percentile_90, spread.max].map((time) => significant(time, 2)).join(" · ")
          : MISSING,
      ),
  ]);
  const samples = arms.flatMap((arm) =>
    [["all", arm.summary] as const, ...Object.entries(arm.summary.groups)].map(([group, { sampling }], line) => [
      line === 0 && armCell(arm),
      group,
      fixed(sampling.effective_samples?.median, 0),
      fixed(sampling.effective_samples?.min, 0),
      percent(sampling.share_with_1000_effective_samples, 1),
      percent(sampling.share_with_pareto_k_above_0_7, 1),
    ]),
  );
  const body = markup`<p>The time that each stage took, against the recovered chirp mass.
Stages are timed by the clock, so a busy machine lengthens them; the whole is CPU time.
Neither includes waiting for data or for a worker.</p>
${shown(figure)}${table(["Seconds: median · 90% · longest", ...arms.map(({ label }) => label)], times)}
<h3>Effective samples <small>Weights with a Pareto k above 0.7 cannot be trusted</small></h3>
${table(["Analysis", "Group", "Median", "Fewest", "1,000 or more", "Pareto k above 0.7"], samples, 2)}`;
  return { id: "latency", title: "Latency and sampling", body, figures: [figure] };
}
