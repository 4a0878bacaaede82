// Makes a release's fixtures: a finished folder, an interrupted one, and the histories of each kind of workflow.
// They stand for what users hold, so each release gets a new folder, and that of an earlier one is never made again.
//   npm run build && node test/campaign/make-fixtures.mjs NEW_FOLDER
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { historyToJSON } from "@temporalio/common/lib/proto-utils";
import { serveCampaigns, startThreads } from "../../dist/scripts/app/campaign/serving.js";
import { planOf } from "../../dist/src/campaign/running/plan.js";
import { stepsOf } from "../../dist/src/campaign/running/steps.js";
import { campaignTaskQueue } from "../../dist/src/durable/temporal/environment.js";
import { openTemporal } from "../../dist/src/durable/temporal/server.js";
import { lightCampaign } from "./light-campaign.mjs";
import { LIGHT_THREAD, launch, rowShards, stageShards, until } from "./processes.mjs";

const FIXTURES = process.argv[2];
assert(FIXTURES && !existsSync(FIXTURES), "Give a folder that does not exist yet.");
const scratch = mkdtempSync(join(tmpdir(), "chirpscan-"));

function run(name, cases) {
  const folder = join(scratch, name);
  const spec = "test/campaign/small-spec.json";
  return { folder, job: launch(["campaign", "run", spec, "--limit", cases, "--workers", 1, "--out", folder]) };
}

/** Copies the manifest, less this machine's paths, and the named files. */
function keep(folder, name, paths) {
  const target = join(FIXTURES, name);
  for (const path of ["case-lists", "started.json", ...paths]) {
    cpSync(join(folder, path), join(target, path), { recursive: true });
  }
  const manifest = JSON.parse(readFileSync(join(folder, "campaign.json"), "utf8"));
  manifest.spec_folder = { absolute: ".", relative: "." };
  writeFileSync(join(target, "campaign.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}

async function makeFinished() {
  const { folder, job } = run("finished", 2);
  assert.equal((await job.ended).status, 0, job.stderr);
  keep(folder, "finished", ["shards", "results.arrow", "results.parquet", "finished.json"]);
}

/** Of the stages under way it keeps one case's first, as each is some 100 kB. */
async function makeInterrupted() {
  const { folder, job } = run("interrupted", 4);
  const isDone = (path) =>
    rowShards(folder).some((rows) => rows.endsWith(`/${dirname(path).split("/").at(-1)}.ok.arrow`));
  const underWay = () => stageShards(folder).find((path) => path.endsWith("iteration_1.arrow") && !isDone(path));
  await until(job, () => rowShards(folder).length > 0 && underWay());
  job.child.kill("SIGKILL");
  await job.ended;
  const shards = [rowShards(folder)[0], underWay(), join(dirname(underWay()), "search.arrow")];
  keep(
    folder,
    "interrupted",
    shards.map((path) => relative(folder, path)),
  );
}

async function saveHistory(client, workflowId, runId, name) {
  const history = JSON.parse(historyToJSON(await client.workflow.getHandle(workflowId, runId).fetchHistory()));
  const text = JSON.stringify(history, (key, value) => (key === "stackTrace" ? "" : value));
  mkdirSync(join(FIXTURES, "histories"), { recursive: true });
  writeFileSync(join(FIXTURES, "histories", `${name}.json`), `${text.replaceAll(`@${hostname()}`, "@host")}\n`);
}

/** Light cases take the workflows down each of their paths: a failed download, a failed stage, a second batch. */
async function makeHistories() {
  const cases = [{ id: "a" }, { id: "b", fault: { stage: "coherent", kind: "refusal" } }, { id: "c" }, { id: "d" }];
  const campaign = await lightCampaign(join(scratch, "light"), cases, ["paper", "coherent"]);
  const plan = { ...planOf(campaign, stepsOf(campaign.manifest.arms), cases.length), laneCount: 1, batchSize: 2 };
  const server = await openTemporal(join(scratch, "temporal.db"));
  const { client } = server;
  const options = { workflowId: "campaign", taskQueue: campaignTaskQueue(), args: [plan, [3]] };
  await serveCampaigns(server, startThreads(1, LIGHT_THREAD), () =>
    client.workflow.execute("campaignWorkflow", options),
  );
  await saveHistory(client, "campaign", undefined, "campaign");
  for (const event of (await client.workflow.getHandle("campaign").fetchHistory()).events) {
    const child = event.childWorkflowExecutionStartedEventAttributes?.workflowExecution;
    if (child) await saveHistory(client, child.workflowId, child.runId, child.workflowId.split("/").at(-1));
  }
  await server.close();
}

try {
  await makeFinished();
  await makeInterrupted();
  await makeHistories();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
