// A cluster on one machine: a server and three workers, each with its own network and host name. One worker is cut off
// for a minute, one cannot see the folder, and one case kills every worker that takes it. The rows must be those of an
// undisturbed run, but for that case. It needs root, `ip` and `unshare`; its networks have no way out.
//   node test/long/campaign-cluster.mjs [CASES=16]
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ensureTemporalBinary } from "../../dist/src/durable/temporal/binary.js";
import { killLaunched, launch, launchLightWorker, rowsWithoutTimes, until } from "../campaign/processes.mjs";

const [cases = 16] = process.argv.slice(2).map(Number);
const DEADLY_CASE = cases - 2;
const CUT_SECONDS = 60;
const LONGEST_MINUTES = 30;
const WORKERS = ["steady", "cut", "blind"];
const SUBNET = "10.77.0";

const scratch = mkdtempSync(join(tmpdir(), "chirpscan-cluster-"));
const shared = join(scratch, "shared");
const [calm, disturbed] = [join(scratch, "calm"), join(shared, "campaign")];
const env = { TEMPORAL_ADDRESS: `${SUBNET}.1:7233`, DEADLY_CASE };
const startedAt = Date.now();
const say = (text) => console.log(`${Math.round((Date.now() - startedAt) / 1000)} s: ${text}`);

const spaceOf = (host) => `chirpscan-${process.pid}-${host}`;
const ip = (host, command) => execFileSync("ip", ["-netns", spaceOf(host), ...command.split(" ")]);
const madeSpaces = [];

function makeNetwork() {
  for (const host of ["head", ...WORKERS]) {
    execFileSync("ip", ["netns", "add", spaceOf(host)]);
    madeSpaces.push(spaceOf(host));
    ip(host, "link set lo up");
  }
  ip("head", "link add switch type bridge");
  ip("head", `address add ${SUBNET}.1/24 dev switch`);
  ip("head", "link set switch up");
  for (const [place, host] of WORKERS.entries()) {
    ip("head", `link add to-${host} type veth peer name eth0 netns ${spaceOf(host)}`);
    ip("head", `link set to-${host} master switch up`);
    ip(host, `address add ${SUBNET}.${place + 2}/24 dev eth0`);
    ip(host, "link set eth0 up");
  }
}

/** The words before a command that runs on this host. */
function on(host) {
  const hide = host === "blind" ? `mount -t tmpfs none "${shared}" && ` : "";
  const setUp = `echo ${host} > /proc/sys/kernel/hostname && ${hide}exec "$@"`;
  return ["ip", "netns", "exec", spaceOf(host), "unshare", "--uts", "--mount", "sh", "-c", setUp, "sh"];
}

async function startServer() {
  const { path } = await ensureTemporalBinary();
  const flags = ["--headless", "--ip", "0.0.0.0", "--db-filename", join(scratch, "server.db")];
  // As on a production server.
  for (const kind of ["Read", "Write"])
    flags.push("--dynamic-config-value", `matching.numTaskqueue${kind}Partitions=4`);
  const [command, ...words] = [...on("head"), path, "server", "start-dev", ...flags];
  const child = spawn(command, words, { stdio: ["ignore", "pipe", "inherit"] });
  await new Promise((resolve, reject) => {
    child.stdout.once("data", resolve);
    child.once("exit", () => reject(new Error("The server did not start.")));
  });
  return child;
}

const deaths = [];
let isOver = false;

/** As a batch system would, starts the worker again whenever it dies. */
async function keepWorking(host) {
  const module = new URL("deadly-thread.mjs", import.meta.url);
  while (!isOver) {
    const worker = launchLightWorker(env, { module, prefix: on(host) });
    const { stderr } = await worker.ended;
    if (isOver) return;
    const wasKilled = worker.child.signalCode === "SIGKILL";
    if (wasKilled) deaths.push(host);
    // One that starts while it is cut off finds no server.
    else assert.match(stderr, /TEMPORAL_ADDRESS: cannot use/);
    say(`${host} ${wasKilled ? "died" : "found no server"}`);
  }
}

function isAtWork(host) {
  const stages = join(disturbed, "shards", "stages");
  try {
    const claims = readdirSync(stages, { recursive: true }).filter((name) => name.endsWith(".claim"));
    return claims.some((name) => JSON.parse(readFileSync(join(stages, name), "utf8")).host === host);
  } catch {
    return false;
  }
}

async function workersAlive() {
  const { stdout } = await launch(["campaign", "status", disturbed, "--json"], env, { prefix: on("head") }).ended;
  return JSON.parse(stdout).workers;
}

async function disturb(driver) {
  await until(driver, () => isAtWork("cut"));
  // Off the switch, so that its packets vanish and neither side is told.
  ip("head", "link set to-cut nomaster");
  say("cut is off the network, in the middle of a case");
  await sleep(1000 * CUT_SECONDS);
  const workers = await workersAlive();
  ip("head", "link set to-cut master switch");
  say(`cut is back. Until now status listed ${JSON.stringify(workers)}`);
  assert.ok(!workers.some(({ host }) => host === "cut"));
  assert.match(workers.find(({ host }) => host === "blind").problem, /cannot see/);
  while (!(await workersAlive()).some(({ host }) => host === "cut")) {
    assert.ok(!driver.hasEnded, "The worker that was cut off did not come back.");
    await sleep(5000);
  }
  say("status lists cut again");
}

async function soak() {
  const run = ["campaign", "run", "test/campaign/small-spec.json", "--limit", cases];
  assert.equal((await launch([...run, "--out", calm, "--workers", 1]).ended).status, 0);
  const driver = launch([...run, "--out", disturbed, "--workers", 0], env, { prefix: on("head") });
  const working = Promise.all(WORKERS.map(keepWorking));
  const [{ status, stdout, stderr }] = await Promise.race([Promise.all([driver.ended, disturb(driver)]), working]);
  assert.equal(status, 0, stderr);
  say(stdout.split("\n", 2).join("\n"));

  const [expected, rows] = [calm, disturbed].map(rowsWithoutTimes);
  assert.ok(expected.every((row) => row.status === "ok"));
  assert.deepEqual(rows.toSpliced(DEADLY_CASE, 1), expected.toSpliced(DEADLY_CASE, 1));
  assert.match(rows[DEADLY_CASE].error, /^3 workers died/);
  assert.equal(deaths.length, 3);
  say(`${rows.length - 1} rows are those of the undisturbed run, and ${rows[DEADLY_CASE].id} failed.`);
}

let server;
try {
  mkdirSync(shared);
  makeNetwork();
  server = await startServer();
  const overdue = sleep(60_000 * LONGEST_MINUTES, undefined, { ref: false }).then(() => assert.fail("It hangs."));
  await Promise.race([soak(), overdue]);
} finally {
  isOver = true;
  killLaunched();
  server?.kill("SIGKILL");
  for (const space of madeSpaces) execFileSync("ip", ["netns", "delete", space]);
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
