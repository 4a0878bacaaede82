import type { FollowUp, TidalFindings } from "../../follow-up/results.ts";
import { evenlySpaced, interpolate, sorted } from "../../numerics/arrays.ts";
import { markup } from "../markup.ts";
import { chance, intervalDigits } from "../notation.ts";
import type { Section } from "../page.ts";
import { enclosing, type Range, rangeOfSorted } from "../plots/axis.ts";
import { credibleRegion, REGION_FILLS, sampleDensity } from "../plots/credible-regions.ts";
import { figuresHtml } from "../plots/figure.ts";
import { BLUE, seriesPen } from "../plots/palette.ts";
import { panel } from "../plots/panel.ts";
import { line, type Point } from "../plots/shapes.ts";

const LAMBDA_TILDE = "Tidal deformability Λ̃";

function curveWithin(massRatios: Float64Array, lambdaTildes: Float64Array, [low, high]: Range): Point[] {
  return Array.from(
    evenlySpaced(low, high, 80),
    (ratio): Point => [ratio, interpolate(massRatios, lambdaTildes, ratio)],
  );
}

function weighing({ weights }: TidalFindings): string {
  return weights
    ? "HasNS and HasRemnant weigh each equation of state by how well it fits, as the legend says."
    : "HasNS and HasRemnant weigh the equations of state alike: the data favour none of them.";
}

/** Λ̃ against the mass ratio, if tides were sampled. */
export function tidesSection({ summary, source: { samples, tides } }: FollowUp): Section | undefined {
  const interval = summary.posterior.lambda_tilde;
  if (!tides || !samples.lambda_tilde || !interval || interval.high === 0) return undefined;
  const [least, most] = rangeOfSorted(sorted(samples.mass_ratio), 0.003, 0.1);
  const across: Range = [Math.max(0, least), Math.min(1, most)];
  const curves = tides.curves.map(({ name, weight, lambdaTildes }, index) => ({
    text: tides.weights ? `${name} ${chance(weight)}` : name,
    // The first pen has the colour of the posterior.
    pen: seriesPen(index + 1 + Math.floor(index / 6)),
    points: curveWithin(tides.massRatios, lambdaTildes, across),
  }));
  const ends = curves.map(({ points }): Range => [0, 1.1 * (points.at(-1)?.[1] ?? 0)]);
  const up: Range = [0, enclosing([rangeOfSorted(sorted(samples.lambda_tilde), 0.003, 0.1), ...ends])[1]];
  const density = sampleDensity(samples.mass_ratio, samples.lambda_tilde, across, up);
  const figure = {
    name: "tides",
    title: "Tides against the mass ratio",
    caption:
      "Each curve is an equation of state at the median source-frame chirp mass. A body too heavy for it counts as a black hole.",
    legend: [
      { text: "50% region", fill: REGION_FILLS.inner },
      { text: "90% region", fill: REGION_FILLS.outer },
      ...curves.map(({ text, pen }) => ({ text, pen })),
    ],
    panels: [
      panel({
        width: 640,
        height: 380,
        x: { label: "Mass ratio", domain: across },
        y: { label: LAMBDA_TILDE, domain: up },
        marks: [
          credibleRegion(density, 0.9, { fill: REGION_FILLS.outer, stroke: BLUE, strokeWidth: 0.8 }),
          credibleRegion(density, 0.5, { fill: REGION_FILLS.inner, fillOpacity: 0.45, stroke: "none" }),
          ...curves.map(({ points, pen }) => line(points, pen)),
        ],
      }),
    ],
  };
  const { median, low, high } = intervalDigits(interval);
  const body = markup`<p>Λ̃ is <b>${median}</b>, with a 90% interval of ${low} to ${high}. ${weighing(tides)}</p>
${figuresHtml([figure])}`;
  return { id: "tides", title: "Tides", body };
}
