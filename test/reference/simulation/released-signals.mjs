// Writes released-signals.json: what version 0.1.0 drew and simulated from some seeds. Never remake it with a later one.
//   node test/reference/simulation/released-signals.mjs BUILT_COPY_OF_0.1.0
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { z } from "zod";

const folder = resolve(process.argv[2]);
const { Random } = await import(`${folder}/dist/src/numerics/random.js`);
const { simulateCandidate } = await import(`${folder}/dist/src/simulation/candidate.js`);
const { drawInjection } = await import(`${folder}/dist/src/simulation/population.js`);
const { simulationFields } = await import(`${folder}/dist/src/simulation/spec.js`);

const groupsOf = (name) =>
  z.object(simulationFields).parse(JSON.parse(readFileSync(`${folder}/campaigns/${name}.json`, "utf8"))).population
    .groups;

const cases = [...groupsOf("pop-1").slice(1), ...groupsOf("calibration").slice(1)].map((group, seed) => {
  const random = new Random("released", seed);
  const injection = Array.from({ length: 50 }, () => drawInjection(group, random)).at(-1);
  const waveform = ["IMRPhenomD", "IMRPhenomXAS"][seed % 2];
  const options = {
    detectors: ["L1"],
    seed,
    waveform,
    networkSnr: 30,
    noiseProjections: { L1: { real: 1, imag: -1 } },
  };
  const [{ samples, sampleRateHz }] = simulateCandidate(injection, options).candidate.strain;
  const eachSecond = samples.filter((_, index) => index % sampleRateHz === 0);
  return { group, injection, options, samples: [...eachSecond.slice(-8)] };
});
writeFileSync(new URL("released-signals.json", import.meta.url), `${JSON.stringify(cases)}\n`);
