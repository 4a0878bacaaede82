// What goes to an event that is on GraceDB already, from products that are on the disk already.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { GraceDb } from "../../src/services/gracedb.ts";
import { WatchLayout } from "../../src/watch/layout.ts";
import { uploadProducts } from "../../src/watch/uploads.ts";
import { scratchFolder } from "../support/command.ts";
import { startGraceDb } from "../support/gracedb-server.mjs";

const FILES = ["skymap.multiorder.fits", "p_astro.json", "em_bright.json", "mchirp_source.json", "posterior.h5"];

/** Returns the event. Without `summary` the products are missing, as after a kill while they were being replaced. */
async function upload(summary, fullSummary) {
  const server = await startGraceDb("token");
  onTestFinished(server.close);
  vi.stubEnv("SCITOKEN", "token");
  const gracedb = new GraceDb({ url: server.apiUrl, group: "Test", pipeline: "pycbc", search: "AllSky" });
  const { coinc } = JSON.parse(readFileSync("test/reference/services/gracedb-session.json"));
  const graceid = await gracedb.createEvent({ name: "coinc.xml", contents: Buffer.from(coinc) }, []);
  const layout = new WatchLayout(scratchFolder());
  const job = { name: "G1", file: join(scratchFolder(), "G1.json"), graceId: "G1", arrivedMs: 0, strain: { time: 0 } };
  const writeProducts = (_job, text = '{"signal_found": true}') => {
    mkdirSync(layout.products(job.name));
    for (const file of [...FILES, "summary.json"]) writeFileSync(join(layout.products(job.name), file), text);
  };
  if (summary) writeProducts(job, summary);
  const options = { pAstroWaitSeconds: 1, onProgress() {} };
  const send = () =>
    uploadProducts({ ...job, hasFullPosterior: Boolean(fullSummary) }, graceid, {
      layout,
      gracedb,
      options,
      writeProducts,
    });
  await send();
  if (fullSummary) {
    writeFileSync(join(layout.products(job.name), "summary.json"), fullSummary);
    await send();
    await send();
  }
  return server.events[0];
}

test("a result that has no signal in the end leaves its event without files and labels", async () => {
  expect(await upload('{"signal_found": false}')).toMatchObject({ log: [], labels: [] });
});

test("of release 0.1's products, the p_astro that nobody gave is kept back", async () => {
  const summary = readFileSync("test/fixtures/watch/out/done-43593290/summary.json", "utf8");
  expect(JSON.parse(summary).p_astro.Terrestrial).toBe(0);
  const { log, labels } = await upload(summary);
  expect([log.length, labels]).toEqual([4, ["SKYMAP_READY", "EMBRIGHT_READY"]]);
});

test("the full posterior's files follow the quick answer's, once", async () => {
  const { log } = await upload('{"waveform": "IMRPhenomXAS"}', '{"waveform": "IMRPhenomXPHM", "f_ref": 20}');
  expect(log.map(({ comment }) => comment.endsWith("from IMRPhenomXPHM"))).toEqual([
    ...Array(4).fill(false),
    ...Array(4).fill(true),
  ]);
});

test("products that a kill left unfinished are written again", async () => {
  expect((await upload()).labels).toContain("SKYMAP_READY");
});
