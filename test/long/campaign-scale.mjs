// Runs very many light cases on a real server, and checks the rows, the length of every history and the memory.
// Each case is prepared and scored, with STAGES activities in between.
//   node test/long/campaign-scale.mjs [CASES=100000] [STAGES=0]
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { caseCounter } from "../../dist/src/campaign/store/progress.js";
import { readResults } from "../../dist/src/campaign/store/tables.js";
import { openTemporal } from "../../dist/src/durable/temporal/server.js";
import { driveLightly, lightCampaign } from "../campaign/light-campaign.mjs";

const HISTORY_WARNING_EVENTS = 10_240;
/** Garbage collection moves the peak by tens of MB. Over 100,000 cases, a leak of 1.1 kB in each would exceed this. */
const MOST_GROWTH_MB = 75;

const [caseCount = 100_000, stageCount = 0] = process.argv.slice(2).map(Number);
const scratch = mkdtempSync(join(tmpdir(), "chirpscan-scale-"));
const server = await openTemporal(join(scratch, "temporal.db"), { isDisposable: true });
process.env.TEMPORAL_ADDRESS = server.address;
try {
  const cases = Array.from({ length: caseCount }, (_, index) => ({ id: `case-${index}` }));
  const campaign = await lightCampaign(join(scratch, "campaign"), cases);
  const count = caseCounter(campaign);
  // One peak for each tenth of the cases, and a last one for gathering.
  const peaksMb = Array(11).fill(0);
  const sampling = setInterval(async () => {
    const tenth = Math.floor((10 * (await count()).ok) / caseCount);
    peaksMb[tenth] = Math.max(peaksMb[tenth], Math.round(process.memoryUsage.rss() / 1e6));
  }, 1000);
  const outcome = await driveLightly(campaign, Array(stageCount).fill({ stage: "iteration_1", arms: [0] }));
  clearInterval(sampling);
  assert.ok(outcome.finished, outcome.reason);
  const { user, system } = process.cpuUsage();

  const lengths = [];
  for await (const { historyLength } of server.client.workflow.list()) lengths.push(historyLength ?? 0);
  console.log(`${lengths.length} histories, the longest of ${Math.max(...lengths)} events`);
  console.log(`peak MB by tenth of the cases, then while gathering: ${peaksMb.join(" ")}`);
  console.log(`${((user + system) / 1000 / caseCount).toFixed(1)} ms of CPU per case in the worker`);

  const { id, status } = await readResults(campaign.folder);
  assert.equal(id.length, caseCount);
  assert.ok(cases.every((listed, index) => id[index] === listed.id && status[index] === "ok"));
  assert.ok(Math.max(...lengths) < HISTORY_WARNING_EVENTS);
  assert.ok(Math.max(...peaksMb.slice(0, 10)) - Math.max(...peaksMb.slice(0, 3)) < MOST_GROWTH_MB);
} finally {
  await server.close();
  rmSync(scratch, { recursive: true, force: true });
}
