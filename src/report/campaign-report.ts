import { join } from "node:path";
import { writeAtomically, writeJson } from "../formats/atomic-file.ts";
import { type Arm, armsOf, withArmWaveforms } from "./campaign/arms.ts";
import { writeFigures } from "./campaign/figure-files.ts";
import type { CampaignReportInput } from "./campaign/input.ts";
import { Rows } from "./campaign/rows.ts";
import { biasSection } from "./campaign/sections/bias.ts";
import { calibrationSection } from "./campaign/sections/calibration.ts";
import { CASE_TABLE_SCRIPT } from "./campaign/sections/case-script.ts";
import { casesSection } from "./campaign/sections/cases.ts";
import { skySection, snrSection } from "./campaign/sections/gains.ts";
import { latencySection } from "./campaign/sections/latency.ts";
import { opening, verdictsSection } from "./campaign/sections/opening.ts";
import { publishedSection } from "./campaign/sections/published.ts";
import { referencesSection } from "./campaign/sections/references.ts";
import { searchSection } from "./campaign/sections/search.ts";
import { sourceSection } from "./campaign/sections/source.ts";
import { type CampaignSummary, summarise } from "./campaign/summary.ts";
import { page } from "./page.ts";

export type { CampaignReportInput } from "./campaign/input.ts";

/** Writes report.html, summary.json and figures/*.svg. Returns the verdicts as lines for a terminal. */
export async function writeCampaignReport(
  folder: string,
  { run, results, references }: CampaignReportInput,
): Promise<{ calibrated: boolean; verdicts: string[] }> {
  const rows = new Rows(withArmWaveforms(results));
  const arms = armsOf(rows, run.followsPrior ?? false);
  const summary = summarise(run, rows, arms);
  await writeJson(join(folder, "summary.json"), summary);

  const analysed = arms.filter((arm) => arm.rows.count > 0);
  const sections = [
    verdictsSection(summary, arms),
    searchSection(run.search),
    snrSection(analysed, run),
    skySection(analysed),
    calibrationSection(analysed, run),
    biasSection(analysed),
    sourceSection(analysed, run),
    referencesSection(analysed, references),
    publishedSection(analysed),
    latencySection(analysed),
    casesSection(rows, arms),
  ].filter((section) => section !== undefined);
  const pagePath = join(folder, "report.html");
  await writeFigures(
    folder,
    sections.flatMap((section) => section.figures),
    pagePath,
  );
  const contents = {
    kind: "campaign report",
    title: run.name,
    opening: opening(
      summary,
      arms.map(({ label }) => label),
    ),
    sections,
  };
  await writeAtomically(pagePath, page({ ...contents, script: CASE_TABLE_SCRIPT }));
  return { calibrated: summary.calibrated, verdicts: verdictLines(summary, arms) };
}

function verdictLines({ headlines }: CampaignSummary, arms: Arm[]): string[] {
  if (arms.length === 0) return ["No case has ended yet."];
  return arms.flatMap(({ label }, arm) => [
    `${label}:`,
    ...headlines.flatMap(({ name, findings }) => {
      const finding = findings[arm];
      return finding ? [`  ${name}: ${finding.value.replaceAll("\n", ", ")}. ${finding.verdict}`] : [];
    }),
  ]);
}
