// Kills `watch` at random moments while triggers arrive and GraceDB answers slowly. Nothing may be lost or doubled.
//   npm run build && node test/long/watch-kills.mjs [KILLS] [SEED]
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { withScratchFolder } from "../../dist/bench/harness.js";
import { simulateTrigger, startWatch, watchFolders } from "../../dist/bench/support/live-search.js";
import { Random } from "../../dist/src/numerics/random.js";
import { startGraceDb } from "../support/gracedb-server.mjs";

const [kills = 12, seed = 1] = process.argv.slice(2).map(Number);
const random = new Random("kills", seed);
const gracedb = await startGraceDb("token");
let unanswered = 0;
let killsInDoubt = 0;

async function slowly(request, usual) {
  const answer = await usual(request);
  unanswered++;
  await sleep(300);
  unanswered--;
  return answer;
}
gracedb.intercept(/^(POST|PUT)/, slowly, Infinity);

await withScratchFolder(async (parent) => {
  const folders = watchFolders(parent);
  const start = () =>
    startWatch(
      folders,
      ["--preset", "paper", "--workers", "1", "--p-terrestrial", "0.01", "--gracedb", gracedb.apiUrl],
      { SCITOKEN: "token" },
    );
  for (let number = 0; number < kills; number++) {
    const service = start();
    const trigger = simulateTrigger(number, 40, 30, 1e-8);
    writeFileSync(join(folders.inbox, `G${number}.json`), trigger.json);
    await trigger.deliverStrain(folders.strain);
    // One kill in four comes while it starts, and one in four while an upload is unanswered.
    if (number % 4 > 0) await service.until(() => service.log().includes("Watching"));
    await sleep(3000 * random.uniform() ** 2);
    if (number % 4 === 3) await service.until(() => unanswered > 0);
    if (unanswered > 0) killsInDoubt++;
    await service.stop("SIGKILL");
  }

  const service = start();
  const records = () =>
    readdirSync(folders.out)
      .map((name) => join(folders.out, name, "watch.json"))
      .filter(existsSync);
  await service.until(() => records().length === kills || existsSync(join(folders.out, "set-aside")));
  await service.stop("SIGTERM");
  const outcomes = records().map((path) => JSON.parse(readFileSync(path)));
  assert.deepEqual(
    outcomes.map(({ status }) => status),
    Array(kills).fill("done"),
  );
  const graceids = outcomes.flatMap((outcome) => outcome.graceids);
  assert.deepEqual(
    graceids.sort(),
    gracedb.events.map(({ graceid }) => graceid),
  );
  for (const { graceids } of outcomes) {
    const { log, labels } = gracedb.events.find(({ graceid }) => graceid === graceids.at(-1));
    assert.deepEqual([log.length, new Set(log.map(({ filename }) => filename)).size, labels.length], [5, 5, 4]);
  }
  console.log(`${kills} kills, ${killsInDoubt} of them before an upload's answer: ${kills} triggers done, `);
  console.log(`${graceids.length} events uploaded, none of them or their files twice.`);
}).finally(gracedb.close);
