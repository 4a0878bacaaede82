// The table that opens the page: each figure with a plain verdict.
import { counted, fixed, gainPercent, listed, percent, signedPercent, significant } from "../notation.ts";
import type { ArmSummary } from "./arms.ts";
import { coverageFinding, ppFinding } from "./calibration-findings.ts";
import { estimateText, FEWEST_CASES_TO_JUDGE, type Finding, tooFew } from "./finding.ts";
import { OUTLYING_SHIFT } from "./measures/published.ts";
import { PROPERTIES, PROPERTY_LABELS } from "./measures/source.ts";
import type { MedianEstimate } from "./measures/spread.ts";

export interface Headline {
  name: string;
  explanation: string;
  /** One per arm, null where it has nothing to measure. */
  findings: (Finding | null)[];
}

type Judge = (arm: ArmSummary) => Finding | null;

const HEADLINES: [name: string, explanation: string, judge: Judge][] = [
  ["Cases analysed", "A failed case is in no figure", completion],
  ["SNR gain", "Median, second iteration over the trigger", snrGain],
  ["90% sky area", "Median ratio to the trigger's", (arm) => areaChange(arm.sky.selected.area90.ratio)],
  ["Searched area", "Median ratio to the trigger's", (arm) => areaChange(arm.sky.selected.searched_area.ratio)],
  ["P–P tests", "At 1%, corrected for their number", ppFinding],
  ["90% intervals", "How often they hold the truth", coverageFinding],
  ["Bias of total mass", "Median above 200 M☉, detector frame", heavyBias],
  ["Effective samples", "Median", sampling],
  ["Right class", "Trigger → posterior", classification],
  ["ROC areas", "Trigger → posterior", rocAreas],
  ["Overlap with references", "Median, source-frame masses", overlaps],
  ["Published medians", `Ours within ${OUTLYING_SHIFT} of their interval's width`, published],
  ["CPU time of a case", "Median", latency],
];

/** Those that some arm can fill. */
export function headlinesOf(arms: ArmSummary[]): Headline[] {
  return HEADLINES.map(([name, explanation, judge]) => ({
    name,
    explanation,
    findings: arms.map((arm) => judge(arm)),
  })).filter(({ findings }) => findings.some(Boolean));
}

function completion({ counts }: ArmSummary): Finding {
  const value = `${fixed(counts.ok, 0)} of ${fixed(counts.rows, 0)}`;
  if (counts.failed === 0) return { value, verdict: "None failed.", tone: "good" };
  return { value, verdict: counts.ok === 0 ? "Every case failed." : `${fixed(counts.failed, 0)} failed.`, tone: "bad" };
}

function snrGain({ snr_gain: { iteration_2: gain, share_gained } }: ArmSummary): Finding | null {
  if (!gain) return null;
  const value = estimateText(gain, gainPercent);
  if (gain.count < FEWEST_CASES_TO_JUDGE) return tooFew(value);
  if (gain.low > 0) return { value, verdict: `Louder, in ${percent(share_gained)} of cases.`, tone: "good" };
  if (gain.high < 0) return { value, verdict: "Quieter than the trigger.", tone: "bad" };
  return { value, verdict: "No clear change.", tone: "neutral" };
}

function areaChange(ratio: MedianEstimate | null): Finding | null {
  if (!ratio) return null;
  const value = estimateText(ratio, (end) => fixed(end, 3));
  const change = percent(Math.abs(ratio.median - 1), 1);
  if (ratio.count < FEWEST_CASES_TO_JUDGE) return tooFew(value);
  if (ratio.high < 1) return { value, verdict: `Smaller by ${change}.`, tone: "good" };
  if (ratio.low > 1) return { value, verdict: `Larger by ${change}.`, tone: "caution" };
  return { value, verdict: "No clear change.", tone: "neutral" };
}

function heavyBias({ total_mass_bias }: ArmSummary): Finding | null {
  const bias = total_mass_bias.detector_frame.above_200;
  if (!bias) return null;
  const value = estimateText(bias, signedPercent);
  if (bias.count < FEWEST_CASES_TO_JUDGE) return tooFew(value);
  const cases = `in ${counted(bias.count, "case")}`;
  if (bias.high < -0.01) return { value, verdict: `Low by more than 1%, ${cases}.`, tone: "bad" };
  if (bias.low > 0.01) return { value, verdict: `High by more than 1%, ${cases}.`, tone: "bad" };
  if (bias.low > -0.01 && bias.high < 0.01) return { value, verdict: `Within 1%, ${cases}.`, tone: "good" };
  return { value, verdict: `Cannot tell whether it is within 1%, ${cases}.`, tone: "neutral" };
}

function sampling({ sampling }: ArmSummary): Finding | null {
  const share = sampling.share_with_1000_effective_samples;
  if (share === null) return null;
  const value = fixed(sampling.effective_samples?.median, 0);
  const reached = `${percent(share, 1)} of cases have 1,000 or more.`;
  if (share >= 0.98) return { value, verdict: `Enough: ${reached}`, tone: "good" };
  return {
    value,
    verdict: `${share < 0.5 ? "Few, so intervals are rough" : "Not always enough"}: ${reached}`,
    tone: "caution",
  };
}

function classification({ source }: ArmSummary): Finding | null {
  const { confusion, changes } = source.all;
  if (!confusion.after) return null;
  const value = `${percent(confusion.before?.accuracy, 1)} → ${percent(confusion.after.accuracy, 1)}`;
  if (confusion.after.count < FEWEST_CASES_TO_JUDGE) return tooFew(value);
  const tally = `${fixed(changes.corrected, 0)} put right, ${fixed(changes.spoiled, 0)} put wrong.`;
  if (changes.p_value >= 0.1) return { value, verdict: `No clear change: ${tally}`, tone: "neutral" };
  if (changes.corrected > changes.spoiled) return { value, verdict: `Better: ${tally}`, tone: "good" };
  return { value, verdict: `Worse: ${tally}`, tone: "caution" };
}

function rocAreas({ source }: ArmSummary): Finding | null {
  const areas = PROPERTIES.flatMap((name) => {
    const { before, after, positives, negatives } = source.all.roc_area[name];
    if (after === null) return [];
    const label = PROPERTY_LABELS[name];
    const enough = Math.min(positives, negatives) >= FEWEST_CASES_TO_JUDGE;
    return [
      { label, enough, change: after - (before ?? after), text: `${label} ${fixed(before, 3)} → ${fixed(after, 3)}` },
    ];
  });
  if (areas.length === 0) return null;
  const value = areas.map(({ text }) => text).join("\n");
  if (!areas.some(({ enough }) => enough)) return tooFew(value);
  const sentence = (opening: string, applies: (area: (typeof areas)[number]) => boolean): string => {
    const labels = areas.filter(applies).map(({ label }) => label);
    return labels.length === 0 ? "" : `${opening} for ${listed(labels)}. `;
  };
  const higher = sentence("Higher", ({ enough, change }) => enough && change > 0.01);
  const lower = sentence("Lower", ({ enough, change }) => enough && change < -0.01);
  const unknown = sentence("Too few cases", ({ enough }) => !enough);
  const verdict = `${higher + lower || "No change above 0.01. "}${unknown}`.trim();
  if (lower) return { value, verdict, tone: "caution" };
  return { value, verdict, tone: higher ? "good" : "neutral" };
}

function overlaps({ overlaps }: ArmSummary): Finding | null {
  if (!overlaps?.spread.masses) return null;
  const { count, median, min } = overlaps.spread.masses;
  const value = `${percent(median, 1)}, lowest ${percent(min, 1)}`;
  const low = overlaps.under_80_percent.masses.length;
  const verdict = `${low === 0 ? "None" : low} of ${counted(count, "event")} under 80%.`;
  return { value, verdict, tone: low === 0 ? "good" : "caution" };
}

const MOST_OUTLIERS_NAMED = 5;

function published({ published }: ArmSummary): Finding | null {
  if (!published) return null;
  const { within, medians, outliers, events } = published;
  const value = `${fixed(within, 0)} of ${fixed(medians, 0)}`;
  if (outliers.length === 0)
    return { value, verdict: `No outlier in ${counted(events.length, "event")}.`, tone: "good" };
  const unnamed = outliers.length - MOST_OUTLIERS_NAMED;
  const names = [...outliers.slice(0, MOST_OUTLIERS_NAMED), ...(unnamed > 0 ? [`${unnamed} more`] : [])];
  return { value, verdict: `Outliers in ${listed(names)}.`, tone: "caution" };
}

function latency({ latency: { cpu_seconds: cpu } }: ArmSummary): Finding | null {
  if (!cpu) return null;
  const verdict = `90% within ${significant(cpu.percentile_90, 2)} s, all within ${significant(cpu.max, 2)} s.`;
  return { value: `${significant(cpu.median, 2)} s`, verdict, tone: "neutral" };
}
