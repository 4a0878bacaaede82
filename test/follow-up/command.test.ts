import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { gpsSeconds, gpsTime } from "../../src/detectors/gps-time.ts";
import { formatUtc } from "../../src/detectors/utc.ts";
import { writeNoiseCurve } from "../../src/formats/noise/write.ts";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { readTable } from "../../src/formats/table/read.ts";
import { sum } from "../../src/numerics/arrays.ts";
import { binaryOf, simulated, withFirstStrain } from "../support/candidates.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";

const folder = scratchFolder();
const file = (name) => join(folder, name);
const { candidate } = simulated(binaryOf(35, 30));
const time = gpsSeconds(candidate.time);
const summaryIn = (out) => JSON.parse(readFileSync(file(`${out}/summary.json`), "utf8"));

/** Flags given as undefined are left out. */
function followUp(out, changes = {}) {
  const flags = {
    strain: [file("H1.hdf5"), file("L1.hdf5")],
    psd: [`H1=${file("H1.txt")}`, `L1=${file("L1.txt")}`],
    time,
    mass1: 38,
    mass2: 27,
    out: file(out),
    ...changes,
  };
  const words = Object.entries(flags).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, value].flat(),
  );
  return chirpscan(["follow-up", ...words]);
}

beforeAll(async () => {
  for (const strain of candidate.strain) {
    await writeStrain(file(`${strain.detector}.hdf5`), strain);
    await writeNoiseCurve(file(`${strain.detector}.txt`), candidate.noise[strain.detector]);
  }
  const { H1 } = candidate.noise;
  await writeNoiseCurve(file("asd.txt"), { ...H1, psd: H1.psd.map(Math.sqrt) });
  await writeStrain(
    file("nan.hdf5"),
    withFirstStrain(candidate, (sample, at) => (Math.abs(at) < 0.01 ? Number.NaN : sample)).strain[0],
  );
  writeFileSync(file("cut.hdf5"), readFileSync(file("H1.hdf5")).subarray(0, 50_000));
  writeFileSync(file("prior.json"), '{"chirp_mass": [40, 20]}');
});

describe("follow-up", () => {
  it("writes every product, and reads its own coinc.xml back as a trigger", async () => {
    const { status, stdout } = await followUp("whole", { preset: "paper" });
    expect(status).toBe(0);
    expect(stdout).toMatch(/network SNR .* in H1, L1/);
    expect(readdirSync(file("whole")).sort().join(" ")).toBe(
      "coinc.xml em_bright.json mchirp_source.json p_astro.json posterior.h5 posterior.parquet report.html " +
        "skymap.multiorder.fits summary.json templates.parquet",
    );
    const summary = summaryIn("whole");
    const templates = await readTable(file("whole/templates.parquet"));
    expect(summary).toMatchObject({ format_version: 1, preset: "paper", detectors: ["H1", "L1"], f_low: 20 });
    expect(templates.rowCount).toBe(summary.iterations[0].templates + summary.iterations[1].templates);
    expect(Math.max(...templates.numbers("network_snr"))).toBe(summary.iterations[1].network_snr);
    expect(sum(templates.numbers("weight"))).toBeCloseTo(2, 9);
    expect((await readTable(file("whole/posterior.parquet"))).rowCount).toBeGreaterThanOrEqual(2000);

    const fromCoinc = {
      trigger: file("whole/coinc.xml"),
      time: undefined,
      mass1: undefined,
      mass2: undefined,
      psd: undefined,
      preset: "paper",
    };
    expect((await followUp("again", fromCoinc)).status).toBe(0);
    expect(summaryIn("again").trigger.network_snr).toBeCloseTo(summary.iterations[1].network_snr, 1);
  });

  it("runs coherent by default, and takes files and masses in either order, and negative spins", async () => {
    const reversed = {
      strain: [file("L1.hdf5"), file("H1.hdf5")],
      mass1: 27,
      mass2: 38,
      spin1z: -0.2,
    };
    expect((await followUp("coherent", reversed)).status).toBe(0);
    expect(summaryIn("coherent")).toMatchObject({
      preset: "coherent",
      detectors: ["H1", "L1"],
      trigger: { mass1: 38, spin2z: -0.2 },
    });
    expect(Object.keys(summaryIn("coherent").posterior)).toEqual(
      expect.arrayContaining(["chi_1", "chi_2", "ra", "dec", "theta_jn"]),
    );
  });

  it("finds the signal from a time in UTC alone", async () => {
    const utc = formatUtc(gpsTime(Math.round(time)));
    const { status, stdout } = await followUp("utc", {
      time: utc,
      mass1: undefined,
      mass2: undefined,
      preset: "paper",
    });
    expect([status, summaryIn("utc").signal_found]).toEqual([0, true]);
    expect(Number(/merger +GPS (\S+)/.exec(stdout)[1])).toBeCloseTo(time, 1);
  });

  it.each([
    ["a time that is neither GPS nor UTC", { time: "14/09/2015" }, /--time.*UTC/],
    ["a window longer than what is read", { "time-window": 100 }, /--time-window from 0 to 30/],
    ["a spin without masses", { mass2: undefined, spin1z: 0.3 }, /both masses/],
    ["no masses and no search", { mass1: undefined, mass2: undefined, search: "never" }, /--search auto/],
    ["a missing file", { strain: file("none.hdf5") }, /none\.hdf5/],
    ["a truncated file", { strain: [file("cut.hdf5"), file("L1.hdf5")] }, /cut\.hdf5/],
    ["a time outside the data", { time: time + 1000 }, /H1\.hdf5.*(outside|cover)/],
    ["NaN on the signal", { strain: file("nan.hdf5"), psd: `H1=${file("H1.txt")}` }, /nan\.hdf5.*gap/],
    ["a negative mass", { mass1: -3 }, /mass1 is -3/],
    ["a mass that merges below the band", { mass1: 3e4, mass2: 2e4 }, /masses 30000/],
    ["a spin above 1", { spin1z: 1.2 }, /spin1z is 1\.2/],
    ["an ASD given as a PSD", { psd: `H1=${file("asd.txt")}` }, /asd\.txt.*ASD/],
    ["a prior in the wrong order", { prior: file("prior.json") }, /prior\.json.*chirp_mass/],
    ["a band upside down", { "f-low": 500, "f-high": 100 }, /500 to 100 Hz/],
    ["an unknown waveform", { waveform: "IMRPhenomZ" }, /IMRPhenomZ.*IMRPhenomD/],
    ["no trigger", { time: undefined }, /--time/],
    ["a file in place of the folder", { out: file("H1.txt") }, /H1\.txt cannot take the results/],
  ])("refuses %s with status 2, its cause, and no stack trace", async (_, changes, cause) => {
    const { status, stdout, stderr } = await followUp("refused", changes);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect([status, stdout, existsSync(file("refused"))]).toEqual([2, "", false]);
  });
});
