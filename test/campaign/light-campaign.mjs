// Campaigns on the real workflows, server and store, whose activities do no physics.
import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { driveCampaign } from "../../dist/scripts/app/campaign/driver.js";
import { startThreads } from "../../dist/scripts/app/campaign/serving.js";
import { stagesFolder } from "../../dist/src/campaign/store/layout.js";
import { FOLDER_FORMAT, writeCampaign } from "../../dist/src/campaign/store/manifest.js";
import { LIGHT_THREAD } from "./processes.mjs";

export async function lightCampaign(folder, cases, presets = ["paper"]) {
  const manifest = {
    format_version: FOLDER_FORMAT,
    chirpscan_version: "0",
    id: randomUUID(),
    name: "light",
    seed: 1,
    cases: cases.length,
    arms: presets.map((preset) => ({ preset, waveform: "IMRPhenomD" })),
    notes: [],
    spec_folder: { absolute: folder, relative: "." },
    spec: JSON.parse(readFileSync(new URL("small-spec.json", import.meta.url), "utf8")),
  };
  await writeCampaign({ folder, manifest }, cases);
  return { folder, manifest };
}

export function driveLightly(campaign, steps, threads = 1) {
  const pool = startThreads(threads, LIGHT_THREAD);
  return driveCampaign({ campaign, steps, downloads: [], announcement: [] }, pool).finally(() => pool.close());
}

/** As workers on another machine leave them, each last renewed so many seconds ago. */
export function leaveClaims(folder, index, task, agesSeconds) {
  mkdirSync(stagesFolder(folder, index), { recursive: true });
  for (const [place, age] of agesSeconds.entries()) {
    const [path, time] = [join(stagesFolder(folder, index), `${task}.${place + 1}.claim`), Date.now() / 1000 - age];
    writeFileSync(path, JSON.stringify({ pid: place + 1, host: "another-node" }));
    utimesSync(path, time, time);
  }
}
