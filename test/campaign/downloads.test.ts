import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { ensureTemporalBinary } from "../../src/durable/temporal/binary.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { NOT_FOUND, startLoopback } from "../support/loopback.mjs";
import { allRows } from "./processes.mjs";

test("the size is told first, three downloads run at a time, and a file that does not exist fails its case", async () => {
  let [open, mostOpen] = [0, 0];
  const zenodo = await startLoopback(async () => {
    mostOpen = Math.max(mostOpen, ++open);
    // Long enough for a fourth request to arrive, if one were allowed.
    while (mostOpen < 3) await sleep(10);
    await sleep(500);
    open--;
    return NOT_FOUND;
  });
  onTestFinished(zenodo.close);
  const events = [1, 2, 3, 4, 5, 6].map((record) => ({
    name: `event-${record}`,
    time: 1e9,
    strain: "unread.hdf5",
    trigger: { mass1: 30, mass2: 20 },
    reference: { zenodo: record, file: "samples.hdf5", bytes: 50e6 },
  }));
  const scratch = scratchFolder();
  writeFileSync(join(scratch, "spec.json"), JSON.stringify({ events }));
  const folder = join(scratch, "campaign");
  const env = {
    CHIRPSCAN_ZENODO_URL: zenodo.url,
    CHIRPSCAN_CACHE: scratch,
    TEMPORAL_CLI_PATH: (await ensureTemporalBinary()).path,
  };
  const { status, stderr } = await chirpscan(
    ["campaign", "run", join(scratch, "spec.json"), "--workers", 1, "--out", folder],
    env,
  );

  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/To download.*6 posterior file\(s\).*300 MB[\s\S]*0\/6 cases done/);
  expect(mostOpen).toBe(3);
  expect(allRows(folder).map((row) => row.error)).toEqual(Array(6).fill(expect.stringMatching(/Zenodo|record/)));
  expect(JSON.parse(readFileSync(join(folder, "summary.json"), "utf8")).counts).toMatchObject({ ok: 0, failed: 6 });
});
