import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { runAllStages } from "../../src/follow-up/follow-up.ts";
import { ALONE } from "../../src/numerics/team.ts";
import { linkThreads, ThreadTeam } from "../../src/threads/thread-team.ts";
import { binaryOf, simulated } from "../support/candidates.ts";
import { chirpscan, scratchFolder } from "../support/command.ts";

const bounds = (first, end) => [first, end];
const fail = () => {
  throw new Error("failed");
};

describe("a team", () => {
  const expected = ALONE.share(10, 4, bounds);

  it("cuts a loop into parts, of which the last may be short", () => {
    expect(expected.join(" ")).toBe("0,4 4,8 8,10");
  });

  it("hands a late thread the parts that are done, loop after loop", () => {
    const [early, late] = linkThreads(2).map((link) => new ThreadTeam(link));
    early.share(10, 4, bounds);
    early.share(3, 4, bounds);
    expect(late.share(10, 4, fail)).toEqual(expected);
    expect(late.share(3, 4, fail)).toEqual([[0, 3]]);
  });

  it("does the part of a thread that died with it", () => {
    const [dying, surviving] = linkThreads(2).map((link) => new ThreadTeam(link));
    expect(() => dying.share(10, 4, fail)).toThrow();
    expect(surviving.share(10, 4, bounds)).toEqual(expected);
  });

  it("goes on after a loop that failed", () => {
    const team = new ThreadTeam(linkThreads(1)[0]);
    expect(() => team.share(10, 4, fail)).toThrow();
    expect(team.share(10, 4, bounds)).toEqual(expected);
  });
});

it.each([
  ["coherent", "IMRPhenomD"],
  ["paper", "mbta"],
])("%s with %s gives the same result when its parts are done backwards", (preset, waveform) => {
  const backwards = {
    share: (count, partLength, work) =>
      ALONE.share(count, partLength, bounds)
        .reverse()
        .map(([first, end]) => work(first, end))
        .reverse(),
  };
  const { candidate } = simulated(binaryOf(35, 30));
  const [one, other] = [ALONE, backwards].map((team) =>
    runAllStages(prepareAnalysis(candidate, { preset, waveform }, team)),
  );
  expect(other.source.samples).toEqual(one.source.samples);
  expect(other.skyMap).toEqual(one.skyMap);
});

it("follow-up --threads all writes the samples and templates of one thread", async () => {
  const folder = scratchFolder();
  await chirpscan(["simulate", "--mass1", 30, "--mass2", 20, "--snr", 15, "--out", folder]);
  const inputs = [
    "--trigger",
    join(folder, "trigger.xml"),
    "--strain",
    join(folder, "H1.hdf5"),
    join(folder, "L1.hdf5"),
  ];
  for (const threads of ["1", "all"]) {
    const flags = ["--preset", "coherent", "--threads", threads, "--out", join(folder, threads)];
    expect((await chirpscan(["follow-up", ...inputs, ...flags])).status).toBe(0);
  }
  for (const name of ["posterior.parquet", "templates.parquet"]) {
    expect(readFileSync(join(folder, "all", name)).equals(readFileSync(join(folder, "1", name)))).toBe(true);
  }
});
