import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { draftCampaign } from "../../src/campaign/spec/draft.ts";
import { prepareProductFolder, removeProducts } from "../../src/candidate-files/folder.ts";
import { ownerOf } from "../../src/formats/own-files.ts";
import { WatchLayout } from "../../src/watch/layout.ts";
import { recordOutcome, setAside } from "../../src/watch/outcome.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { fixture } from "./examples.mjs";
import { expectRefusal, saved } from "./support.ts";

const listing = (folder) => readdirSync(folder).sort();
const simulate = (out, ...flags) =>
  chirpscan(["simulate", "--mass1", 60, "--mass2", 50, "--snr", 20, "--out", out, ...flags]);

describe("a folder that is used again", () => {
  const folder = scratchFolder();
  const products = join(folder, "follow-up");
  beforeAll(async () => {
    const { stdout } = await simulate(folder, "--detectors", "H1", "L1", "V1", "K1");
    const followUp = await chirpscan([...stdout.trim().split(" ").slice(1), "--preset", "paper"]);
    expect(followUp.status, followUp.stderr).toBe(0);
  });

  test("skymap replaces its own map, gzipped or not, and no other file", async () => {
    const skymap = (out) => chirpscan(["skymap", join(products, "coinc.xml"), "--out", out]);
    const [own, other] = [join(scratchFolder(), "map.fits.gz"), saved("SIMPLE  = another program's map")];
    expect((await skymap(own)).status).toBe(0);
    expect(await ownerOf(own)).toBe("us");
    expect(await skymap(other)).toMatchObject({ status: 2, stderr: expect.stringMatching(/not written by chirpscan/) });
    expect(readFileSync(other, "utf8")).toMatch(/another program/);
  });

  test("simulate removes its earlier files, and leaves all others with a warning", async () => {
    writeFileSync(join(folder, "I1.hdf5"), readFileSync(fixture("gwpy.hdf5")));
    const { stderr } = await simulate(folder, "--psd", `L1=${join(folder, "V1-psd.txt")}`);
    const kept = ["I1.hdf5", "V1-psd.txt", "follow-up"];
    const own = ["H1-psd.txt", "H1.hdf5", "L1-psd.txt", "L1.hdf5", "injection.json", "trigger.xml"];
    expect(listing(folder)).toEqual([...kept, ...own].sort());
    expect(stderr).toMatch(/I1.hdf5 is no part of this simulation.*follow-up is of an earlier simulation/s);
  });

  test("simulate does not write over another program's strain", async () => {
    const before = listing(folder);
    expect(await simulate(folder, "--detectors", "I1")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/I1.hdf5 was not/),
    });
    expect(listing(folder)).toEqual(before);
  });

  test("a follow-up knows every file that it wrote, and what a killed one left", async () => {
    const partial = join(products, ".posterior.h5.00000000-0000-0000-0000-000000000000.partial");
    for (const path of [partial, join(products, "notes.txt")]) writeFileSync(path, "text");
    utimesSync(partial, 0, 0);
    await prepareProductFolder(products);
    await removeProducts(products);
    expect(listing(products)).toEqual(["notes.txt"]);
  });
});

test.each(["coinc.xml", "p_astro.json", "summary.json", "report.html"])(
  "another program's %s stops a follow-up",
  async (name) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, name), '{"format_version": 1, "note": "to compare with chirpscan"}');
    await expectRefusal(prepareProductFolder(folder), /was not written by chirpscan, and would be lost/);
    await removeProducts(folder);
    expect(listing(folder)).toEqual([name]);
  },
);

test("a campaign does not start over someone's Temporal database", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "temporal.db"), "SQLite");
  await expectRefusal(draftCampaign("test/campaign/small-spec.json", folder, {}), /holds temporal.db/);
  mkdirSync(join(folder, "lock"));
  expect((await draftCampaign("test/campaign/small-spec.json", folder, {})).cases.length).toBeGreaterThan(0);
});

test("a trigger that watch has now followed up is no longer set aside", async () => {
  const layout = new WatchLayout(scratchFolder());
  mkdirSync(layout.work("a-1", "input"), { recursive: true });
  writeFileSync(layout.work("a-1", "input", "a.xml"), "<LIGO_LW/>");
  await setAside(layout, "a-1", "No strain came.");
  writeFileSync(join(layout.setAside("a-1"), "notes.txt"), "text");
  await recordOutcome(layout, { name: "a-1", file: "inbox/a.xml", arrivedMs: 0 }, { endedMs: {}, graceids: [] });
  expect(listing(layout.setAside("a-1"))).toEqual(["notes.txt"]);
});
