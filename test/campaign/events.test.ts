import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { COLUMNS } from "../../src/campaign/store/columns.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";
import { describeWithData, sharedPath } from "../support/shared-data.ts";
import { allRows } from "./processes.mjs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

describeWithData("a campaign of the reference events, and some bad ones", () => {
  const scratch = scratchFolder();
  const folder = join(scratch, "campaign");
  const inShared = (path) => sharedPath("reference", path);
  const fromSpec = (path) => relative(scratch, inShared(path));
  const mapFiles = (files, map) =>
    files && Object.fromEntries(Object.entries(files).map(([name, path]) => [name, map(path)]));
  const events = () => readJson(inShared("events.json")).events;
  const rowOf = (id) => allRows(folder).find((row) => row.id === id);

  beforeAll(async () => {
    const good = events().map((event) => ({
      ...event,
      ...Object.fromEntries(["strain", "psd", "asd"].map((key) => [key, mapFiles(event[key], fromSpec)])),
      reference: fromSpec(event.reference),
    }));
    const bad = [
      { ...good[0], name: "../../missing", strain: { H1: "absent.hdf5" } },
      { ...good[0], name: "massless", trigger: { mass1: 30, mass2: -1 } },
      { ...good[0], name: "late", time: good[0].time + 1000 },
    ];
    writeFileSync(
      join(scratch, "spec.json"),
      JSON.stringify({ seed: 5, presets: ["paper"], events: [...bad, ...good] }),
    );
    const { status, stdout } = await chirpscan(["campaign", "run", join(scratch, "spec.json"), "--out", folder]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/finished, 7\/7 cases done, 3 failed/);
  });

  test("each SNR is within 2% of the reference's, and each chirp mass inside its 90% interval", () => {
    for (const { name, reference } of events()) {
      const run = readJson(join(dirname(inShared(reference)), "run.json"));
      const row = rowOf(name);
      expect(Math.abs(row.snr_2 / run.network_snr - 1), name).toBeLessThan(0.02);
      expect(row.median_chirp_mass, name).toBeGreaterThan(run.quantiles_5_50_95.chirp_mass[0]);
      expect(row.median_chirp_mass, name).toBeLessThan(run.quantiles_5_50_95.chirp_mass[2]);
      expect(row.overlap_masses, name).toBeGreaterThan(0);
      expect(row.overlap_chi_eff, name).toBeGreaterThan(0);
      expect(row.true_chirp_mass).toBeNull();
    }
  });

  test("a bad event is one failed row with its cause, and its name is never a path", () => {
    expect(rowOf("../../missing")).toMatchObject({ status: "failed", error: expect.stringContaining("absent.hdf5") });
    expect(rowOf("massless").error).toMatch(/mass2 is -1/);
    expect(rowOf("late").status).toBe("failed");
    expect(readdirSync(scratch, { recursive: true }).filter((path) => path.includes("missing"))).toEqual([]);
  });

  test("follow-up and rerun give the campaign's numbers", async () => {
    const [event] = events();
    const flags = (files) => Object.entries(files).map(([detector, path]) => `${detector}=${inShared(path)}`);
    const [alone, again] = [join(scratch, "alone"), join(scratch, "again")];
    await chirpscan([
      ...["follow-up", "--strain", ...flags(event.strain), "--asd", ...flags(event.asd), "--time", event.time],
      ...["--mass1", event.trigger.mass1, "--mass2", event.trigger.mass2, "--f-low", event.f_low],
      ...["--f-high", event.f_high, "--preset", "paper", "--seed", 5, "--out", alone],
    ]);
    await chirpscan(["campaign", "rerun", folder, event.name, "--out", again]);
    for (const out of [alone, again]) {
      const { iterations, posterior, sky } = readJson(join(out, "summary.json"));
      expect(rowOf(event.name)).toMatchObject({
        snr_2: iterations[1].network_snr,
        median_chirp_mass_source: posterior.chirp_mass_source.median,
        area90: sky.area90,
      });
      expect(existsSync(join(out, "skymap.multiorder.fits"))).toBe(true);
    }
  });
});

test("a table of injections with two presets fills every column, on the same noise", async () => {
  const scratch = scratchFolder();
  const [folder, again] = [join(scratch, "campaign"), join(scratch, "again")];
  writeFileSync(join(scratch, "table.csv"), "mass_1,mass_2,luminosity_distance\n40,30,500\n");
  writeFileSync(
    join(scratch, "spec.json"),
    JSON.stringify({ injections: "table.csv", presets: ["paper", "coherent"] }),
  );
  expect(await chirpscan(["campaign", "run", join(scratch, "spec.json"), "--out", folder])).toMatchObject({
    status: 0,
  });

  const [paper, coherent] = allRows(folder);
  // These need references, a search, or a model with tides, higher modes or precession.
  const ofOtherModels =
    /_(lambda_.*|psi|phase|geocent_time|log_likelihood|a_[12]|tilt_[12]|phi_.*|chi_p|higher_modes|precession)$/;
  const mayBeEmpty = (name) =>
    /^(overlap_.*|published_.*|search_.*|seconds_signal_search|waveform_choice|error|warnings)$/.test(name) ||
    ofOtherModels.test(name);
  expect(COLUMNS.filter(({ name }) => coherent[name] === null && !mayBeEmpty(name))).toEqual([]);
  expect(coherent).toMatchObject({
    true_mass_1: 40,
    true_class: "BBH",
    snr_2: paper.snr_2,
    optimal_snr: paper.optimal_snr,
  });
  expect(paper.median_ra).toBeNull();

  // By itself, `coherent` computes the stages that it took from `paper` in the campaign.
  await chirpscan(["campaign", "rerun", folder, coherent.id, "--preset", "coherent", "--out", again]);
  expect(readJson(join(again, "summary.json")).posterior.chirp_mass.median).toBe(coherent.median_chirp_mass);
});

test("with no waveform named, each case of tidal signals chooses its model, and the report keeps them together", async () => {
  const scratch = scratchFolder();
  const [folder, spec] = [join(scratch, "campaign"), join(scratch, "spec.json")];
  const table = "mass_1,mass_2,luminosity_distance,lambda_1,lambda_2\n1.9,1.7,120,100,200\n12,10,500,0,0\n";
  writeFileSync(join(scratch, "table.csv"), table);
  const keys = { injections: "table.csv", injection_waveform: "IMRPhenomXAS_NRTidalv3", f_low: 35, f_high: 512 };
  writeFileSync(spec, JSON.stringify(keys));
  expect(await chirpscan(["campaign", "run", spec, "--out", folder])).toMatchObject({ status: 0 });
  const [stars, holes] = allRows(folder);
  expect(stars).toMatchObject({ waveform: "IMRPhenomXAS_NRTidalv3", waveform_choice: "auto", true_lambda_2: 200 });
  expect(stars.median_lambda_tilde).toBeGreaterThan(0);
  expect(holes).toMatchObject({ waveform: "IMRPhenomD", waveform_choice: "auto", median_lambda_tilde: null });
  expect(readJson(join(folder, "summary.json")).arms).toHaveLength(1);
});
