import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import { tuneForOneCandidate } from "../../../../src/engine-settings.ts";
import { type AnalysisFlags, addAnalysisFlags, settingsFrom } from "../analysis-flags.ts";
import { addCandidateFlags, type CandidateFlags, candidateFilesFrom } from "../candidate-flags.ts";
import { countValue } from "../options.ts";
import { summaryText } from "../summary-text.ts";

interface Flags extends CandidateFlags, AnalysisFlags {
  out: string;
  checkStability?: boolean;
  threads: number;
}

const EXAMPLE = `
Example:
  chirpscan follow-up --strain H1=h1.hdf5 L1=l1.hdf5 --time 2015-09-14T09:50:45 --out GW150914`;

function threadsValue(text: string): number {
  return text === "all" ? availableParallelism() : Math.min(countValue(text), availableParallelism());
}

async function run(flags: Flags): Promise<void> {
  tuneForOneCandidate();
  const files = await candidateFilesFrom(flags);
  const { Helpers } = await import("../../../../src/threads/helpers.ts");
  const helpers = new Helpers(flags.threads - 1);
  const { loadCandidate } = await import("../../../../src/candidate-files/load.ts");
  const { prepareProductFolder } = await import("../../../../src/candidate-files/folder.ts");
  const { writeProducts } = await import("../../../../src/candidate-files/products.ts");
  const { findSignal } = await import("../../../../src/follow-up/search/find-signal.ts");
  const { runAllStages } = await import("../../../../src/follow-up/follow-up.ts");

  const candidate = await loadCandidate(files);
  const detectors = candidate.strain.map(({ detector }) => detector);
  const settings = await settingsFrom(flags, detectors);
  helpers.begin({ candidate, settings, checkStability: flags.checkStability });
  const { analysis, results } = findSignal(candidate, settings, { team: helpers.team, onProgress: console.error });
  await prepareProductFolder(flags.out);
  const result = runAllStages(analysis, results);
  if (flags.checkStability) {
    const { withStability } = await import("../../../../src/follow-up/stability.ts");
    result.summary = withStability(candidate, analysis, result);
  }
  await helpers.dismiss();
  for (const warning of result.summary.warnings) console.error(`warning: ${warning}`);
  console.log(summaryText(result.summary));
  await writeProducts(flags.out, analysis, result, flags.event);
  console.error(`Wrote ${join(flags.out, "report.html")} and the files beside it.`);
}

export function register(program: Command): void {
  const command = program.command("follow-up").description("find what one candidate was, and where");
  addAnalysisFlags(addCandidateFlags(command))
    .option("--check-stability", "repeat from higher starting frequencies, and report the overlaps")
    .option("--threads <n|all>", "cores to use; the result is the same on any number", threadsValue, 1)
    .requiredOption("--out <dir>", "the folder for the results")
    .addHelpText("after", EXAMPLE)
    .action(run);
}
