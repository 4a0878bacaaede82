// Runs chirpscan against stand-ins for GWOSC and Zenodo that serve the test data, with a cache that is then deleted.
//   node test/long/on-loopback.mjs campaign run gwtc-early --out early
import { spawn } from "node:child_process";
import { once } from "node:events";
import { DATA_FOLDER, withScratchFolder } from "../../dist/bench/harness.js";
import { ensureTemporalBinary } from "../../dist/src/durable/temporal/binary.js";
import { earlyReferences, eventsWithRealStrain } from "../support/catalogue.mjs";
import { startGwosc } from "../support/gwosc-server.mjs";
import { startZenodo } from "../support/zenodo-server.mjs";

if (!process.env.TEMPORAL_ADDRESS) process.env.TEMPORAL_CLI_PATH = (await ensureTemporalBinary()).path;
const gwosc = await startGwosc({ events: eventsWithRealStrain(DATA_FOLDER), largestPage: 20 });
const zenodo = await startZenodo(earlyReferences(DATA_FOLDER));
console.error("The references are stand-ins: the LVK's GWTC-1 samples for GW170608, and cogwheel's for the others.");
[process.exitCode] = await withScratchFolder((cache) => {
  const env = { ...process.env, GWOSC_SERVER_URL: gwosc.url, CHIRPSCAN_ZENODO_URL: zenodo.url, CHIRPSCAN_CACHE: cache };
  return once(
    spawn(process.execPath, ["dist/cli/main.js", ...process.argv.slice(2)], { env, stdio: "inherit" }),
    "exit",
  );
});
await Promise.all([gwosc.close(), zenodo.close()]);
