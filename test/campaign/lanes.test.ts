// One lane of light cases on a real server, so that their order is known.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { serveCampaigns, startThreads } from "../../dist/scripts/app/campaign/serving.js";
import { planOf } from "../../dist/src/campaign/running/plan.js";
import { campaignTaskQueue } from "../../dist/src/durable/temporal/environment.js";
import { openTemporal } from "../../dist/src/durable/temporal/server.js";
import { scratchFolder } from "../support/command.ts";
import { lightCampaign } from "./light-campaign.mjs";
import { allRows, LIGHT_THREAD } from "./processes.mjs";

const server = await openTemporal(join(scratchFolder(), "temporal.db"));
afterAll(() => server.close());

const serve = (until) => serveCampaigns(server, startThreads(1, LIGHT_THREAD), until);

/** The third of four cases has the fault, once. */
async function startWithFault(kind) {
  const fault = { stage: "iteration_1", kind, times: 1 };
  const campaign = await lightCampaign(scratchFolder(), [{ id: "a" }, { id: "b" }, { id: "c", fault }, { id: "d" }]);
  const plan = { ...planOf(campaign, [{ stage: "iteration_1", arms: [0] }], 4), laneCount: 1, batchSize: 3 };
  const options = { workflowId: kind, taskQueue: campaignTaskQueue(), args: [plan, []] };
  return { folder: campaign.folder, workflow: await server.client.workflow.start("campaignWorkflow", options) };
}

const outcomes = (folder) => allRows(folder).map((row) => `${row.id} ${row.status}`);

test("a shard that is cut while the campaign runs is made again before the end", async () => {
  const { folder, workflow } = await startWithFault("damage");
  await serve(() => workflow.result());
  expect(outcomes(folder)).toEqual(["a ok", "b ok", "c ok", "d ok"]);
});

test("a worker that stops in the middle of a stage hands its lane back, and fails no case", async () => {
  const { folder, workflow } = await startWithFault("hang");
  await serve(async () => {
    while (!existsSync(join(folder, "attempts-c"))) await sleep(10);
  });
  const { events } = await workflow.fetchHistory();
  const lane = events.find((event) => event.childWorkflowExecutionStartedEventAttributes);
  const { workflowId, runId } = lane.childWorkflowExecutionStartedEventAttributes.workflowExecution;
  expect((await server.client.workflow.getHandle(workflowId, runId).describe()).status.name).toBe("CONTINUED_AS_NEW");

  await serve(() => workflow.result());
  expect(outcomes(folder)).toEqual(["a ok", "b ok", "c ok", "d ok"]);
});
