import { type Content, type Markup, markup } from "../../markup.ts";
import { counted, fixed, listed, MISSING } from "../../notation.ts";
import { facts, notice, table } from "../../page.ts";
import type { Arm } from "../arms.ts";
import type { Finding } from "../finding.ts";
import type { Cause } from "../measures/causes.ts";
import type { CampaignSummary } from "../summary.ts";
import { armCell, type ReportSection } from "./common.ts";

const SOURCES = {
  population: "simulated from a population",
  injections: "simulated from a table of injections",
  events: "of recorded data",
  search_output: "that a search found among its injections",
};

const SIGNS = { good: "✓", bad: "✕", caution: "!", neutral: "–" };

/** What was run, and how much of it ended well. */
export function opening(summary: CampaignSummary, labels: string[]): Markup {
  const { counts, arms } = summary;
  const distinct = (name: "preset" | "waveform"): string | undefined =>
    listed([...new Set(arms.map((arm) => arm[name]))]) || undefined;
  const otherwise = summary.kind === "population" ? "no" : "not known";
  const ways = arms.length > 1 && `, analysed in ${arms.length} ways`;
  const ended = `${fixed(counts.rows, 0)} of ${counted(counts.planned_rows, "planned run")} have ended`;
  const unfinished = markup`<b>This campaign is unfinished:</b> ${ended}, and every figure may still change.
If it has stopped, go on with <code>chirpscan campaign resume</code>.`;
  const alone = "There is only one case: the figures show it, and support no conclusion.";
  return markup`<p class="lede">${counted(counts.cases, "case")} ${SOURCES[summary.kind]}${ways}.
${completion(summary)} ${calibrationOutcome(summary, labels)}</p>
${summary.description !== null && markup`<p>${summary.description}</p>`}
${facts({
  Presets: distinct("preset"),
  "Recovered with": distinct("waveform"),
  "Injected with": summary.injection_waveform ?? undefined,
  "Drawn from the prior": summary.kind !== "events" && (summary.follows_prior ? "yes" : otherwise),
  Seed: summary.seed,
  "Run with": `chirpscan ${summary.version}`,
})}
${!summary.finished && notice("warning", unfinished)}
${counts.cases === 1 && counts.ok > 0 && notice("warning", alone)}
${counts.failed > 0 && failures(summary)}`;
}

function completion({ counts }: CampaignSummary): string {
  if (counts.rows === 0) return "No case has ended yet.";
  if (counts.ok === 0) return "Every case failed, so there is nothing to measure.";
  return counts.failed === 0 ? "None failed." : `${fixed(counts.failed, 0)} of ${counted(counts.rows, "run")} failed.`;
}

function calibrationOutcome({ arms }: CampaignSummary, labels: string[]): string {
  const outcomes = arms.map(({ calibration }) => {
    if (calibration?.coverage_verdict === "fail") return "fail";
    return calibration?.pp_verdict;
  });
  if (outcomes.includes("not_applicable")) {
    return "These signals are not drawn from the prior, so the test of calibration does not apply.";
  }
  const clauses = (["pass", "fail"] as const).flatMap((outcome) => {
    const named = labels.filter((_, arm) => outcomes[arm] === outcome);
    if (named.length === 0) return [];
    return named.length === arms.length ? [outcome] : [`${outcome} for ${listed(named)}`];
  });
  if (clauses.length === 0) return outcomes.includes("too_few") ? "There are too few to judge calibration." : "";
  return `The calibration tests ${clauses.join(" and ")}.`;
}

function causeTable(heading: string, causes: Cause[]): Markup {
  const rows = causes.map(({ message, count, cases }) => [
    fixed(count, 0),
    markup`<span class="message">${message}</span>`,
    markup`<span class="message short">${cases.join(", ")}</span>`,
  ]);
  return table(["Runs", heading, "First cases"], rows, 3);
}

function failures({ failures }: CampaignSummary): Markup {
  return notice(
    "failure",
    markup`<b>Why cases failed.</b> <code>chirpscan campaign resume</code> tries them again.${causeTable("Error", failures)}`,
  );
}

function findingCell(finding: Finding | null, arm: Content): Markup {
  if (!finding) return markup`<td><span class="value"${arm}>${MISSING}</span></td>`;
  const { value, verdict, tone } = finding;
  const lines = value.split("\n").map((line, index) => markup`${index > 0 && markup`<br>`}${line}`);
  const meaning = markup`<span class="verdict ${tone}"><i aria-hidden="true">${SIGNS[tone]}</i>${verdict}</span>`;
  return markup`<td><span class="value"${arm}>${lines}</span>${meaning}</td>`;
}

export function verdictsSection({ headlines }: CampaignSummary, arms: Arm[]): ReportSection | undefined {
  if (arms.length === 0) return undefined;
  const rows = headlines.map(({ name, explanation, findings }) => {
    const cells = findings.map((finding, arm) =>
      findingCell(finding, arms.length > 1 && markup` data-arm="${arms[arm].label}"`),
    );
    return markup`<tr><th scope="row">${name}<small>${explanation}</small></th>${cells}</tr>`;
  });
  const warnings = arms
    .filter(({ summary }) => summary.warnings.length > 0)
    .map(
      ({ label, summary }) =>
        markup`<details><summary>Warnings with ${label}</summary>${causeTable("Warning", summary.warnings)}</details>`,
    );
  const body = markup`<div class="scroll" tabindex="0"><table class="headlines" data-arms="${arms.length}" style="--arms:${arms.length}">
<thead><tr><th scope="col">Figure</th>${arms.map((arm) => markup`<th scope="col">${armCell(arm)}</th>`)}</tr></thead>
<tbody>${rows}</tbody></table></div>
<p class="aside">Ranges in brackets are 90% bootstrap intervals of the median.
Every number is in <a href="summary.json">summary.json</a>.</p>
${warnings}`;
  return { id: "verdicts", title: "Verdicts", body, figures: [] };
}
