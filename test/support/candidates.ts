import { readFileSync } from "node:fs";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { gpsTime, secondsBetween } from "../../src/detectors/gps-time.ts";
import { DETECTOR_NAMES } from "../../src/detectors/names.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { sharedPath } from "./shared-data.ts";

export const REAL_EVENTS = ["GW150914", "GW151226", "GW170608", "GW190521"];

export function binaryOf(mass1, mass2, spin1z = 0, spin2z = spin1z) {
  return { mass1, mass2, spin1z, spin2z };
}

/** A signal in Gaussian noise, with the truth as its trigger. */
export function simulated(binary, { snr = 15, detectors = 2, seed = 1, ...options } = {}) {
  const injection = injectionOf({ ...binary, ra: 2, dec: 0.3, inclination: 0.9, polarization: 0.4 });
  return simulateCandidate(injection, {
    detectors: DETECTOR_NAMES.slice(0, detectors),
    seed,
    networkSnr: snr,
    ...options,
  });
}

/** Replaces each sample of the first detector by `change(sample, seconds from the candidate)`. */
export function withFirstStrain(candidate, change) {
  const [first, ...others] = candidate.strain;
  const startSeconds = secondsBetween(candidate.time, first.start);
  const samples = first.samples.map((sample, index) => change(sample, startSeconds + index / first.sampleRateHz));
  return { ...candidate, strain: [{ ...first, samples }, ...others] };
}

/** Adds a sine-Gaussian to the first detector. */
export function withBurst(base, { at, hz, seconds, peak }) {
  return withFirstStrain(
    base,
    (sample, time) =>
      sample + peak * Math.exp(-(((time - at) / seconds) ** 2)) * Math.sin(2 * Math.PI * hz * (time - at)),
  );
}

/** A real event with its rough trigger, and what the reference sampler found for it. */
export async function realEvent(name) {
  const read = (...parts) => JSON.parse(readFileSync(sharedPath("reference", ...parts), "utf8"));
  const event = read("events.json").events.find((each) => each.name === name);
  const files = (paths) =>
    paths && Object.entries(paths).map(([detector, path]) => ({ detector, path: sharedPath("reference", path) }));
  const candidate = await loadCandidate({
    strain: files(event.strain),
    psd: files(event.psd),
    asd: files(event.asd),
    trigger: { time: gpsTime(event.time), binary: { spin1z: 0, spin2z: 0, ...event.trigger } },
  });
  const band = { fLowHz: event.f_low, fHighHz: event.f_high };
  return { candidate, band, run: read(name, "run.json"), samplesPath: sharedPath("reference", event.reference) };
}
