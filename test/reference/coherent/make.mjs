// Makes quantiles.json: cogwheel's posterior of a simulated signal. Needs a build, and cogwheel in CHIRPSCAN_PYTHON.
import { writeFileSync } from "node:fs";
import { runPeer, withScratchFolder } from "../../../dist/bench/harness.js";
import { saveCandidate } from "../../../dist/bench/signals.js";
import { quantileOfSorted, sorted } from "../../../dist/src/numerics/arrays.js";
import { simulateCandidate } from "../../../dist/src/simulation/candidate.js";
import { injectionOf } from "../../../dist/src/simulation/injection.js";

const injection = { mass1: 32, mass2: 18, spin1z: 0.3, spin2z: -0.2, ra: 2, dec: 0.3, inclination: 0.9 };
const options = { detectors: ["H1", "L1"], seed: 1, networkSnr: 16, sampleRateHz: 2048 };
/** The chirp masses are our choice; the other limits are cogwheel's own. */
const prior = { chirp_mass: [14, 30], mass_ratio: [0.05, 1], spin_max: 1, distance_max: 15_000 };
const levels = [0.02, 0.05, 0.25, 0.5, 0.75, 0.95, 0.98];

const { candidate } = simulateCandidate(injectionOf(injection), options);
const { seconds, effectiveSamples, samples } = await withScratchFolder(async (folder) =>
  runPeer("coherent.py", {
    ...(await saveCandidate(folder, candidate)),
    chirpMass: 20.7,
    chirpMassRange: prior.chirp_mass,
  }),
);
const quantiles = Object.fromEntries(
  Object.entries(samples).map(([name, values]) => [
    name,
    levels.map((level) => Number(quantileOfSorted(sorted(values), level).toPrecision(5))),
  ]),
);
const stored = { injection, options, prior, effectiveSamples: Math.round(effectiveSamples), levels, quantiles };
writeFileSync(new URL("quantiles.json", import.meta.url), `${JSON.stringify(stored)}\n`);
console.log(`cogwheel took ${seconds.toFixed(0)} s of CPU time.`);
