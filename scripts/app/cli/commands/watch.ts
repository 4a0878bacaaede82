import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import type { Command } from "commander";
import type { FileOf } from "../../../../src/candidate-files/files.ts";
import { DETECTOR_NAMES } from "../../../../src/detectors/names.ts";
import { InputError } from "../../../../src/errors.ts";
import type { GraceDbTarget } from "../../../../src/services/gracedb.ts";
import { type AnalysisFlags, addAnalysisFlags, eachValue, settingsFrom } from "../analysis-flags.ts";
import { type CandidateFlags, channelValue, fileValue } from "../candidate-flags.ts";
import { countValue, positiveValue } from "../options.ts";

const ONE_IN_TWO_HOURS_HZ = 1 / 7200;

interface Flags extends AnalysisFlags, Pick<CandidateFlags, "channel" | "psd" | "asd"> {
  strainDir: string;
  out: string;
  farThreshold?: number;
  settle: number;
  strainWait: number;
  pAstroWait: number;
  workers?: number;
  gracedb?: string;
  gracedbGroup?: string;
  gracedbPipeline?: string;
  gracedbSearch?: string;
}

const EXAMPLE = `
It runs until Ctrl-C, and prints one JSON line for each file. Started again with the same
--out, it goes on where it was. Nothing is uploaded without --gracedb.

Example:
  chirpscan watch triggers --strain-dir frames --out results`;

function graceDbTarget({ gracedb, gracedbGroup, gracedbPipeline, gracedbSearch }: Flags): GraceDbTarget | undefined {
  if (gracedb === undefined) {
    if (!gracedbGroup && !gracedbPipeline && !gracedbSearch) return undefined;
    throw new InputError("--gracedb-group, --gracedb-pipeline and --gracedb-search need a server. Add --gracedb URL.");
  }
  if (gracedbGroup !== undefined && gracedbGroup !== "Test" && gracedbPipeline === undefined) {
    throw new InputError(
      `--gracedb-group ${gracedbGroup}: outside the group Test, events count as their pipeline's own. ` +
        "Name one that you may fill with --gracedb-pipeline.",
    );
  }
  return {
    url: gracedb.replace(/\/?$/, "/"),
    group: gracedbGroup ?? "Test",
    pipeline: gracedbPipeline ?? "pycbc",
    search: gracedbSearch ?? "AllSky",
  };
}

/** A trigger under way may be finished by a later run, from another folder. */
function absolute(files: FileOf[] = []): FileOf[] {
  return files.map((file) => ({ ...file, path: resolve(file.path) }));
}

async function run(inbox: string, flags: Flags, command: Command): Promise<void> {
  const gracedb = graceDbTarget(flags);
  const settings = await settingsFrom(flags, DETECTOR_NAMES);
  // The folder knows which preset it began with.
  if (command.getOptionValueSource("preset") === "default") settings.preset = undefined;
  const { watch } = await import("../../watch/service.ts");
  await watch({
    inbox: resolve(inbox),
    strainFolder: resolve(flags.strainDir),
    out: resolve(flags.out),
    settings,
    channels: Object.fromEntries(flags.channel ?? []),
    noiseFiles: { psd: absolute(flags.psd), asd: absolute(flags.asd) },
    farThresholdHz: flags.farThreshold ?? ONE_IN_TWO_HOURS_HZ,
    settleSeconds: flags.settle,
    strainWaitSeconds: flags.strainWait,
    pAstroWaitSeconds: flags.pAstroWait,
    workers: flags.workers ?? availableParallelism(),
    gracedb,
    onOutcome: (outcome) => console.log(JSON.stringify(outcome)),
    onProgress: console.error,
  });
}

export function register(program: Command): void {
  const command = program
    .command("watch")
    .description("follow up each trigger that a live search drops into a folder")
    .argument("<inbox>", "the folder in which coinc.xml, GraceDB JSON and igwn-alert files appear")
    .requiredOption("--strain-dir <dir>", "the folder in which strain files appear")
    .requiredOption("--out <dir>", "the folder for the results and the service's state")
    .option("--far-threshold <hz>", "skip higher false alarm rates (default: one per two hours)", positiveValue)
    .option("--settle <seconds>", "set an unreadable file aside once it is unchanged this long", positiveValue, 10)
    .option("--strain-wait <seconds>", "how long to wait for strain that is missing", positiveValue, 60)
    .option("--p-astro-wait <seconds>", "how long after a trigger its p_astro file may come", positiveValue, 10)
    .option("--workers <n>", "compute threads (default: one per core)", countValue)
    .option("--gracedb <url>", "upload louder triggers and their products to this API")
    .option("--gracedb-group <name>", "their group (default: Test)")
    .option("--gracedb-pipeline <name>", "their pipeline (default in the group Test: pycbc)")
    .option("--gracedb-search <name>", "their search (default: AllSky)")
    .option("--channel <IFO:name...>", "the channel, in files that have several", eachValue(channelValue))
    .option(
      "--psd <IFO=file...>",
      "power spectral density (default: the trigger's, or estimated)",
      eachValue(fileValue),
    )
    .option("--asd <IFO=file...>", "amplitude spectral density", eachValue(fileValue));
  addAnalysisFlags(command).addHelpText("after", EXAMPLE).action(run);
}
