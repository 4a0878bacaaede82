// Kills a campaign of real cases again and again at random moments, and compares its rows with an undisturbed run's.
//   node test/long/campaign-soak.mjs [KILLS=30] [SEED=1]
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../dist/src/numerics/random.js";
import {
  killLaunched,
  launch,
  rowShards,
  rowsWithoutTimes,
  serverOf,
  stageShards,
  until,
} from "../campaign/processes.mjs";

const [kills = 30, seed = 1] = process.argv.slice(2).map(Number);
const random = new Random("soak", seed);
const scratch = mkdtempSync(join(tmpdir(), "chirpscan-soak-"));
const [calm, disturbed] = [join(scratch, "calm"), join(scratch, "disturbed")];
const run = (folder) => launch(["campaign", "run", "test/campaign/small-spec.json", "--out", folder, "--workers", 1]);
const resume = () => launch(["campaign", "resume", disturbed, "--workers", 1]);

/** Counted in new shards, so that the kills fall all over the campaign on a machine of any speed. */
async function randomMoment(job) {
  const shards = () => [...rowShards(disturbed), ...stageShards(disturbed)];
  const [before, seen, wanted] = [new Set(shards()), new Set(), random.index(12)];
  await until(job, () => job.stderr.includes("cases done"));
  await until(job, () => {
    for (const path of shards()) if (!before.has(path)) seen.add(path);
    return seen.size >= wanted;
  });
  await sleep(random.between(0, 100));
}

try {
  assert.equal((await run(calm).ended).status, 0);
  let job = run(disturbed);
  for (let kill = 1; kill <= kills; kill++) {
    await randomMoment(job);
    const victim = ["everything", "the command", "the server"][random.index(3)];
    const server = serverOf(job);
    if (victim !== "the command") process.kill(server, "SIGKILL");
    if (victim === "the server") await until(job, () => serverOf(job) > 0 && serverOf(job) !== server);
    else {
      job.child.kill("SIGKILL");
      await job.ended;
      job = resume();
    }
    console.log(`kill ${kill}: ${victim}, with ${rowShards(disturbed).length} cases done`);
  }
  let { status, stdout, stderr } = await job.ended;
  if (stdout.includes("3 workers died")) {
    console.log("Three kills in a row met one step of one case, which looks like that case's doing. Resuming.");
    ({ status, stderr } = await resume().ended);
  }
  assert.equal(status, 0, stderr);
  const rows = rowsWithoutTimes(calm);
  assert.ok(rows.every((row) => row.status === "ok"));
  assert.deepEqual(rowsWithoutTimes(disturbed), rows);
  console.log(`After ${kills} kills, all ${rows.length} rows are those of the undisturbed run.`);
} finally {
  killLaunched();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
