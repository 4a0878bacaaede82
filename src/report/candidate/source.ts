import type { FollowUp } from "../../follow-up/results.ts";
import { interpolate } from "../../numerics/arrays.ts";
import type { SkyMap } from "../../sky/sky-map.ts";
import { marginalDistance } from "../../sky/statistics.ts";
import type { ChirpMassHistogram } from "../../source/types.ts";
import { markup } from "../markup.ts";
import { chance, listed, significant } from "../notation.ts";
import type { Section } from "../page.ts";
import { tickText } from "../plots/axis.ts";
import { REGION_FILLS } from "../plots/credible-regions.ts";
import { figuresHtml } from "../plots/figure.ts";
import { peakOf } from "../plots/marks.ts";
import { BLUE } from "../plots/palette.ts";
import { type Panel, panel } from "../plots/panel.ts";
import { box, line, type Point, segment, shifted, text } from "../plots/shapes.ts";

const HEIGHT = 230;
const BAR_HALF_WIDTH = 0.32;

function distancePanel(map: SkyMap): Panel {
  const { distancesMpc, density, cumulative } = marginalDistance(map);
  const [low, median, high, farthest] = [0.05, 0.5, 0.95, 0.999].map((level) =>
    interpolate(cumulative, distancesMpc, level),
  );
  const densityAt = (distance: number): number => interpolate(distancesMpc, density, distance);
  const curve = (from: number, to: number): Point[] =>
    Array.from({ length: 121 }, (_, step) => from + ((to - from) * step) / 120).map((distance) => [
      distance,
      densityAt(distance),
    ]);
  const whole = curve(0, 1.1 * farthest);
  return panel({
    height: HEIGHT,
    margins: { left: 26, right: 20 },
    x: { label: "Luminosity distance (Mpc)", domain: [0, 1.1 * farthest] },
    y: { label: "Probability density", domain: [0, 1.08 * peakOf(whole)], ticks: [] },
    marks: [
      line([[low, 0], ...curve(low, high), [high, 0]], { fill: REGION_FILLS.outer, stroke: "none" }),
      segment([median, 0], [median, densityAt(median)], { stroke: BLUE }),
      line(whole, { stroke: BLUE, strokeWidth: 1.8 }),
    ],
  });
}

function probabilityPanel(probabilities: Record<string, number>): Panel {
  const bars = Object.entries(probabilities);
  return panel({
    height: HEIGHT,
    margins: { left: 92, right: 54 },
    frameless: true,
    x: { label: "Probability (%)", domain: [0, 1], ticks: 4, format: (probability) => tickText(100 * probability) },
    y: { domain: [bars.length - 0.5, -0.5], ticks: bars.map((_, y) => y), format: (y) => bars[y][0] },
    marks: bars.flatMap(([, probability], y) => [
      box([0, y - BAR_HALF_WIDTH], [1, y + BAR_HALF_WIDTH], { fill: "#eef1f5" }),
      box([0, y - BAR_HALF_WIDTH], [probability, y + BAR_HALF_WIDTH], { fill: BLUE }),
      shifted(text([1, y], chance(probability), { textAnchor: "start", fontWeight: "bold" }), 7),
    ]),
  });
}

function alertBins({ bin_edges: edges, probabilities }: ChirpMassHistogram): string {
  return listed(
    probabilities.flatMap((probability, bin) =>
      probability >= 0.01 ? [`${edges[bin]} to ${edges[bin + 1]} M☉ (${chance(probability)})`] : [],
    ),
  );
}

export function sourceSection({ summary, skyMap, source }: FollowUp): Section {
  const moments = `${significant(summary.sky.distmean)} ± ${significant(summary.sky.diststd, 2)} Mpc`;
  const isTerrestrialKnown = summary.p_terrestrial !== null;
  const { BNS, NSBH, BBH } = source.classes;
  const figures = [
    {
      name: "distance",
      title: "Distance",
      caption: `Over the whole sky map: ${moments}. The median and the 90% interval are marked.`,
      panels: [distancePanel(skyMap)],
    },
    {
      name: "classes",
      title: "Class",
      caption: `Neutron stars are the bodies under 3 M☉. ${isTerrestrialKnown ? "Terrestrial is as the search gave it." : "Terrestrial is unknown, so these hold if the signal is astrophysical."}`,
      panels: [probabilityPanel(isTerrestrialKnown ? { ...source.classes } : { BNS, NSBH, BBH })],
    },
    {
      name: "properties",
      title: "Properties",
      caption: "If astrophysical: a neutron star; matter left outside; a body of 3 to 5 M☉; a body under 1 M☉.",
      panels: [probabilityPanel({ ...source.properties })],
    },
  ];
  const body = markup`${figuresHtml(figures)}<p>In the bins of LVK alerts, the source-frame chirp mass is
${alertBins(source.chirpMassHistogram)}.</p>`;
  return { id: "source", title: "Distance, class and properties", body };
}
