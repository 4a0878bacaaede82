import fc from "fast-check";
import { expect, test } from "vitest";
import { planOf } from "../../src/campaign/running/plan.ts";
import { describeProgress } from "../../src/campaign/running/progress-bar.ts";
import { stepsOf } from "../../src/campaign/running/steps.ts";
import { progressOf } from "../../src/campaign/store/progress.ts";
import { nextBatchOf } from "../../src/campaign/store/rows.ts";
import { scratchFolder } from "../support/command.ts";

const armsOf = (presets, waveforms = ["IMRPhenomD"]) =>
  waveforms.flatMap((waveform) => presets.map((preset) => ({ preset, waveform })));

function planFor(cases, casesLeft, arms, folder = "") {
  return planOf({ folder, manifest: { id: "x", cases, arms } }, stepsOf(arms), casesLeft);
}

test("paper and coherent share their two iterations and the trigger's sky map; o4c and other waveforms share none", () => {
  const steps = stepsOf(armsOf(["paper", "o4c", "coherent"], ["IMRPhenomD", "TaylorF2"]));
  const shared = steps.filter(({ arms }) => arms.length > 1);
  const stages = ["iteration_1", "posterior_1", "iteration_2", "posterior_2", "trigger_sky_map"];
  expect(shared).toEqual([
    ...stages.map((stage) => ({ stage, arms: [0, 2] })),
    ...stages.map((stage) => ({ stage, arms: [3, 5] })),
  ]);
});

test("at any size, a campaign has under 500 children and a batch a history far under 10,240 events", () => {
  const sizes = fc.tuple(fc.integer({ min: 1, max: 1e7 }), fc.double({ min: 0, max: 1, noNaN: true }), fc.nat(7));
  const withinLimits = fc.property(sizes, ([cases, shareLeft, moreWaveforms]) => {
    const waveforms = Array.from({ length: 1 + moreWaveforms }, (_, index) => `model-${index}`);
    const plan = planFor(cases, Math.round(cases * shareLeft), armsOf(["paper", "o4c", "coherent"], waveforms));
    expect(plan.laneCount).toBeGreaterThan(0);
    expect(plan.laneCount).toBeLessThan(500);
    expect(plan.batchSize).toBeGreaterThan(0);
    expect(plan.batchSize * (plan.steps.length + 2)).toBeLessThan(10_240 / 4);
  });
  fc.assert(withinLimits, { seed: 1 });
});

test("the lanes' batches hold every case exactly once", () => {
  const plan = { ...planFor(103, 103, armsOf(["paper"]), scratchFolder()), laneCount: 7, batchSize: 4 };
  const seen = [];
  for (let lane = 0; lane < plan.laneCount; lane++) {
    for (let next = lane; next < plan.caseCount; ) {
      const batch = nextBatchOf({ plan, next });
      seen.push(...batch.cases);
      next = batch.next;
    }
  }
  expect(seen.sort((a, b) => a - b)).toEqual([...Array(103).keys()]);
});

test("the rate counts only the cases done since the latest start", () => {
  const progress = progressOf(1000, { ok: 398, failed: [4, 9] }, { unix_seconds: 50, cases_done: 200 }, 150);
  expect(describeProgress(progress)).toBe("400/1000 cases done, 2 failed, 2 cases/s, 5 min left");
});
