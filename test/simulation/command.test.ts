import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readStrain } from "../../src/formats/strain/read.ts";
import { CLI, chirpscan, scratchFolder } from "../support/command.ts";
import { complexSnr } from "./measures.ts";

const masses = ["--mass1", 36, "--mass2", 29];
const jsonAt = (...parts) => JSON.parse(readFileSync(join(...parts), "utf8"));

test("simulate prints a command that follows its signal up, whatever the folder is called", async () => {
  const out = join(scratchFolder(), "it's $HOME; here");
  const flags = ["--spin1z", -0.3, "--snr", 25, "--detectors", "h1,L1", "V1", "--out", out];
  const { status, stdout } = await chirpscan(["simulate", ...masses, ...flags]);
  expect(status).toBe(0);
  execFileSync("sh", ["-c", `chirpscan() { "$0" "${CLI}" "$@"; }; ${stdout}`, process.execPath], { stdio: "pipe" });
  const truth = jsonAt(out, "injection.json");
  const summary = jsonAt(out, "follow-up", "summary.json");
  expect(truth).toMatchObject({ mass_1: 36, chi_1: -0.3, network_optimal_snr: expect.closeTo(25, 6) });
  expect(summary.detectors).toEqual(["H1", "L1", "V1"]);
  expect(summary.trigger.mass1).not.toBe(36);
  expect(Math.abs(summary.iterations[1].network_snr - 25)).toBeLessThan(4);
  expect(Math.abs(summary.posterior.chirp_mass.median / truth.chirp_mass - 1)).toBeLessThan(0.1);
});

test("simulate without noise writes the signal alone, and states its SNR in the noise of a given curve", async () => {
  const folder = scratchFolder();
  const run = async (name, ...flags) => {
    const common = ["--distance", 800, "--noise", "none", "--detectors", "L1", "--out", join(folder, name)];
    expect((await chirpscan(["simulate", ...masses, ...common, ...flags])).status).toBe(0);
    return jsonAt(folder, name, "injection.json").network_optimal_snr;
  };
  const snr = await run("plain");
  const [strain] = await readStrain([{ path: join(folder, "plain", "L1.hdf5") }], {});
  expect(complexSnr(strain, strain).real).toBeCloseTo(snr, 6);

  const rows = readFileSync(join(folder, "plain", "L1-psd.txt"), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  const doubled = rows.map((row) => row.split(" ")).map(([hz, psd]) => `${hz} ${2 * Math.sqrt(psd)}`);
  writeFileSync(join(folder, "asd.txt"), doubled.join("\n"));
  expect(await run("noisier", "--asd", `L1=${join(folder, "asd.txt")}`)).toBeCloseTo(snr / 2, 3);
});

test("simulate records a precessing source with its heavier body first, and has it followed up by an aligned model", async () => {
  const out = scratchFolder();
  const source = ["--mass1", 20, "--mass2", 50, "--spin2x", 0.6, "--f-ref", 25, "--waveform", "IMRPhenomXPHM"];
  const { stdout } = await chirpscan(["simulate", ...source, "--snr", 20, "--out", out]);
  expect(stdout).toMatch(/--waveform IMRPhenomXAS /);
  const truth = jsonAt(out, "injection.json");
  expect(truth).toMatchObject({ mass_1: 50, spin_1x: 0.6, chi_p: 0.6, a_2: 0, reference_frequency: 25 });
});

describe("simulate refuses, and writes nothing for", () => {
  test.each([
    ["no distance", [], /Give --distance or --snr/],
    ["both a distance and an SNR", ["--distance", 100, "--snr", 10], /--snr.*--distance/],
    ["degrees", ["--snr", 10, "--dec", 45], /--dec.*Give radians/],
    ["an impossible spin", ["--snr", 10, "--spin2z", 1.5], /spin2z is 1.5/],
    ["tides that the model lacks", ["--snr", 10, "--tides", "SLy"], /IMRPhenomD has none.*IMRPhenomXAS_NRTidalv3/],
    ["in-plane spins that the model lacks", ["--snr", 10, "--spin1x", 0.5], /IMRPhenomXPHM has spins in the/],
    ["an unknown detector", ["--snr", 10, "--detectors", "T1"], /The detectors are H1/],
  ])("%s", async (_, flags, message) => {
    const out = join(scratchFolder(), "signal");
    const { status, stderr } = await chirpscan(["simulate", ...masses, ...flags, "--out", out]);
    expect([status, existsSync(out)]).toEqual([2, false]);
    expect(stderr).toMatch(message);
  });
});
