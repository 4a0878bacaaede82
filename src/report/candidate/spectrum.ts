import type { SpectrumView } from "../../follow-up/spectrum-view.ts";
import { clamp } from "../../numerics/arrays.ts";
import { rounded } from "../../numerics/rounding.ts";
import type { Section } from "../page.ts";
import type { Range } from "../plots/axis.ts";
import { figuresHtml } from "../plots/figure.ts";
import { BLUE, GREY } from "../plots/palette.ts";
import { type Panel, panel } from "../plots/panel.ts";
import { box, line, type Point } from "../plots/shapes.ts";

const BAND_FILL = "#e6f1f8";
/** The axis runs from this many decades under the curve's lowest value, to show a filter's edge, to this many above. */
const DECADES_BELOW = 1;
const DECADES_ABOVE = 3.3;

function spectrumPanel({ detector, frequenciesHz, strain, curve, band }: SpectrumView): Panel {
  const lowest = Math.min(...curve);
  const [bottom, top]: Range = [lowest / 10 ** DECADES_BELOW, lowest * 10 ** DECADES_ABOVE];
  const [leftHz, rightHz]: Range = [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]];
  const points = (values: Float64Array): Point[] =>
    Array.from(values, (value, index) => [
      frequenciesHz[index],
      value === Infinity ? Number.NaN : clamp(value, bottom, top),
    ]);
  return panel({
    title: `${detector}, used from ${rounded(band.lowHz)} to ${rounded(band.highHz)} Hz`,
    height: 250,
    margins: { left: 78, right: 22 },
    x: { label: "Frequency (Hz)", domain: [leftHz, rightHz], log: true },
    y: { label: "ASD (1/√Hz)", domain: [bottom, top], log: true },
    marks: [
      box([band.lowHz, bottom], [Math.min(band.highHz, rightHz), top], { fill: BAND_FILL }),
      line(points(strain), { stroke: GREY, strokeWidth: 1 }),
      line(points(curve), { stroke: BLUE, strokeWidth: 1.3 }),
    ],
  });
}

export function spectrumSection(views: SpectrumView[]): Section {
  const figure = {
    name: "strain-spectrum",
    title: "Spectrum",
    caption:
      "The strain as it was given should follow the curve. Where it falls below, it was filtered. " +
      "A break in the curve marks frequencies that were not used.",
    legend: [
      { text: "strain", pen: { stroke: GREY } },
      { text: "noise curve used", pen: { stroke: BLUE } },
      { text: "band used", fill: BAND_FILL },
    ],
    panels: views.map(spectrumPanel),
  };
  return { id: "noise", title: "The noise in each detector", body: figuresHtml([figure]) };
}
