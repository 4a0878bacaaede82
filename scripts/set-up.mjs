// Everything that a fresh clone needs before it can run: dependencies, the build, Temporal and, for tests, a browser.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, statSync } from "node:fs";

function run(command, ...args) {
  const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`Set-up stopped at "${[command, ...args].join(" ")}"${error ? `: ${error.message}` : "."}`);
  process.exit(1);
}

function canRun(command) {
  return spawnSync(command, ["--version"]).status === 0;
}

function installDependencies() {
  if (existsSync("node_modules") && lstatSync("node_modules").isSymbolicLink()) return;
  const record = "node_modules/.package-lock.json";
  if (existsSync(record) && statSync(record).mtimeMs >= statSync("package-lock.json").mtimeMs) return;
  run("npm", "ci", "--include=dev", "--ignore-scripts");
}

function installBrowser() {
  if (process.env.CHROMIUM_PATH || canRun("chromium")) return;
  if (process.getuid?.() === 0 && canRun("apt-get")) {
    run("apt-get", "update", "-qq");
    run("apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium");
  } else {
    run("node_modules/.bin/playwright-core", "install", "chromium");
  }
}

installDependencies();
run(process.execPath, "scripts/build.mjs");
if (process.argv.includes("--browser")) installBrowser();
if (!process.env.TEMPORAL_ADDRESS) {
  // Once and for all, rather than by several tests at a time.
  const { ensureTemporalBinary } = await import("../dist/src/durable/temporal/binary.js");
  await ensureTemporalBinary();
}
