// What a model with higher modes or precession adds to the page: the spins' directions, and the inclination.
import type { FollowUp, Summary } from "../../follow-up/results.ts";
import type { PosteriorSamples } from "../../inference/parameters.ts";
import { type Prior, spinLimitOf } from "../../inference/spaces/prior.ts";
import { evenlySpaced, maximum, sorted, sum } from "../../numerics/arrays.ts";
import { Random } from "../../numerics/random.ts";
import { NO_IN_PLANE_SPINS } from "../../waveforms/full-binary.ts";
import { precessingSpin } from "../../waveforms/spin-angles.ts";
import { markup } from "../markup.ts";
import { fixed } from "../notation.ts";
import type { Section } from "../page.ts";
import { type Range, rangeOfSorted } from "../plots/axis.ts";
import type { Grid } from "../plots/contour.ts";
import { credibleRegion, REGION_FILLS, sampleDensity } from "../plots/credible-regions.ts";
import { type Figure, figuresHtml } from "../plots/figure.ts";
import type { Mark } from "../plots/frame.ts";
import { histogramOutline, peakOf, shadedCurve } from "../plots/marks.ts";
import { BLUE, DASHED, GREY } from "../plots/palette.ts";
import { type Panel, panel } from "../plots/panel.ts";
import { line, type Point, segment, text } from "../plots/shapes.ts";

/** A disk's cells are even in the spin's size and in the cosine of its tilt, so the prior fills them alike. */
const RINGS = 8;
const WEDGES = 10;
const SMALLEST_LOBE = 0.005;
const PRIOR_PEN = { stroke: GREY, strokeDasharray: DASHED };

/** `side` is −1 for the left half of the disk, and 1 for the right. */
function arc(side: number, size: number, fromTilt: number, toTilt: number, count = 5): Point[] {
  return Array.from(evenlySpaced(fromTilt, toTilt, count), (tilt) => [
    side * size * Math.sin(tilt),
    size * Math.cos(tilt),
  ]);
}

function cellCounts(sizes: Float64Array, tilts: Float64Array): Float64Array {
  const counts = new Float64Array(RINGS * WEDGES);
  sizes.forEach((size, row) => {
    const wedge = Math.min(WEDGES - 1, Math.floor((WEDGES * (1 - Math.cos(tilts[row]))) / 2));
    counts[Math.min(RINGS - 1, Math.floor(RINGS * size)) * WEDGES + wedge]++;
  });
  return counts;
}

function halfDisk(side: number, counts: Float64Array, fullest: number): Mark[] {
  const cells = Array.from(counts, (count, cell) => {
    const [ring, wedge] = [Math.floor(cell / WEDGES), cell % WEDGES];
    const [from, to] = [wedge, wedge + 1].map((edge) => Math.acos(1 - (2 * edge) / WEDGES));
    const outline = [...arc(side, (ring + 1) / RINGS, from, to), ...arc(side, ring / RINGS, to, from)];
    return line(outline, { fill: BLUE, fillOpacity: Number((count / fullest).toFixed(2)), stroke: "none" });
  });
  return [
    ...cells,
    ...[0.5, 1].map((size) => line(arc(side, size, 0, Math.PI, 40), { stroke: GREY, strokeWidth: 0.8 })),
  ];
}

function spinDisks(primary: Float64Array, secondary: Float64Array): Panel {
  const fullest = Math.max(maximum(primary), maximum(secondary));
  return panel({
    width: 340,
    height: 320,
    x: { label: "Spin in the orbital plane", domain: [-1.05, 1.05], format: (spin: number) => String(Math.abs(spin)) },
    y: { label: "Spin along the orbit's axis", domain: [-1.05, 1.05] },
    marks: [
      ...halfDisk(-1, primary, fullest),
      ...halfDisk(1, secondary, fullest),
      segment([0, -1], [0, 1], { stroke: GREY }),
      text([-1, 0.97], "primary", { textAnchor: "start" }),
      text([1.02, 0.97], "secondary", { textAnchor: "end" }),
    ],
  });
}

/** χ_p under the prior's spins, at the posterior's masses. */
function priorChiP({ mass_1, mass_2 }: PosteriorSamples, prior: Prior): Float64Array {
  const random = new Random("prior of chi_p");
  const inPlane = (mass: number): number =>
    spinLimitOf(prior, mass) * random.uniform() * Math.sqrt(1 - random.uniform() ** 2);
  return mass_1.map((mass1, row) =>
    precessingSpin({
      binary: { mass1, mass2: mass_2[row], spin1z: 0, spin2z: 0 },
      inPlaneSpins: { ...NO_IN_PLANE_SPINS, spin1x: inPlane(mass1), spin2x: inPlane(mass_2[row]) },
    }),
  );
}

function chiPPanel(posterior: Float64Array, prior: Float64Array): Panel {
  const [ours, before] = [posterior, prior].map((values) => histogramOutline(values, { domain: [0, 1], bins: 25 }));
  return panel({
    height: 320,
    x: { label: "Precessing spin χp", domain: [0, 1] },
    y: { label: "Probability density", domain: [0, 1.1 * Math.max(peakOf(ours), peakOf(before))], ticks: [] },
    marks: [shadedCurve(ours, { stroke: BLUE }, 0.2), line(before, PRIOR_PEN)],
  });
}

function spinFigures({ summary: { prior, f_ref }, source: { samples } }: FollowUp): Figure[] {
  const { a_1, a_2, tilt_1, tilt_2, chi_p } = samples;
  if (!(a_1 && a_2 && tilt_1 && tilt_2 && chi_p && prior)) return [];
  const caption = `At ${f_ref} Hz. The prior would shade every cell of a disk alike, out to its largest spin.
The prior of χp is taken at the posterior's masses.`;
  const legend = [
    { text: "posterior", fill: REGION_FILLS.outer },
    { text: "prior", pen: PRIOR_PEN },
  ];
  const panels = [
    spinDisks(cellCounts(a_1, tilt_1), cellCounts(a_2, tilt_2)),
    chiPPanel(chi_p, priorChiP(samples, prior)),
  ];
  return [{ name: "spins", title: "The spins' sizes and tilts, and the precessing spin", caption, legend, panels }];
}

/** Each of the two lobes is smoothed by its own width, which is far less than that of both. */
function densityByLobe(angles: Float64Array, distancesMpc: Float64Array, across: Range, up: Range): Grid {
  const north = (_: number, row: number): boolean => angles[row] < Math.PI / 2;
  const lobes = [north, (value: number, row: number): boolean => !north(value, row)]
    .map((isInside) => [angles.filter(isInside), distancesMpc.filter(isInside)])
    .filter(([{ length }]) => length >= SMALLEST_LOBE * angles.length)
    .map(([xs, ys]) => {
      const grid = sampleDensity(xs, ys, across, up);
      return { grid, scale: xs.length / sum(grid.values) };
    });
  const values = lobes[0].grid.values.map((_, cell) => sum(lobes.map(({ grid, scale }) => scale * grid.values[cell])));
  return { ...lobes[0].grid, values };
}

function inclinationFigure(angles: Float64Array, distancesMpc: Float64Array): Figure {
  const [nearest, farthest] = rangeOfSorted(sorted(distancesMpc), 0.003, 0.1);
  const [across, up]: Range[] = [
    [0, Math.PI],
    [Math.max(0, nearest), farthest],
  ];
  const density = densityByLobe(angles, distancesMpc, across, up);
  const marks = [
    credibleRegion(density, 0.9, { fill: REGION_FILLS.outer, stroke: BLUE, strokeWidth: 0.8 }),
    credibleRegion(density, 0.5, { fill: REGION_FILLS.inner, stroke: "none" }),
  ];
  const axes = { x: { label: "Inclination θJN (rad)", domain: across }, y: { label: "Distance (Mpc)", domain: up } };
  return {
    name: "inclination",
    title: "Distance against inclination",
    caption: "A source that is seen face on, at 0 or π, is heard from further away.",
    legend: [
      { text: "50% region", fill: REGION_FILLS.inner },
      { text: "90% region", fill: REGION_FILLS.outer },
    ],
    panels: [panel({ height: 320, margins: { left: 68 }, ...axes, marks })],
  };
}

function evidenceText({
  log_bayes_factor_higher_modes: modes,
  log_bayes_factor_precession: precession,
}: Summary): string {
  const parts = [
    modes !== undefined && `${fixed(modes, 1)} for higher modes`,
    precession !== undefined && `${fixed(precession, 1)} for precession`,
  ].filter(Boolean);
  return parts.length > 0
    ? `The log Bayes factor is ${parts.join(", and ")}. Between −1 and 1, the data do not tell.`
    : "";
}

/** Only for a model with higher modes. */
export function orientationSection(followUp: FollowUp): Section | undefined {
  const { theta_jn, log_likelihood, luminosity_distance, chi_p } = followUp.source.samples;
  if (!theta_jn || !log_likelihood) return undefined;
  const figures = [...spinFigures(followUp), inclinationFigure(theta_jn, luminosity_distance)];
  const body = markup`<p>${evidenceText(followUp.summary)}</p>${figuresHtml(figures)}`;
  return { id: "orientation", title: chi_p ? "Precession and inclination" : "Inclination", body };
}
