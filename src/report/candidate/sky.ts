import type { FollowUp } from "../../follow-up/results.ts";
import { evenlySpaced } from "../../numerics/arrays.ts";
import { markup } from "../markup.ts";
import { fixed, significant } from "../notation.ts";
import type { Section } from "../page.ts";
import type { Grid } from "../plots/contour.ts";
import { REGION_FILLS, regionAbove } from "../plots/credible-regions.ts";
import { figuresHtml } from "../plots/figure.ts";
import type { Mark } from "../plots/frame.ts";
import { ring } from "../plots/marks.ts";
import { BLUE, INK, VERMILION } from "../plots/palette.ts";
import { type Panel, panel } from "../plots/panel.ts";
import { HALO, line, type Point, shifted, text } from "../plots/shapes.ts";
import { DEGREE, mollweide } from "./projections.ts";
import { SkyRaster } from "./sky-raster.ts";

function regions(grid: Grid, { levels }: SkyRaster): Mark[] {
  return [
    regionAbove(grid, levels.outer, { fill: REGION_FILLS.outer, stroke: BLUE, strokeWidth: 0.8 }),
    regionAbove(grid, levels.inner, { fill: REGION_FILLS.inner, stroke: "none" }),
  ];
}

function projected(hours: number, degrees: number): Point {
  return mollweide({ ra: 15 * hours * DEGREE, dec: degrees * DEGREE });
}

/** Left of the outline, and further off where that slants. */
function parallelLabel(degrees: number): Mark {
  const [x, y] = projected(24, degrees);
  const words = `${degrees > 0 ? "+" : ""}${fixed(degrees, 0)}°`;
  return shifted(text([x - (degrees / 160) ** 2, y], words, { textAnchor: "end" }), -7);
}

function allSkyPanel(raster: SkyRaster): Panel {
  const latitudes = Array.from(evenlySpaced(-1, 1, 49), (step) => 90 * Math.sin((step * Math.PI) / 2));
  const meridian = (hours: number): Point[] => latitudes.map((degrees) => projected(hours, degrees));
  const parallels = [-60, -30, 0, 30, 60];
  const meridians = [3, 6, 9, 12, 15, 18, 21];
  const graticule = [
    ...meridians.map(meridian),
    ...parallels.map((degrees) => [projected(0, degrees), projected(24, degrees)]),
  ];
  const outline = [...meridian(0), ...meridian(24).reverse()];
  const drawing = panel({
    width: 780,
    height: 384,
    margins: { top: 12, bottom: 12, left: 52, right: 8 },
    frameless: true,
    x: { domain: [-2, 2], ticks: [] },
    y: { domain: [-1, 1], ticks: [] },
    marks: [
      line(outline, { fill: "#f7f9fb", stroke: "#9aa4b1", strokeWidth: 1 }),
      ...regions(raster.allSky(), raster),
      ...graticule.map((points) => line(points, { stroke: INK, strokeOpacity: 0.18, strokeWidth: 0.8 })),
      ring(mollweide(raster.peak)),
      ...meridians.map((hours) => shifted(text(projected(hours, 0), `${hours}h`, HALO), 0, -10)),
      ...parallels.map(parallelLabel),
    ],
  });
  return { ...drawing, description: "The 50% and 90% credible regions on the whole sky" };
}

function closeUpPanel(raster: SkyRaster): Panel {
  const grid = raster.closeUp();
  return panel({
    height: 370,
    x: { label: "East of the peak (deg)", domain: [grid.x[1], grid.x[0]] },
    y: { label: "North of the peak (deg)", domain: grid.y },
    marks: [...regions(grid, raster), ring([0, 0])],
  });
}

export function skySection({ summary, skyMap }: FollowUp): Section {
  const raster = new SkyRaster(skyMap);
  const minutes = Math.round((4 * raster.peak.ra) / DEGREE) % (24 * 60);
  const hours = `${Math.floor(minutes / 60)}h ${String(minutes % 60).padStart(2, "0")}m`;
  const [ra, dec] = [raster.peak.ra, raster.peak.dec].map((angle) => fixed(angle / DEGREE, 1));
  const legend = [
    { text: `50%: ${significant(summary.sky.area50, 2)} deg²`, fill: REGION_FILLS.inner },
    { text: `90%: ${significant(summary.sky.area90, 2)} deg²`, fill: REGION_FILLS.outer },
    { text: "peak", ring: VERMILION },
  ];
  const figures = [
    {
      name: "sky-map",
      title: "Sky map",
      caption: "Right ascension and declination, in Mollweide's projection.",
      legend,
      panels: [allSkyPanel(raster)],
    },
    {
      name: "sky-close-up",
      title: "Close-up",
      caption: "Around the peak.",
      legend: [],
      panels: [closeUpPanel(raster)],
    },
  ];
  const alone = summary.detectors.length === 1 && " With one detector, the map shows little but its antenna pattern.";
  const peak = `right ascension ${hours} (${ra}°) and declination ${dec}°`;
  const body = markup`<p>The map peaks at ${peak}.${alone}</p>${figuresHtml(figures)}`;
  return { id: "sky", title: "Sky position", body };
}
