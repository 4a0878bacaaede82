// The shipped campaign gwtc-medians, with the strain, the curves and GWOSC's list from the test data. It prints the shifts.
//   node test/long/catalogue.mjs OUT
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { DATA_FOLDER } from "../../dist/bench/harness.js";

const out = resolve(process.argv[2]);
const folder = resolve(DATA_FOLDER, "data/real/catalogue");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const absolute = (paths) => Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, join(folder, path)]));

const shipped = readJson("campaigns/gwtc-medians.json");
const events = readJson(join(folder, "events.json"))
  .events.filter((event) => shipped.events.some(({ name }) => name === event.name))
  .map((event) => ({ ...event, strain: absolute(event.strain), asd: absolute(event.asd) }));
const reference = join(folder, "../catalog/gwosc_GWTC-4.0_cumulative.csv");
writeFileSync(`${out}.json`, JSON.stringify({ ...shipped, events, reference }));
const flags = ["--out", out, ...process.argv.slice(3)];
execFileSync(process.execPath, ["dist/cli/main.js", "campaign", "run", `${out}.json`, ...flags], { stdio: "inherit" });
console.log(JSON.stringify(readJson(join(out, "summary.json")).arms[0].published, null, 1));
