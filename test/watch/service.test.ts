import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { simulateTrigger, startWatch, watchFolders } from "../../bench/support/live-search.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { startGraceDb } from "../support/gracedb-server.mjs";

const TOKEN = "token.that.must.stay.secret";
const QUICK = ["--preset", "paper", "--p-terrestrial", "0.01"];
const UPLOADS = [
  ["chirpscan.multiorder.fits", ["sky_loc"]],
  ["pycbc.p_astro.json", ["p_astro"]],
  ["em_bright.json", ["em_bright"]],
  ["mchirp_source.json", ["em_follow"]],
  ["chirpscan.posterior_samples.hdf5", ["pe"]],
];

const folders = watchFolders(scratchFolder());
const never = () => new Promise(() => {});
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const runs = [];
let gracedb: Awaited<ReturnType<typeof startGraceDb>>;
let service: ReturnType<typeof startWatch>;

async function start(flags = ["--gracedb", gracedb.apiUrl]) {
  service = startWatch(
    folders,
    [
      ...QUICK,
      "--workers",
      "1",
      "--settle",
      "1",
      "--p-astro-wait",
      "0.1",
      "--strain-wait",
      "1000",
      "--channel",
      "V1:DOWN",
      ...flags,
    ],
    {
      SCITOKEN: TOKEN,
    },
  );
  runs.push(service);
  await service.until(() => service.log().includes("Watching"));
}

async function outcomeOf(name) {
  const find = () => service.outcomes.findLast(({ file }) => file === join(folders.inbox, name));
  await service.until(() => find() !== undefined);
  return find();
}

const drop = (name, contents) => writeFileSync(join(folders.inbox, name), contents);
const eventsOf = (number) => gracedb.events.filter(({ gpstime }) => Math.abs(gpstime - 1.4e9 - 1000 * number) < 2);

/** Each louder trigger is there once, and the loudest has each product and label once. */
function expectUploadedOnce(number, outcome) {
  const events = eventsOf(number);
  const { trigger, iterations } = readJson(folders.out, outcome.name, "summary.json");
  const snrs = [trigger, ...iterations].map(({ network_snr }) => network_snr);
  const records = snrs.filter((snr, index) => index > 0 && snr > Math.max(...snrs.slice(0, index)));
  expect(events.map(({ snr }) => snr)).toEqual(records.map((snr) => expect.closeTo(snr, 3)));
  expect(outcome).toMatchObject({ status: "done", graceids: events.map(({ graceid }) => graceid) });
  expect(events.at(-1).log.map(({ filename, tag_names }) => [filename, tag_names])).toEqual(UPLOADS);
  expect(JSON.parse(events.at(-1).files["pycbc.p_astro.json"][0]).Terrestrial).toBe(0.01);
  expect(events.at(-1).labels).toEqual(["SNR_OPTIMIZED", "SKYMAP_READY", "PASTRO_READY", "EMBRIGHT_READY"]);
}

beforeAll(async () => {
  gracedb = await startGraceDb(TOKEN);
  await start();
});
afterAll(async () => {
  await service?.stop("SIGKILL");
  await gracedb.close();
});

describe("a running service", () => {
  const first = simulateTrigger(1, 40, 30, 1e-8);

  test("a trigger before its strain gets follow-up's products, in the group Test, with each step's latency", async () => {
    drop("first.json", first.json);
    await service.until(() => readdirSync(join(folders.out, ".watch")).includes("seen"));
    await first.deliverStrain(folders.strain);
    const outcome = await outcomeOf("first.json");
    expectUploadedOnce(1, outcome);
    expect(eventsOf(1)[0]).toMatchObject({ group: "Test", far: 1e-8 });

    const direct = scratchFolder();
    const strain = readdirSync(folders.strain).map((name) => join(folders.strain, name));
    await chirpscan([
      "follow-up",
      ...QUICK,
      "--trigger",
      join(folders.inbox, "first.json"),
      "--strain",
      ...strain,
      "--out",
      direct,
    ]);
    const products = join(folders.out, outcome.name);
    expect(readdirSync(products)).toEqual(expect.arrayContaining(readdirSync(direct)));
    const { iterations, posterior, sky } = readJson(direct, "summary.json");
    expect(readJson(products, "summary.json")).toMatchObject({ iterations, posterior, sky });
    const skyMap = readFileSync(join(products, "skymap.multiorder.fits"));
    expect(eventsOf(1).at(-1).files["chirpscan.multiorder.fits"][0].equals(skyMap)).toBe(true);
    const steps = ["accepted", "strain", "iteration_1", "upload_iteration_1", "sky_map", "products", "upload_products"];
    expect(Object.keys(readJson(products, "watch.json").latency)).toEqual(expect.arrayContaining(steps));
  });

  test("a broken file is set aside with its reason, and a false alarm rate over one in two hours is skipped", async () => {
    drop("broken.xml", "<LIGO_LW><Table");
    drop("weak.json", first.json.replace("1e-8", "1.4e-4"));
    const { status, name, reason } = await outcomeOf("broken.xml");
    expect(status).toBe("set-aside");
    expect(reason).toContain(join(folders.inbox, "broken.xml"));
    expect(readFileSync(join(folders.out, "set-aside", name, "reason.txt"), "utf8")).toBe(`${reason}\n`);
    expect(readFileSync(join(folders.out, "set-aside", name, "broken.xml"), "utf8")).toBe("<LIGO_LW><Table");
    expect((await outcomeOf("weak.json")).status).toBe("skipped");
  });

  test("a file written in two parts, with no false alarm rate, gets its products while GraceDB is down", async () => {
    const endOutage = gracedb.intercept(/./, () => ({ status: 503 }), Infinity);
    const second = simulateTrigger(2, 40, 30);
    await second.deliverStrain(folders.strain);
    drop("second.json", second.json.slice(0, 100));
    drop("the first again.json", first.json);
    await new Promise((resolve) => setTimeout(resolve, 200));
    appendFileSync(join(folders.inbox, "second.json"), second.json.slice(100));
    const hasReport = (name) => name.startsWith("second") && existsSync(join(folders.out, name, "report.html"));
    await service.until(() => readdirSync(folders.out).some(hasReport));
    endOutage();
    await service.until(() => service.outcomes.filter(({ status }) => status === "done").length === 2);
    expectUploadedOnce(2, await outcomeOf("second.json"));
    expect(service.outcomes.filter(({ file }) => file.includes("again"))).toEqual([]);
  });

  test("a second service on the same folder, and a wrong token, are refused", async () => {
    const command = ["watch", folders.inbox, "--strain-dir", folders.strain, "--out", folders.out];
    expect(await chirpscan(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(/is watching into/) });
    const refused = await chirpscan([...command, "--gracedb", gracedb.apiUrl], { SCITOKEN: "wrong" });
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/401.*Renew your token/) });
  });
});

describe("a killed service", () => {
  /** Holds back the answer to the next such request, which GraceDB has `carriedOut` or not. */
  function withholdAnswer(pattern, carriedOut) {
    let arrived = false;
    gracedb.intercept(pattern, async (request, usual) => {
      if (carriedOut) await usual(request);
      arrived = true;
      return never();
    });
    return () => arrived;
  }

  test("killed between uploads and their answers, it loses nothing and repeats nothing", async () => {
    const triggers = [3, 4, 5].map((number) => simulateTrigger(number, 40, 30, 1e-8));
    const withheld = [
      withholdAnswer(/^POST \/api\/events\/$/, true),
      withholdAnswer(/^POST \/api\/events\/$/, false),
      withholdAnswer(/^POST .*\/log\/$/, true),
    ];
    for (const [index, trigger] of triggers.entries()) {
      await trigger.deliverStrain(folders.strain);
      drop(`killed-${index}.json`, trigger.json);
    }
    await service.until(() => withheld.every((arrived) => arrived()));
    await service.stop("SIGKILL");
    rmSync(folders.strain, { recursive: true });
    const missed = simulateTrigger(6, 40, 30, 1e-8);
    await missed.deliverStrain(folders.strain);
    drop("missed.json", missed.json);

    await start();
    for (const index of triggers.keys()) expectUploadedOnce(3 + index, await outcomeOf(`killed-${index}.json`));
    expectUploadedOnce(6, await outcomeOf("missed.json"));
    expect(service.outcomes).toHaveLength(4);
  });

  test("it stops cleanly when asked, and the token is in no log, file or workflow history", async () => {
    expect(await service.stop("SIGTERM")).toBe(0);
    expect(readdirSync(join(folders.out, ".watch", "work"))).toEqual([]);
    const entries = readdirSync(folders.out, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const texts = entries.map(({ parentPath, name }) => readFileSync(join(parentPath, name), "latin1"));
    // The histories are among these files, and can be read in them.
    expect(texts.some((text) => text.includes('"group":"Test"'))).toBe(true);
    expect([...texts, ...runs.map((run) => run.log())].filter((text) => text.includes(TOKEN))).toEqual([]);
  });
});

test("by default, a trigger of neutron stars gets its tides", async () => {
  const own = watchFolders(scratchFolder());
  const stars = simulateTrigger(9, 1.9, 1.7);
  await stars.deliverStrain(own.strain);
  writeFileSync(join(own.inbox, "stars.json"), stars.json);
  const watching = startWatch(own, ["--workers", "1", "--f-low", "35", "--p-astro-wait", "0.1"]);
  onTestFinished(() => watching.stop("SIGKILL"));
  await watching.until(() => watching.outcomes.length > 0);
  const { waveform, posterior } = readJson(own.out, watching.outcomes[0].name, "summary.json");
  expect(waveform).toBe("IMRPhenomXAS_NRTidalv3");
  expect(posterior.lambda_tilde.high).toBeGreaterThan(posterior.lambda_tilde.low);
});

test("without --gracedb nothing is sent, and a coinc.xml that waited through a polite stop is finished", async () => {
  const requestsBefore = gracedb.requests.length;
  const seen = () => readdirSync(join(folders.out, ".watch", "seen")).length;
  const seenBefore = seen();
  await start([]);
  drop("coinc.xml", eventsOf(1)[0].files["coinc.xml"][0]);
  await service.until(() => seen() > seenBefore);
  // Long enough for the wait for strain to be under way.
  await new Promise((resolve) => setTimeout(resolve, 3000));
  expect(await service.stop("SIGINT")).toBe(0);
  await simulateTrigger(1, 40, 30).deliverStrain(folders.strain);
  await start([]);
  const { status, name } = await outcomeOf("coinc.xml");
  expect(status).toBe("done");
  expect(readJson(folders.out, name, "summary.json").trigger.network_snr).toBeCloseTo(eventsOf(1)[0].snr, 0);
  expect(gracedb.requests).toHaveLength(requestsBefore);
});
