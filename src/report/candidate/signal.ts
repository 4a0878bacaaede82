import { secondsBetween } from "../../detectors/gps-time.ts";
import { DETECTOR_NAMES, type DetectorName } from "../../detectors/names.ts";
import { loudestTrigger } from "../../follow-up/filtering.ts";
import type { FollowUp, WhitenedView } from "../../follow-up/results.ts";
import { maximum } from "../../numerics/arrays.ts";
import type { Coinc } from "../../sky/coinc.ts";
import { markup } from "../markup.ts";
import { fixed } from "../notation.ts";
import { type Section, table } from "../page.ts";
import { enclosing, type Range } from "../plots/axis.ts";
import { type Figure, figuresHtml } from "../plots/figure.ts";
import { peakOf } from "../plots/marks.ts";
import { BLUE, type Pen, seriesPen } from "../plots/palette.ts";
import { panel } from "../plots/panel.ts";
import { line, type Point } from "../plots/shapes.ts";

const STRAIN_PEN = { stroke: "#a3acb8" };
const HEIGHT = 250;
const MOST_COLUMNS = 400;

function detectorPen(detector: DetectorName): Pen {
  return seriesPen(DETECTOR_NAMES.indexOf(detector));
}

/** A long series as the lowest and highest sample of each column of pixels, which looks the same. */
function trace(seconds: Float64Array, values: Float64Array): Point[] {
  const stride = Math.ceil(values.length / MOST_COLUMNS);
  const points: Point[] = [];
  for (let start = 0; start < values.length; start += stride) {
    let lowest = start;
    let highest = start;
    for (let index = start; index < Math.min(start + stride, values.length); index++) {
      if (values[index] < values[lowest]) lowest = index;
      if (values[index] > values[highest]) highest = index;
    }
    const first = Math.min(lowest, highest);
    const last = Math.max(lowest, highest);
    points.push([seconds[first], values[first]]);
    if (last > first) points.push([seconds[last], values[last]]);
  }
  return points;
}

function strainFigure(views: WhitenedView[], reference: DetectorName): Figure {
  const largest = Math.max(
    3,
    ...views.flatMap(({ strain, template }) => [strain, template].map((values) => maximum(values.map(Math.abs)) || 0)),
  );
  const panels = views.map(({ detector, seconds, strain, template }) =>
    panel({
      title: detector,
      height: HEIGHT,
      margins: { left: 46 },
      x: { label: `Time from the peak in ${reference} (s)`, domain: [seconds[0], seconds[seconds.length - 1]] },
      y: { label: "Whitened strain (σ)", domain: [-1.08 * largest, 1.08 * largest] },
      marks: [
        line(trace(seconds, strain), { ...STRAIN_PEN, strokeWidth: 1 }),
        line(trace(seconds, template), { stroke: BLUE, strokeWidth: 1.5 }),
      ],
    }),
  );
  const legend = [
    { text: "data", pen: STRAIN_PEN },
    { text: "best template", pen: { stroke: BLUE } },
  ];
  const caption =
    "Low-passed, in standard deviations of the noise. A light binary spreads its SNR over many faint cycles.";
  return { name: "whitened-strain", title: "Whitened strain", caption, legend, panels };
}

function snrFigures(coinc: Coinc): Figure[] {
  const reference = loudestTrigger(coinc);
  const curves = coinc.triggers.flatMap(({ detector, series }) => {
    if (!series) return [];
    const start = secondsBetween(reference.time, series.start);
    const milliseconds = series.real.map((_, index) => 1000 * (start + index / series.sampleRateHz));
    const moduli = series.real.map((real, index) => Math.hypot(real, series.imag[index]));
    const span: Range = [milliseconds[0], milliseconds[milliseconds.length - 1]];
    return [{ text: detector, pen: detectorPen(detector), points: trace(milliseconds, moduli), span }];
  });
  if (curves.length === 0) return [];
  const drawing = panel({
    title: "SNR series",
    height: HEIGHT,
    margins: { left: 46 },
    x: { label: `Time from the peak in ${reference.detector} (ms)`, domain: enclosing(curves.map(({ span }) => span)) },
    y: { label: "Matched-filter SNR", domain: [0, 1.08 * Math.max(...curves.map(({ points }) => peakOf(points)))] },
    marks: curves.map(({ points, pen }) => line(points, { ...pen, strokeWidth: 1.5 })),
  });
  return [
    {
      name: "snr-series",
      title: "SNR",
      caption: "The modulus, for the best template.",
      legend: curves,
      panels: [drawing],
    },
  ];
}

export function signalSection({ coinc, summary }: FollowUp, whitened: WhitenedView[]): Section {
  const reference = loudestTrigger(coinc);
  const strain = whitened.length > 0 ? [strainFigure(whitened, reference.detector)] : [];
  const snr = snrFigures(coinc);
  const rows = coinc.triggers.map(({ detector, snr, time, phase }) => [
    detector,
    fixed(snr, 2),
    fixed(1000 * secondsBetween(reference.time, time), 2),
    fixed(phase, 2),
    fixed(summary.reduced_chi_squared[detector], 2),
  ]);
  const headings = [
    "Detector",
    "SNR",
    `Delay from ${reference.detector} (ms)`,
    "Phase (rad)",
    "χ² per degree of freedom",
  ];
  const peaks = markup`<div>${table(headings, rows)}
<p class="aside">A signal that the template fits has a χ² near 1 per degree of freedom; most glitches, much more.</p></div>`;
  // Three panels fill a row, so with more detectors the SNR series goes beside the table.
  const body =
    whitened.length < 3
      ? [figuresHtml([...strain, ...snr]), peaks]
      : markup`${figuresHtml(strain)}<div class="columns">${figuresHtml(snr)}${peaks}</div>`;
  return { id: "signal", title: "The signal in each detector", body };
}
