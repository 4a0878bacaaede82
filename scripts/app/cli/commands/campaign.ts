import { join } from "node:path";
import { type Command, Option } from "commander";
import { FILES } from "../../../../src/campaign/store/layout.ts";
import type { Campaign } from "../../../../src/campaign/store/manifest.ts";
import { PRESET_NAMES, type PresetName } from "../../../../src/follow-up/input.ts";
import { shellWord } from "../../../../src/formats/shell-word.ts";
import type { Ending, StartOptions } from "../../campaign/start.ts";
import { countValue, wholeValue } from "../options.ts";

interface RunFlags extends StartOptions {
  out: string;
  limit?: number;
  seed?: number;
  preset?: PresetName[];
}

const FOLDER = "the campaign's folder";
const UI = "serve Temporal's web page on loopback, and print its address";

function example(command: string): string {
  return `\nExample:\n  chirpscan campaign ${command}`;
}

function workersOption(): Option {
  const help = "compute threads in this process; 0 leaves all to other workers (default: one per core)";
  return new Option("--workers <N>", help).argParser(wholeValue);
}

function resumeHint(folder: string): string {
  return `chirpscan campaign resume ${shellWord(folder)}`;
}

async function open(folder: string): Promise<Campaign> {
  const { openCampaign } = await import("../../../../src/campaign/store/manifest.ts");
  return openCampaign(folder);
}

/** A campaign with failed rows is done all the same, and exits 0. One that was stopped exits 1. */
async function tellEnding(folder: string, { campaign, outcome }: Ending): Promise<void> {
  if (!outcome.finished) {
    console.error(`Stopped: ${outcome.reason}\nNothing is lost. To go on: ${resumeHint(folder)}`);
    process.exitCode = 1;
    return;
  }
  const { describeStatus, statusOf } = await import("../../campaign/status.ts");
  const status = await statusOf(campaign);
  console.log([...describeStatus(status), ...outcome.verdicts].join("\n"));
  if (status.failed > 0) console.log(`To try the failed cases again: ${resumeHint(folder)}`);
  console.log(`Results: ${join(folder, FILES.parquet)}\nReport: ${join(folder, FILES.report)}`);
}

async function run(spec: string, { out, preset, ...flags }: RunFlags): Promise<void> {
  const { runCampaign } = await import("../../campaign/start.ts");
  await tellEnding(out, await runCampaign(spec, out, { ...flags, presets: preset }));
}

async function resume(folder: string, flags: StartOptions): Promise<void> {
  const { resumeCampaign } = await import("../../campaign/start.ts");
  await tellEnding(folder, await resumeCampaign(folder, flags));
}

async function status(folder: string, { json }: { json?: boolean }): Promise<void> {
  const { describeStatus, statusOf } = await import("../../campaign/status.ts");
  const found = await statusOf(await open(folder));
  console.log(json ? JSON.stringify(found, null, 2) : describeStatus(found).join("\n"));
  if (!json && found.state === "stopped") console.log(`To go on: ${resumeHint(folder)}`);
}

async function cancel(folder: string): Promise<void> {
  const { cancelCampaign } = await import("../../campaign/status.ts");
  const wasRunning = await cancelCampaign(await open(folder));
  console.log(wasRunning ? `Cancelled. To go on: ${resumeHint(folder)}` : `The campaign in ${folder} is not running.`);
}

async function report(folder: string, { check }: { check?: boolean }): Promise<void> {
  const campaign = await open(folder);
  const { reportOnCampaign } = await import("../../../../src/campaign/scoring/reporting.ts");
  const { calibrated, verdicts } = await reportOnCampaign(campaign);
  console.log([...verdicts, `Report: ${join(folder, FILES.report)}`].join("\n"));
  if (check && !calibrated) process.exitCode = 1;
}

async function rerun(
  folder: string,
  id: string,
  flags: { out: string; preset?: PresetName; waveform?: string },
): Promise<void> {
  const campaign = await open(folder);
  const { rerunCase } = await import("../../../../src/campaign/running/rerun.ts");
  const { warnings } = await rerunCase(campaign, id, flags);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  console.log(`Report: ${join(flags.out, FILES.report)}`);
}

export function register(program: Command): void {
  const campaign = program
    .command("campaign")
    .description("Follow up many recorded events or simulated signals, durably.")
    .addHelpText("after", example("run demo --out runs/demo"));
  campaign
    .command("run")
    .description("Start a campaign, and wait for its report.")
    .argument("<spec>", "a JSON file, or the name of a shipped campaign")
    .requiredOption("--out <dir>", "a folder that holds no campaign yet")
    .option("--limit <N>", "only the first N cases, in the population's mix", countValue)
    .option("--seed <N>", "in place of the spec's seed", wholeValue)
    .addOption(new Option("--preset <name...>", "in place of the spec's presets").choices(PRESET_NAMES))
    .addOption(workersOption())
    .option("--ui", UI)
    .addHelpText("after", example("run pop-1 --limit 100 --preset paper coherent --out runs/pop-1"))
    .action(run);
  campaign
    .command("resume")
    .description("Go on from where a campaign stopped, and try its failed cases again.")
    .argument("<dir>", FOLDER)
    .addOption(workersOption())
    .option("--ui", UI)
    .addHelpText("after", example("resume runs/pop-1"))
    .action(resume);
  campaign
    .command("status")
    .description("Say how far a campaign is, and which workers are alive.")
    .argument("<dir>", FOLDER)
    .option("--json", "print JSON, for scripts")
    .addHelpText("after", example("status runs/pop-1 --json"))
    .action(status);
  campaign
    .command("cancel")
    .description("Stop a running campaign. It can be resumed.")
    .argument("<dir>", FOLDER)
    .addHelpText("after", example("cancel runs/pop-1"))
    .action(cancel);
  campaign
    .command("report")
    .description("Write the report again, or that of an unfinished campaign so far.")
    .argument("<dir>", FOLDER)
    .option("--check", "exit 1 if a calibration test fails")
    .addHelpText("after", example("report runs/calibration --check"))
    .action(report);
  campaign
    .command("rerun")
    .description("Follow one case up again, and write all the products of a candidate.")
    .argument("<dir>", FOLDER)
    .argument("<case>", 'a value of the column "id"')
    .requiredOption("--out <dir>", "where the products go")
    .addOption(new Option("--preset <name>", "(default: the campaign's first)").choices(PRESET_NAMES))
    .option("--waveform <name>", "(default: the campaign's first)")
    .addHelpText("after", example("rerun runs/gwtc-early GW150914 --preset coherent --out GW150914"))
    .action(rerun);
}
