import { expect, test } from "vitest";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { runStages } from "../../src/follow-up/stages.ts";
import { eventOf } from "../../src/watch/louder.ts";
import { binaryOf, simulated } from "../support/candidates.ts";

const { candidate } = simulated(binaryOf(40, 30), { sampleRateHz: 1024 });
const analysis = prepareAnalysis({ ...candidate, triggers: [{ binary: binaryOf(50, 30) }] }, { preset: "paper" });
const real = runStages(["iteration_1"], analysis, {}).iteration_1.value.loudest;

/** The stages that give events, if the search's template, the iterations and the posterior's peak have these SNRs. */
function stagesWithEvents(snrs) {
  const [trigger, first, second, peak] = snrs.map((networkSnr) => ({ ...real, networkSnr }));
  const values = {
    iteration_1: { trigger, loudest: first },
    iteration_2: { loudest: second },
    coherent: { peak: peak && { loudest: peak } },
    source: {},
  };
  return Object.keys(values).filter((stage) => eventOf(stage, analysis, (name) => values[name]));
}

test.each([
  [[14, 15, 16], "iteration_1 iteration_2"],
  [[14, 16, 15], "iteration_1"],
  [[15, 15, 14], ""],
  [[15, 15, 15, 16], "coherent"],
  [[15, 15, 15, 14], ""],
  [[14, 16, 16, 15], "iteration_1 coherent"],
])("the SNRs %j give the events: %s", (snrs, stages) => {
  expect(stagesWithEvents(snrs).join(" ")).toBe(stages);
});
