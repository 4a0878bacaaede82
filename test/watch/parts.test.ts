import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { InputError } from "../../src/errors.ts";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { Gate } from "../../src/watch/gate.ts";
import { Inbox } from "../../src/watch/inbox.ts";
import { WatchLayout } from "../../src/watch/layout.ts";
import { chooseStrain, StrainFolder } from "../../src/watch/strain-folder.ts";
import { loadWhenComplete } from "../../src/watch/strain-wait.ts";
import { scratchFolder } from "../support/command.ts";

const PATIENTLY = { timeout: 100_000 };
const T = 1_400_000_000;
const need = { time: T + 0.5, span: [T - 8, T + 5], detectors: ["H1", "L1"] };

/** Files of 4 s, from T + `from` to T + `to`. */
const frames = (detector, from, to) =>
  Array.from({ length: (to - from) / 4 }, (_, index) => T + from + 4 * index).map((start) => ({
    path: `${detector}@${start - T}`,
    detector,
    start,
    end: start + 4,
  }));

describe("the strain for a trigger", () => {
  const whole = frames("H1", -12, 16);

  test("it is complete when each of the trigger's detectors reaches the end of the span; later files are left out", () => {
    const { files, awaited } = chooseStrain([...whole, ...frames("L1", -4, 8)], need);
    expect(awaited).toEqual([]);
    expect(files.map(({ path }) => path).join(" ")).toBe("H1@-12 H1@-8 H1@-4 H1@0 H1@4 L1@-4 L1@0 L1@4");
  });

  test.each([
    ["absent", []],
    ["late", frames("L1", -12, 4)],
    ["missing a file", [...frames("L1", -12, -4), ...frames("L1", 0, 8)]],
  ])("a detector that is %s is awaited", (_title, own) => {
    expect(chooseStrain([...whole, ...own], need).awaited).toEqual(["L1"]);
  });

  test("a detector outside the trigger is awaited if it lags, and not if it is down", () => {
    const pair = [...whole, ...frames("L1", -12, 16)];
    expect(chooseStrain([...pair, ...frames("V1", -40, -12)], need).awaited).toEqual(["V1"]);
    expect(chooseStrain([...pair, ...frames("V1", -200, -100)], need)).toEqual(chooseStrain(pair, need));
  });

  test("a file is known by its conventional name, or else by reading it; others are passed over", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "H1"));
    for (const name of [`H1/H-H1_llhoft-${T}-4.gwf`, `.L-L1_llhoft-${T}-4.gwf`, "half-written.hdf5", "notes.md"]) {
      writeFileSync(join(folder, name), "\x89HDF");
    }
    const series = {
      detector: "V1",
      start: gpsTime(T),
      sampleRateHz: 1024,
      samples: new Float64Array(2048).fill(1e-21),
    };
    await writeStrain(join(folder, "virgo.h5"), series);
    expect(await new StrainFolder(folder, undefined).stretches()).toEqual([
      { path: join(folder, `H1/H-H1_llhoft-${T}-4.gwf`), detector: "H1", start: T, end: T + 4 },
      { path: join(folder, "virgo.h5"), detector: "V1", start: T, end: T + 2 },
    ]);
  });

  const waitOn = (stretches, seconds, load) =>
    loadWhenComplete(need, { folder: { folder: "frames", stretches: async () => stretches }, seconds, load });

  test("a file that cannot be read yet is read again", async () => {
    const load = vi.fn().mockRejectedValueOnce(new InputError("cut short"));
    await waitOn([...whole, ...frames("L1", -12, 16)], 100, load);
    expect(load.mock.calls.map(([{ warning }]) => warning)).toEqual([undefined, undefined]);
  });

  test("when time is up, what there is serves with a warning, and nothing at all is refused", async () => {
    const load = vi.fn();
    await waitOn(whole, 0.2, load);
    expect(load).toHaveBeenCalledExactlyOnceWith({
      strain: expect.any(Array),
      isFinal: true,
      warning: "The strain of L1 was incomplete after 0.2 s.",
    });
    await expect(waitOn([], 0.2, load)).rejects.toThrow(/frames had no strain at GPS 1400000000.500.*--strain-wait/);
  });
});

describe("the inbox", () => {
  async function serving(settleSeconds, take, work) {
    const folder = scratchFolder();
    const closing = new AbortController();
    const log = vi.fn();
    const served = new Inbox(folder, settleSeconds).serve(take, closing.signal, log);
    await work(folder, log).finally(() => closing.abort());
    await served;
  }

  test("a file is offered at once, and again when it grows; temporary names and p_astro files are not", async () => {
    const take = vi.fn(async () => false);
    await serving(1e6, take, async (folder) => {
      for (const name of [".a.xml", "a.xml.tmp", "a.p_astro.json", "b.XML.gz"]) writeFileSync(join(folder, name), "<");
      await vi.waitFor(() => expect(take).toHaveBeenCalledTimes(1), PATIENTLY);
      appendFileSync(join(folder, "b.XML.gz"), "more");
      await vi.waitFor(() => expect(take).toHaveBeenCalledTimes(2), PATIENTLY);
    });
    expect(take.mock.calls.map(([{ path, settled }]) => [basename(path), settled])).toEqual([
      ["b.XML.gz", false],
      ["b.XML.gz", false],
    ]);
  });

  test("a passing fault is said once, and the file is offered until it is taken", async () => {
    const full = Object.assign(new Error(), { code: "ENOSPC" });
    const take = vi
      .fn(async () => true)
      .mockRejectedValueOnce(full)
      .mockRejectedValueOnce(full);
    await serving(1e6, take, async (folder, log) => {
      writeFileSync(join(folder, "a.json"), "{}");
      await vi.waitFor(() => expect(take).toHaveBeenCalledTimes(3), PATIENTLY);
      expect(log).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("ENOSPC"));
    });
  });
});

test("the gate lets the lowest rank through next, and a failure frees its place", async () => {
  const gate = new Gate(1);
  const order = [];
  const failing = gate.pass("first", 5, () => Promise.reject(new Error("failed")));
  const others = [9, 2, 7].map((rank) => gate.pass(`${rank}`, rank, async () => order.push(rank)));
  await expect(failing).rejects.toThrow("failed");
  await Promise.all(others);
  expect(order).toEqual([2, 7, 9]);
});

test("a trigger's next stage finds its place kept, ahead of one that waits", async () => {
  const gate = new Gate(1);
  const order = [];
  const stage = (name, rank) => gate.pass(name, rank, async () => order.push(name));
  const first = stage("old", 1);
  const waiting = stage("young", 2);
  await first;
  await stage("old", 1);
  gate.leave("old");
  await waiting;
  expect(order).toEqual(["old", "old", "young"]);
});

test("a folder keeps the preset that it began with, unless another is asked for", async () => {
  const [plain, begunAsO4c] = [new WatchLayout(scratchFolder()), new WatchLayout(scratchFolder())];
  const presetOf = async (layout, asked) => (await layout.identity(asked)).preset;
  expect(await presetOf(plain)).toBe("coherent");
  const presets = [];
  for (const asked of ["o4c", undefined, "paper", undefined]) presets.push(await presetOf(begunAsO4c, asked));
  expect(presets).toEqual(["o4c", "o4c", "paper", "o4c"]);
});
