import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { readTerrestrial } from "../../src/formats/p-astro.ts";
import { GraceDb } from "../../src/services/gracedb.ts";
import { WatchLayout } from "../../src/watch/layout.ts";
import { ownTerrestrial, TerrestrialFinder } from "../../src/watch/terrestrial.ts";
import { scratchFolder } from "../support/command.ts";
import { startGraceDb } from "../support/gracedb-server.mjs";
import { describeWithData, sharedPath } from "../support/shared-data.ts";

const P_ASTRO = '{"BBH": 0.75, "Terrestrial": 0.25}';

function arrival(trigger, changes = {}) {
  const inbox = scratchFolder();
  const job = { name: "trigger", file: join(inbox, trigger), arrivedMs: Date.now(), ...changes };
  const layout = new WatchLayout(scratchFolder());
  return { inbox, job, layout, finder: new TerrestrialFinder(layout, job) };
}

test.each([
  ["G1.xml", "G1.p_astro.json", true],
  ["G1.xml.gz", "G1_p_astro.json", true],
  ["G1.json", "G1.MBTA.p_astro.json", true],
  ["G1_pycbc.xml", "G1_pycbc.p_astro.json", true],
  ["G1_coinc.xml", "G1_pycbc.p_astro.json", true],
  ["coinc.xml", "gstlal.p_astro.json", true],
  ["coinc.xml", "p_astro.json", true],
  ["G1.xml", "G12.p_astro.json", false],
  ["G1.xml", "G1.b.p_astro.json", false],
  ["G1.xml", "p_astro.json", false],
  ["coinc.xml", "G1.p_astro.json", false],
])("%s goes with %s: %s", async (trigger, name, belongs) => {
  const { inbox, job, layout, finder } = arrival(trigger);
  writeFileSync(join(inbox, name), P_ASTRO);
  await finder.lookBeside();
  expect(await ownTerrestrial(layout, job)).toBe(belongs ? 0.25 : undefined);
});

test("the file that an earlier coinc.xml left is not the next one's", async () => {
  const { inbox, finder } = arrival("coinc.xml", { arrivedMs: Date.now() + 60_000 });
  writeFileSync(join(inbox, "p_astro.json"), P_ASTRO);
  expect(await finder.lookBeside()).toBe(false);
});

test.each([
  ["half written", '{"Terrestrial": 0.2', /not valid JSON/],
  ["without the class", '{"BBH": 1}', /Terrestrial: missing/],
  ["NaN", '{"Terrestrial": NaN}', /Terrestrial/],
  ["over 1 in all", '{"BBH": 1, "Terrestrial": 0.5}', /more than 1/],
])("a file that is %s gives nothing, until it is mended", async (_title, text, fault) => {
  const { inbox, finder } = arrival("G1.xml");
  writeFileSync(join(inbox, "G1.p_astro.json"), text);
  expect([await finder.lookBeside(), finder.fault]).toEqual([false, expect.stringMatching(fault)]);
  writeFileSync(join(inbox, "G1.p_astro.json"), `\ufeff${P_ASTRO}\r\n`);
  expect([await finder.lookBeside(), finder.fault]).toEqual([true, undefined]);
});

test("a coinc.xml, which holds no id, finds its event on GraceDB by its contents", async () => {
  const server = await startGraceDb("token");
  onTestFinished(server.close);
  vi.stubEnv("SCITOKEN", "token");
  const gracedb = new GraceDb({ url: server.apiUrl, group: "CBC", pipeline: "pycbc", search: "AllSky" });
  const { coinc } = JSON.parse(readFileSync("test/reference/services/gracedb-session.json"));
  for (const [contents, classes] of [
    [`${coinc} of another search`, '{"Terrestrial": 0}'],
    [coinc, P_ASTRO],
  ]) {
    const graceid = await gracedb.createEvent({ name: "coinc.xml", contents: Buffer.from(contents) }, []);
    const file = { name: "pycbc.p_astro.json", contents: Buffer.from(classes) };
    await gracedb.writeLog(graceid, { comment: "", tags: [], file });
  }
  const { job, layout, finder } = arrival("trigger.xml", { strain: { time: 1126259462.4 } });
  mkdirSync(layout.work(job.name, "input"), { recursive: true });
  writeFileSync(layout.work(job.name, "input", "trigger.xml"), coinc);
  await finder.waitUntil(0, gracedb, new AbortController().signal);
  expect(await ownTerrestrial(layout, job)).toBe(0.25);
});

describeWithData("another program's p_astro file", () => {
  test("it is read", async () => {
    expect(await readTerrestrial(sharedPath("data/formats/json/RapidPE_RIFT.p_astro.json"))).toBe(0.02);
  });
});
