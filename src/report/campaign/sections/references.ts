import { type Content, markup } from "../../markup.ts";
import { percent } from "../../notation.ts";
import { table } from "../../page.ts";
import { enclosing, type Range, rangeOf, tickText } from "../../plots/axis.ts";
import { beyondEqualMasses, credibleRegion, sampleDensity } from "../../plots/credible-regions.ts";
import type { Figure } from "../../plots/figure.ts";
import { type Panel, panel } from "../../plots/panel.ts";
import { type Arm, CHOSEN_WAVEFORM } from "../arms.ts";
import type { MassSamples, ReferencePair } from "../input.ts";
import { LOW_OVERLAP, OVERLAPS, type OverlapName } from "../measures/overlaps.ts";
import { armCell, armKey, distributionPanel, type ReportSection, shown } from "./common.ts";

const LABELS: Record<OverlapName, string> = {
  masses: "Source-frame masses",
  chi_eff: "Effective spin",
  chirp_mass: "Chirp mass",
  mass_ratio: "Mass ratio",
  distance: "Distance",
  masses_10: "Masses, 10 bins a side",
};

const REFERENCE_FILL = "#b4bcc7";
/** The mosaic and the table keep to this many events, those that agree least, so that the page stays small. */
const MOST_EVENTS = 200;

function overlapPanels(arms: Arm[], name: OverlapName): Panel[] {
  const distributions = arms.flatMap((arm) => {
    const spread = arm.summary.overlaps?.spread[name];
    return spread
      ? [
          {
            arm,
            values: arm.rows.present(`overlap_${name}`),
            note: `median ${percent(spread.median, 1)}`,
            lowest: spread.min,
          },
        ]
      : [];
  });
  if (distributions.length === 0) return [];
  const domain: Range = [distributions.some(({ lowest }) => lowest < 0.5) ? 0 : 0.5, 1];
  const x = { label: "Overlap with the reference (%)", domain, format: (overlap: number) => tickText(100 * overlap) };
  return [distributionPanel(LABELS[name], x, LOW_OVERLAP, distributions)];
}

function mosaicPanel(id: string, arms: Arm[], pairs: ReferencePair[]): Panel {
  const ours = arms.flatMap(({ pen, summary }) => {
    const pair = pairs.find(
      ({ preset, waveform }) => preset === summary.preset && [waveform, CHOSEN_WAVEFORM].includes(summary.waveform),
    );
    const overlap = summary.overlaps?.events.find((event) => event.id === id)?.masses;
    return pair ? [{ pen, samples: pair.ours, overlap }] : [];
  });
  const { reference } = pairs[0];
  const sets = [reference, ...ours.map(({ samples }) => samples)];
  const [x, y] = (["mass_1_source", "mass_2_source"] as const).map((mass): Range => {
    const [low, high] = enclosing(sets.map((samples) => rangeOf(samples[mass], 0.005, 0.12)));
    return [Math.max(0, low), high];
  });
  const region = (samples: MassSamples, style: object): ReturnType<typeof credibleRegion> =>
    credibleRegion(sampleDensity(samples.mass_1_source, samples.mass_2_source, x, y), 0.9, style);
  const panelOptions = { title: id, width: 216, height: 204, margins: { left: 48, right: 10, bottom: 40 } };
  return panel({
    ...panelOptions,
    x: { label: "m₁ (M☉)", domain: x, ticks: 3 },
    y: { label: "m₂ (M☉)", domain: y, ticks: 3 },
    marks: [
      region(reference, { fill: REFERENCE_FILL, stroke: "none" }),
      ...ours.map(({ samples, pen }) => region(samples, { ...pen, strokeWidth: 1.5 })),
      beyondEqualMasses(x, y),
    ],
    notes: ours.map(({ pen, overlap }) => ({ text: percent(overlap, 1), pen })),
    notesAt: "top right",
  });
}

function mosaicFigures(arms: Arm[], references: ReferencePair[], ids: string[]): Figure[] {
  const panels = ids.toSorted().flatMap((id) => {
    const pairs = references.filter(
      (pair) => pair.id === id && pair.ours.mass_1_source.length > 0 && pair.reference.mass_1_source.length > 0,
    );
    return pairs.length > 0 ? [mosaicPanel(id, arms, pairs)] : [];
  });
  const legend = [{ text: "reference", fill: REFERENCE_FILL }, ...arms.map(armKey)];
  const caption =
    "90% credible regions of the source-frame masses, with their overlaps. In the pale corner m₂ would exceed m₁.";
  return panels.length === 0 ? [] : [{ name: "mass-mosaic", title: "Component masses", caption, legend, panels }];
}

function overlapCell(overlap: number | null): Content {
  const text = percent(overlap, 1);
  return overlap !== null && overlap < LOW_OVERLAP ? markup`<span class="rejected">${text} ✕</span>` : text;
}

export function referencesSection(all: Arm[], references: ReferencePair[]): ReportSection | undefined {
  const arms = all.filter(({ summary }) => summary.overlaps);
  if (arms.length === 0) return undefined;
  const events = arms
    .flatMap((arm) => (arm.summary.overlaps?.events ?? []).map((event) => ({ arm, ...event })))
    .sort((a, b) => (a.masses ?? 1) - (b.masses ?? 1));
  const everyId = [...new Set(events.map(({ id }) => id))];
  const ids = new Set(everyId.slice(0, MOST_EVENTS));

  const panels = [...overlapPanels(arms, "masses"), ...overlapPanels(arms, "chi_eff")];
  const caption = "With 20 bins a side. The dashed line is at 80%.";
  const histograms =
    panels.length === 0 ? [] : [{ name: "overlaps", title: "Overlaps", caption, legend: arms.map(armKey), panels }];
  const mosaic = mosaicFigures(arms, references, [...ids]);

  const lowEvents = arms.map((arm) => {
    const low = arm.summary.overlaps?.under_80_percent;
    return [
      armCell(arm),
      ...[low?.masses, low?.chi_eff].map(
        (names) => markup`<span class="message">${names?.join(", ") || "none"}</span>`,
      ),
    ];
  });
  const rows = events
    .filter(({ id }) => ids.has(id))
    .map((event) => [event.id, armCell(event.arm), ...OVERLAPS.map((name) => overlapCell(event[name]))]);
  const body = markup`<p>The overlap of two posteriors is Σ √(p q) over the bins of their histograms.
Finite samples keep it under 100%: two sets of 1,500 from one posterior give 99.6% to 99.8% in one parameter, and in
the two masses 94% to 99%, or 98% to 99.7% with 10 bins a side.
A reference made with another waveform model or prior differs for that reason too.</p>
${shown(...histograms)}${table(["Analysis", "Under 80% in the masses", "Under 80% in effective spin"], lowEvents, 3)}
${everyId.length > ids.size && markup`<p>Below are the ${ids.size} events that agree least.</p>`}${shown(...mosaic)}
<div class="tall">${table(["Event", "Analysis", ...OVERLAPS.map((name) => LABELS[name])], rows, 2)}</div>`;
  return { id: "references", title: "Agreement with the references", body, figures: [...histograms, ...mosaic] };
}
