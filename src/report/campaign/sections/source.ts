import { type Content, markup } from "../../markup.ts";
import { counted, fixed, listed, MISSING, percent } from "../../notation.ts";
import { table } from "../../page.ts";
import type { Figure } from "../../plots/figure.ts";
import { BLUE, DASHED, INK } from "../../plots/palette.ts";
import { type Panel, panel } from "../../plots/panel.ts";
import { box, line, type Point, text } from "../../plots/shapes.ts";
import type { Arm } from "../arms.ts";
import type { CampaignRun } from "../input.ts";
import {
  CLASSES,
  type Confusion,
  PROPERTIES,
  PROPERTY_LABELS,
  type Property,
  propertyRoc,
} from "../measures/source.ts";
import { armCell, armKey, type ReportSection, shown } from "./common.ts";

const TRIGGER_PEN = { stroke: INK, strokeDasharray: DASHED };

function confusionPanel(title: string, { matrix, accuracy }: Confusion): Panel {
  const marks = CLASSES.flatMap((truth, y) => {
    const total = CLASSES.reduce((partial, guess) => partial + matrix[truth][guess], 0);
    return CLASSES.flatMap((guess, x) => {
      const count = matrix[truth][guess];
      const share = count / (total || 1);
      const words = total === 0 ? MISSING : `${fixed(count, 0)}\n${percent(share, 1)}`;
      return [
        box([x - 0.49, y - 0.485], [x + 0.49, y + 0.485], { fill: BLUE, fillOpacity: 0.04 + 0.96 * share }),
        text([x, y], words, { fill: share > 0.7 ? "#fff" : INK }),
      ];
    });
  });
  const classes = { ticks: [0, 1, 2], format: (index: number) => CLASSES[index] };
  return panel({
    title: `${title}: ${percent(accuracy, 1)} right`,
    x: { ...classes, label: "Most probable class", domain: [-0.5, 2.5] },
    y: { ...classes, label: "True class", domain: [2.5, -0.5] },
    margins: { left: 68 },
    frameless: true,
    marks,
  });
}

/** Every arm starts from the same triggers, so those of the arm that analysed most stand for all. */
function baselineOf(arms: Arm[]): Arm {
  return arms.reduce((most, arm) => (arm.rows.count > most.rows.count ? arm : most));
}

function confusionFigure(arms: Arm[]): Figure {
  const matrices = [
    { label: "Trigger", confusion: baselineOf(arms).summary.source.all.confusion.before },
    ...arms.map(({ label, summary }) => ({ label, confusion: summary.source.all.confusion.after })),
  ];
  const panels = matrices.flatMap(({ label, confusion }) => (confusion ? [confusionPanel(label, confusion)] : []));
  return { name: "confusion", title: "Confusion matrices", caption: "Counts, and shares of each true class.", panels };
}

function rocPanels(arms: Arm[], property: Property): Panel[] {
  const curves = [
    { pen: TRIGGER_PEN, roc: propertyRoc(baselineOf(arms).rows, property, "before") },
    ...arms.map(({ pen, rows }) => ({ pen, roc: propertyRoc(rows, property, "after") })),
  ].flatMap(({ pen, roc }) => (roc ? [{ pen, ...roc }] : []));
  if (curves.length === 0) return [];
  // Good classifiers differ only near the corner, which a square-root axis opens up while it keeps zero.
  const stretched = ([falseRate, trueRate]: Point): Point => [Math.sqrt(falseRate), trueRate];
  const ticks = [0, 0.01, 0.1, 0.25, 0.5, 1].map(Math.sqrt);
  return [
    panel({
      title: PROPERTY_LABELS[property],
      height: 330,
      x: {
        label: "False positive rate (square-root scale)",
        domain: [-0.02, 1],
        ticks,
        format: (root) => String(Number((root ** 2).toFixed(2))),
      },
      y: { label: "True positive rate", domain: [0, 1.02] },
      marks: curves.map(({ pen, points }, index) =>
        // Curves often coincide, so the first arm's is wide enough to show beneath the others.
        line(evenlyAlong(points).map(stretched), {
          ...pen,
          strokeWidth: index === 1 && curves.length > 2 ? 4 : 1.8,
        }),
      ),
      notes: curves.map(({ pen, area }) => ({ text: `area ${fixed(area, 3)}`, pen })),
      notesAt: "bottom right",
    }),
  ];
}

/** Points about a pixel apart along a ROC curve: fewer where it has thousands, more on the slants that the axis bends. */
function evenlyAlong(points: Point[]): Point[] {
  const kept: Point[] = [points[0]];
  for (const [falseRate, trueRate] of points) {
    const [lastFalse, lastTrue] = kept[kept.length - 1];
    const across = Math.sqrt(falseRate) - Math.sqrt(lastFalse);
    if (across + trueRate - lastTrue < 0.003) continue;
    const steps = trueRate > lastTrue ? Math.max(1, Math.ceil(50 * across)) : 1;
    for (let step = 1; step <= steps; step++) {
      const fraction = (step / steps) ** 2;
      kept.push([lastFalse + fraction * (falseRate - lastFalse), lastTrue + fraction * (trueRate - lastTrue)]);
    }
  }
  return kept;
}

function scoreRows(arm: Arm): Content[][] {
  return (["all", "snr_gained"] as const).map((selection, line) => {
    const { count, confusion, roc_area, has_ssm_above_10_percent: subSolar } = arm.summary.source[selection];
    return [
      line === 0 && armCell(arm),
      `${fixed(count, 0)} ${selection === "all" ? "in all" : "with SNR gain"}`,
      `${percent(confusion.before?.accuracy, 1)} → ${percent(confusion.after?.accuracy, 1)}`,
      ...PROPERTIES.map((name) => roc_area[name]).map(({ before, after }) =>
        after === null ? MISSING : `${fixed(before, 3)} → ${fixed(after, 3)}`,
      ),
      `${fixed(subSolar.before, 0)} → ${counted(subSolar.after, "case")}`,
    ];
  });
}

/** Says what the population cannot test. */
function gaps(arms: Arm[]): Content {
  const { confusion, roc_area } = baselineOf(arms).summary.source.all;
  const present = CLASSES.filter((truth) => Object.values(confusion.after?.matrix[truth] ?? {}).some(Boolean));
  const undrawn = PROPERTIES.filter((name) => roc_area[name].after === null).map((name) => PROPERTY_LABELS[name]);
  const sentences = [
    present.length === 1 && `There is only one class among these cases, ${present[0]}. `,
    undrawn.length > 0 &&
      `There is no ROC curve for ${listed(undrawn)}: one needs cases with the property and cases without.`,
  ];
  return sentences.some(Boolean) && markup`<p><b>${sentences}</b></p>`;
}

function describeBaseline({ search }: CampaignRun): string {
  const standIn = "a stand-in, and simpler than the LVK's classifiers";
  if (!search) return `the trigger's point estimate. That baseline is ${standIn}.`;
  const share = `${fixed(search.with_classes, 0)} of the ${counted(search.found, "trigger")}`;
  return `the search, which gave classes for ${share}. What it did not give is from the trigger's point estimate: ${standIn}.`;
}

export function sourceSection(all: Arm[], run: CampaignRun): ReportSection | undefined {
  const arms = all.filter(({ summary }) => summary.source.all.confusion.after);
  if (arms.length === 0) return undefined;
  const figures = [confusionFigure(arms)];
  const panels = PROPERTIES.flatMap((property) => rocPanels(arms, property));
  if (panels.length > 0) {
    const legend = [{ text: "trigger", pen: TRIGGER_PEN }, ...arms.map(armKey)];
    const caption = "An area of 1 is perfect, and 0.5 is chance. Tied probabilities count half.";
    figures.push({ name: "roc", title: "ROC curves of the source properties", caption, legend, panels });
  }
  const headings = [
    "Analysis",
    "Cases",
    "Right class",
    ...PROPERTIES.map((name) => `${PROPERTY_LABELS[name]} area`),
    "HasSSM above 10%",
  ];
  const body = markup`<p>The classes and properties of the posterior, beside those of ${describeBaseline(run)}</p>
${gaps(arms)}${figures.map((figure) => shown(figure))}
<h3>Trigger → posterior <small>The paper counts only the cases with SNR gain</small></h3>
${table(headings, arms.flatMap(scoreRows), 2)}`;
  return { id: "classes", title: "Classes and properties", body, figures };
}
