// Makes test/fixtures/watch with release 0.1 (commit 2502b09): the folder that a kill left, and its workflows' histories.
// It stands for what users hold, so never make it again with a later release.
//   node test/watch/make-fixture.mjs FOLDER_OF_THAT_COMMIT_BUILT
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { historyToJSON } from "@temporalio/common/lib/proto-utils";
import { startGraceDb } from "../support/gracedb-server.mjs";

const FIXTURE = "test/fixtures/watch";
/** Workflows hold their trigger's path and GraceDB's address, so these are fixed. */
const SCRATCH = "/tmp/chirpscan-watch-fixture";
const GRACEDB_PORT = 18433;

const release = resolve(process.argv[2]);
const released = (module) => import(join(release, "dist", `${module}.js`));
const { simulateTrigger, startWatch, watchFolders } = await released("bench/support/live-search");
const { openTemporal } = await released("src/campaign/temporal/server");
const { writeStrain } = await released("src/formats/strain/write");
const { simulateCandidate } = await released("src/simulation/candidate");
const { injectionOf } = await released("src/simulation/injection");

mkdirSync(SCRATCH);
const folders = watchFolders(SCRATCH);
const state = join(folders.out, ".watch");
const database = join(state, "temporal.db");

function drop(name, number) {
  writeFileSync(join(folders.inbox, `${name}.json`), simulateTrigger(number, 40, 30, 1e-8).json);
}

/** At a low rate, since the service keeps a copy. */
async function deliverStrain(number) {
  const injection = injectionOf({ mass1: 40, mass2: 30, time: { epoch: 1.4e9 + 1000 * number, offsetSeconds: 0 } });
  const simulation = { detectors: ["H1", "L1"], seed: number, networkSnr: 15, sampleRateHz: 1024 };
  for (const series of simulateCandidate(injection, simulation).candidate.strain) {
    await writeStrain(join(folders.strain, `${series.detector}-${number}.hdf5`), series);
  }
}

/** One trigger is done, one waits for its strain, and one has an upload that GraceDB took and did not answer. */
async function runUntilKilled() {
  const gracedb = await startGraceDb("token", { port: GRACEDB_PORT });
  const flags = ["--workers", "1", "--strain-wait", "1000", "--gracedb", gracedb.apiUrl];
  const service = startWatch(folders, flags, { SCITOKEN: "token" });
  await deliverStrain(1);
  drop("done", 1);
  drop("waiting", 2);
  await service.until(() => service.outcomes.length === 1);
  await deliverStrain(3);
  await new Promise((killed) => {
    gracedb.intercept(/^POST \/api\/events\/$/, () => {
      killed(service.stop("SIGKILL"));
      return new Promise(() => {});
    });
    drop("uploading", 3);
  });
  await gracedb.close();
}

/** Of the same length, so that the database stays whole. */
function withoutThisMachine(text) {
  const blank = (part) => "x".repeat(part.length);
  const dependencies = resolve(import.meta.resolve("@temporalio/common").replace(/^file:\/\/|\/node_modules\/.*/g, ""));
  return [release, dependencies].reduce((all, part) => all.replaceAll(part, blank(part)), text);
}

async function saveHistories() {
  const copy = join(SCRATCH, "copy.db");
  cpSync(database, copy);
  const server = await openTemporal(copy);
  const { id } = JSON.parse(readFileSync(join(state, "service.json")));
  mkdirSync(join(FIXTURE, "histories"));
  for (const digest of readdirSync(join(state, "seen"))) {
    const [name] = readFileSync(join(state, "seen", digest), "utf8").split("-");
    const history = await server.client.workflow.getHandle(`chirpscan-watch-${id}-${digest}`).fetchHistory();
    const text = JSON.stringify(JSON.parse(historyToJSON(history)));
    writeFileSync(join(FIXTURE, "histories", `${name}.json`), `${withoutThisMachine(text)}\n`);
  }
  await server.close();
}

/** All but the lock, a finished trigger's larger products, and the second iteration, which is computed again. */
function keepFolders() {
  const isLeft = (path) => /temporal\.db|lock|_2\.arrow$|\/done-\w+\/(?!summary|watch)/.test(path);
  cpSync(folders.inbox, join(FIXTURE, "inbox"), { recursive: true });
  cpSync(folders.out, join(FIXTURE, "out"), { recursive: true, filter: (path) => !isLeft(path) });
  const bytes = Buffer.from(withoutThisMachine(readFileSync(database, "latin1")), "latin1");
  writeFileSync(join(FIXTURE, "temporal.db.gz"), gzipSync(bytes, { level: 9 }));
}

try {
  await runUntilKilled();
  rmSync(FIXTURE, { recursive: true, force: true });
  keepFolders();
  await saveHistories();
} finally {
  rmSync(SCRATCH, { recursive: true, force: true });
}
