// One stage blocks its thread for minutes, with two workers at hand. It must run once, and no history grow long.
//   node test/long/campaign-long-stage.mjs [MINUTES=20]
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openTemporal } from "../../dist/src/durable/temporal/server.js";
import { lightCampaign } from "../campaign/light-campaign.mjs";
import { allRows, killLaunched, launch, launchLightWorker } from "../campaign/processes.mjs";

/** At this rate the longest stage that is allowed, four hours, stays under Temporal's warning at 10,240. */
const MOST_EVENTS_PER_MINUTE = 20;
const EVENTS_OF_A_QUICK_CAMPAIGN = 100;

const [minutes = 20] = process.argv.slice(2).map(Number);
const scratch = mkdtempSync(join(tmpdir(), "chirpscan-long-"));
const server = await openTemporal(join(scratch, "temporal.db"), { isDisposable: true });
try {
  const long = { id: "long", fault: { stage: "iteration_2", kind: "slow", seconds: 60 * minutes } };
  const { folder } = await lightCampaign(join(scratch, "campaign"), [long, { id: "b" }, { id: "c" }]);
  const env = { TEMPORAL_ADDRESS: server.address };
  launchLightWorker(env);
  launchLightWorker(env);
  const { status, stderr } = await launch(["campaign", "resume", folder, "--workers", 0], env).ended;
  assert.equal(status, 0, stderr);

  const lengths = [];
  for await (const { historyLength } of server.client.workflow.list()) lengths.push(historyLength ?? 0);
  const runs = readFileSync(join(folder, "attempts-long")).length;
  console.log(
    `The stage ran ${runs} time(s). Of ${lengths.length} histories the longest has ${Math.max(...lengths)} events.`,
  );
  assert.equal(runs, 1);
  assert.ok(allRows(folder).every((row) => row.status === "ok"));
  assert.ok(Math.max(...lengths) < EVENTS_OF_A_QUICK_CAMPAIGN + MOST_EVENTS_PER_MINUTE * minutes);
} finally {
  killLaunched();
  await server.close();
  rmSync(scratch, { recursive: true, force: true });
}
