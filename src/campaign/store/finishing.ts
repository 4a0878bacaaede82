import { rm } from "node:fs/promises";
import { join } from "node:path";
import { writeJson } from "../../formats/atomic-file.ts";
import { FILES } from "./layout.ts";
import type { Campaign } from "./manifest.ts";
import { caseCounter } from "./tally.ts";

/** Also sweeps up the stages that a crash left behind, unless failed cases still have use for theirs. */
export async function markFinished(campaign: Campaign): Promise<void> {
  const { failed } = await caseCounter(campaign)();
  const stages = join(campaign.folder, FILES.stages);
  if (failed.length === 0) await rm(stages, { recursive: true, force: true, maxRetries: 3 });
  await writeJson(join(campaign.folder, FILES.finished), { unix_seconds: Date.now() / 1000 });
}
