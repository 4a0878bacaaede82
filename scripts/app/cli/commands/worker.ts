import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { countValue } from "../options.ts";

const EXAMPLE = `
It serves the campaigns on the server of TEMPORAL_ADDRESS until Ctrl-C or SIGTERM, and
hands back the work of any that another release started, or whose folder it cannot see
under the same path.

Example:
  TEMPORAL_ADDRESS=head-node:7233 chirpscan worker --workers 16`;

async function work({ workers = availableParallelism() }: { workers?: number }): Promise<void> {
  const { serveRemoteCampaigns } = await import("../../campaign/serving.ts");
  await serveRemoteCampaigns(workers);
}

export function register(program: Command): void {
  program
    .command("worker")
    .description("Lend this machine's cores to campaigns that were started elsewhere.")
    .option("--workers <N>", "compute threads (default: one per core)", countValue)
    .addHelpText("after", EXAMPLE)
    .action(work);
}
