import { existsSync } from "node:fs";
import { join } from "node:path";
import type { ReferencePair } from "../../report/campaign/input.ts";
import { writeCampaignReport } from "../../report/campaign-report.ts";
import { injectionModels } from "../../simulation/injector.ts";
import { followsPrior } from "../../simulation/spec.ts";
import { SOURCES, specOf } from "../spec/spec.ts";
import { FILES } from "../store/layout.ts";
import type { Campaign } from "../store/manifest.ts";
import { caseCounter } from "../store/progress.ts";
import { readRows } from "../store/rows.ts";
import { gatherTables, readResults } from "../store/tables.ts";

type Verdicts = Awaited<ReturnType<typeof writeCampaignReport>>;

function storedReferences({ folder, manifest }: Campaign): ReferencePair[] {
  return Array.from({ length: manifest.cases }, (_, index) => readRows(folder, index)?.references ?? []).flat();
}

/** Writes report.html, summary.json and the figures from results.arrow as it stands. */
export async function reportOnTables(campaign: Campaign): Promise<Verdicts> {
  const { folder, manifest } = campaign;
  const spec = specOf(campaign);
  const injectedWith = injectionModels(spec)
    .map(({ name }) => name)
    .join(", ");
  return writeCampaignReport(folder, {
    run: {
      name: manifest.name,
      description: [spec.description, ...manifest.notes].filter(Boolean).join(" ") || undefined,
      seed: manifest.seed,
      version: manifest.chirpscan_version,
      kind: SOURCES.find((source) => spec[source]) ?? "injections",
      plannedRows: manifest.cases * manifest.arms.length,
      followsPrior: followsPrior(spec),
      injectionWaveform: spec.events || spec.search_output ? undefined : injectedWith,
      search: manifest.search,
    },
    results: await readResults(folder),
    references: spec.events ? storedReferences(campaign) : [],
  });
}

/** A finished campaign's tables are left alone. Those of any other are made from the cases done so far. */
export async function reportOnCampaign(campaign: Campaign): Promise<Verdicts> {
  const isFinished = [FILES.finished, FILES.arrow, FILES.parquet].every((name) =>
    existsSync(join(campaign.folder, name)),
  );
  if (isFinished) return reportOnTables(campaign);
  const { missingCases } = await gatherTables(campaign);
  const verdicts = await reportOnTables(campaign);
  const { ok, failed } = await caseCounter(campaign)();
  if (missingCases === 0 || ok + failed.length < campaign.manifest.cases) return verdicts;
  // The campaign ended while we worked, and our partial files may have replaced its whole ones.
  await gatherTables(campaign);
  return reportOnTables(campaign);
}
