// The strain that pycbc_search.py searched: 128 s of Gaussian noise from a seed, with the signals of injections.csv and
// one more that no table lists. To write it: npm run build && node test/reference/search/strain.mjs FOLDER
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gpsTime, secondsBetween } from "../../../dist/src/detectors/gps-time.js";
import { writeStrain } from "../../../dist/src/formats/strain/write.js";
import { simulateCandidate } from "../../../dist/src/simulation/candidate.js";
import { injectionOf } from "../../../dist/src/simulation/injection.js";

const OPTIONS = { detectors: ["H1", "L1"], seed: 1, sampleRateHz: 1024 };
const UNLISTED = { mass1: 42, mass2: 38, distanceMpc: 2600, time: gpsTime(1380000112, 0.4) };

function listedInjections() {
  const lines = readFileSync(new URL("injections.csv", import.meta.url), "utf8")
    .trim()
    .split("\n");
  return lines.slice(1).map((line) => {
    const [seconds, mass1, mass2, spin1z, spin2z, distanceMpc, ...angles] = line.split(",").map(Number);
    const [ra, dec, inclination, polarization, phase] = angles;
    const placement = { distanceMpc, ra, dec, inclination, polarization, phase, time: gpsTime(seconds) };
    return injectionOf({ mass1, mass2, spin1z, spin2z, ...placement });
  });
}

/** Writes H1.hdf5 and L1.hdf5. */
export async function writeSearchedStrain(folder) {
  const nothing = injectionOf({ mass1: 60, mass2: 60, distanceMpc: 1e9, time: gpsTime(1380000124) });
  const { strain } = simulateCandidate(nothing, { ...OPTIONS, leastSeconds: 128 }).candidate;
  for (const injection of [...listedInjections(), injectionOf(UNLISTED)]) {
    const signals = simulateCandidate(injection, { ...OPTIONS, noise: "none" }).candidate.strain;
    for (const [index, { start, samples }] of strain.entries()) {
      const first = secondsBetween(start, signals[index].start) * OPTIONS.sampleRateHz;
      for (const [offset, sample] of signals[index].samples.entries()) samples[first + offset] += sample;
    }
  }
  for (const series of strain) await writeStrain(join(folder, `${series.detector}.hdf5`), series);
}

if (process.argv[1]?.endsWith("strain.mjs")) await writeSearchedStrain(process.argv[2]);
