import type { FollowUp, Iteration } from "../../follow-up/results.ts";
import { indexOfMaximum, maximum, picked } from "../../numerics/arrays.ts";
import { normalisedWeights } from "../../numerics/weights.ts";
import { chirpMass, symmetricMassRatio } from "../../waveforms/binary.ts";
import { markup } from "../markup.ts";
import { counted, fixed } from "../notation.ts";
import type { Section } from "../page.ts";
import { type Axis, enclosing, extentOf } from "../plots/axis.ts";
import { type Figure, figuresHtml } from "../plots/figure.ts";
import { dotCloud, histogramOutline, peakOf, ring, shadedCurve } from "../plots/marks.ts";
import { BLUE, GREY, VERMILION } from "../plots/palette.ts";
import { type Panel, panel } from "../plots/panel.ts";
import type { Point } from "../plots/shapes.ts";

type Physical = "chirp_mass" | "symmetric_mass_ratio" | "chi_eff";

interface Coordinate {
  label: string;
  values: Float64Array;
}

/** From the quietest to the loudest, darker at each step; by the share of the best SNR. */
const SHADES = [
  { from: 0, colour: "#dfe3e8" },
  { from: 0.7, colour: "#d3e6b5" },
  { from: 0.85, colour: "#8ecdb0" },
  { from: 0.94, colour: "#41a9c0" },
  { from: 0.98, colour: "#2166ac" },
  { from: 0.995, colour: "#0b1a4a" },
];

function physicalCoordinates({ mass1, mass2, spin1z, spin2z }: Iteration): Record<Physical, Coordinate> {
  const ofMasses = (of: typeof chirpMass): Float64Array =>
    mass1.map((heavier, index) => of({ mass1: heavier, mass2: mass2[index] }));
  const spins = mass1.map(
    (heavier, index) => (heavier * spin1z[index] + mass2[index] * spin2z[index]) / (heavier + mass2[index]),
  );
  return {
    chirp_mass: { label: "Chirp mass, detector frame (M☉)", values: ofMasses(chirpMass) },
    symmetric_mass_ratio: { label: "Symmetric mass ratio", values: ofMasses(symmetricMassRatio) },
    chi_eff: { label: "Effective spin", values: spins },
  };
}

/** For each shade, the rows of the templates that have it. */
function layersOf({ networkSnr }: Iteration, floors: number[]): number[][] {
  const layers: number[][] = SHADES.map(() => []);
  for (let row = 0; row < networkSnr.length; row++) {
    let shade = floors.length - 1;
    while (shade > 0 && !(networkSnr[row] >= floors[shade])) shade--;
    layers[shade].push(row);
  }
  return layers;
}

function bankPanel(title: string, { networkSnr }: Iteration, layers: number[][], x: Coordinate, y: Coordinate): Panel {
  const best = indexOfMaximum(networkSnr);
  return panel({
    title,
    height: 270,
    margins: { left: 64 },
    x: { label: x.label, domain: extentOf(x.values), ticks: 4 },
    y: { label: y.label, domain: extentOf(y.values), ticks: 4 },
    marks: [
      ...layers.map((rows, shade) =>
        dotCloud(picked(x.values, rows), picked(y.values, rows), { colour: SHADES[shade].colour }),
      ),
      ring([x.values[best], y.values[best]]),
    ],
  });
}

function banksFigure(banks: Iteration[]): Figure {
  const best = Math.max(...banks.map(({ networkSnr }) => maximum(networkSnr)));
  const floors = SHADES.map(({ from }) => from * best);
  const panels = banks.flatMap((bank, index) => {
    const { universal, chirpTimes } = bank;
    const { chirp_mass: chirp, chi_eff: spin } = physicalCoordinates(bank);
    const layers = layersOf(bank, floors);
    const view = (name: string, x: Coordinate, y: Coordinate): Panel =>
      bankPanel(`Iteration ${index + 1}: ${name}`, bank, layers, x, y);
    return [
      view("universal", { label: "U₂", values: universal[1] }, { label: "U₃", values: universal[2] }),
      view("chirp times", { label: "θ₀", values: chirpTimes[0] }, { label: "θ₃", values: chirpTimes[1] }),
      view("physical", chirp, spin),
    ];
  });
  const shades = SHADES.map(({ colour }, shade) => ({
    text: shade === 0 ? `SNR under ${fixed(floors[1], 2)}` : `from ${fixed(floors[shade], 2)}`,
    fill: colour,
  }));
  const legend = [...shades, { text: "loudest", ring: VERMILION }];
  const caption = `Each dot is a template, with the loudest on top. Universal coordinates U measure mismatch from the bank's
centre; they and the chirp times θ have no units.`;
  return { name: "banks", title: "The banks", caption, legend, panels };
}

function priorFigure({ iterations: [{ bank, posterior }], source: { samples } }: FollowUp): Figure {
  const priorWeights = normalisedWeights(
    posterior.logPrior.map((logPrior, index) => logPrior - bank.logDensity[index]),
  );
  const legend = [
    { text: "first bank", pen: { stroke: GREY } },
    { text: "weighted by the prior", pen: { stroke: VERMILION } },
    { text: "final posterior", pen: { stroke: BLUE } },
  ];
  const panels = Object.entries(physicalCoordinates(bank)).map(([name, { label, values }]) => {
    const final = samples[name as Physical];
    const domain = enclosing([extentOf(values, 0), extentOf(final, 0)]);
    const outlines = [
      histogramOutline(values, { domain, bins: 16 }),
      histogramOutline(values, { domain, bins: 16, weights: priorWeights }),
      histogramOutline(final, { domain, bins: 48 }),
    ];
    const curves = outlines.map((outline, index) => {
      const peak = peakOf(outline) || 1;
      const scaled = outline.map(([x, y]): Point => [x, y / peak]);
      return shadedCurve(scaled, legend[index].pen, 0.1);
    });
    const y: Axis = { label: "Density, scaled to its peak", domain: [0, 1.06], ticks: [0, 0.5, 1] };
    return panel({ height: 230, margins: { left: 64, right: 18 }, x: { label, domain, ticks: 4 }, y, marks: curves });
  });
  const caption = "It favours equal masses and small spins, and is rough here where few templates carry its weight.";
  return { name: "prior", title: "The prior", caption, legend, panels };
}

export function banksSection(followUp: FollowUp): Section {
  const banks = followUp.iterations.map(({ bank }) => bank);
  const [first, second] = banks.map(({ networkSnr }) => counted(networkSnr.length, "template"));
  const body = markup`<p>The first bank spreads ${first} evenly around the trigger; the second gathers ${second} near
their best.</p>
${figuresHtml([banksFigure(banks)])}${figuresHtml([priorFigure(followUp)])}`;
  return { id: "banks", title: "Template banks", body };
}
