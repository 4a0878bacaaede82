// The whole follow-up of two neutron stars with tides, and an independent sampler beside it on a signal from LALSuite.
import { loadCandidate } from "../src/candidate-files/load.ts";
import { gpsTime } from "../src/detectors/gps-time.ts";
import type { DetectorName } from "../src/detectors/names.ts";
import { followUp } from "../src/follow-up/follow-up.ts";
import type { Candidate, Settings } from "../src/follow-up/input.ts";
import { median } from "../src/numerics/arrays.ts";
import { simulateCandidate } from "../src/simulation/candidate.ts";
import { injectionOf } from "../src/simulation/injection.ts";
import { overlap1d } from "../src/statistics/overlap.ts";
import type { Binary } from "../src/waveforms/binary.ts";
import { type BenchRow, cpuSecondsOf, hasPeer, runPeer, warmCpuSeconds, withScratchFolder } from "./harness.ts";

const NETWORK_SNRS = [10, 12, 15, 20, 25, 33, 50];
const COMPARED = ["chirp_mass", "mass_ratio", "chi_eff", "lambda_tilde"] as const;

/** The narrow chirp masses and the band's early end spare the peer time and memory. Both samplers get them. */
const PEER_SETTINGS = {
  fLowHz: 24,
  fHighHz: 1024,
  prior: {
    chirp_mass: [1.195, 1.201],
    mass_ratio: [0.25, 1],
    neutron_star_spin_max: 0.4,
    lambda_max: 5000,
    distance_max: 15_000,
  },
} satisfies Settings;

interface LalSignal {
  time: number;
  detectors: { name: DetectorName; strain: string; psd: string }[];
  binary: Binary;
  truth: Record<(typeof COMPARED)[number], number>;
}

/** A signal like GW170817, with its masses but not its spins as the trigger. */
export async function lalSignal(folder: string, seed: number): Promise<{ signal: LalSignal; candidate: Candidate }> {
  const signal = runPeer<LalSignal>("lal_neutron_stars.py", { folder, seed });
  const [strain, psd] = (["strain", "psd"] as const).map((kind) =>
    signal.detectors.map((files) => ({ detector: files.name, path: files[kind] })),
  );
  const trigger = { time: gpsTime(signal.time), binary: { ...signal.binary, spin1z: 0, spin2z: 0 } };
  return { signal, candidate: await loadCandidate({ strain, psd, trigger }) };
}

function overSnrs(): BenchRow {
  const injection = injectionOf({ mass1: 1.48, mass2: 1.28, lambda1: 300, lambda2: 700 });
  const seconds = NETWORK_SNRS.map((networkSnr, seed) => {
    const waveform = "IMRPhenomXAS_NRTidalv3";
    const { candidate } = simulateCandidate(injection, { detectors: ["H1", "L1"], seed, networkSnr, waveform });
    if (seed === 0) followUp(candidate);
    return cpuSecondsOf(() => followUp(candidate));
  });
  const note = `median over SNRs of ${NETWORK_SNRS.join(", ")}: ${seconds.map((value) => value.toFixed(1)).join(", ")} s`;
  return { task: "coherent with tides, 1.48 + 1.28 from 24 Hz", seconds: median(seconds), note };
}

async function besidePeer(folder: string): Promise<BenchRow> {
  const { signal, candidate } = await lalSignal(folder, 0);
  const { samples } = followUp(candidate, PEER_SETTINGS).source;
  const seconds = warmCpuSeconds(() => followUp(candidate, PEER_SETTINGS), 3);
  type Answer = { seconds: number; effectiveSamples: number; samples: Record<string, number[]> };
  const peer = runPeer<Answer>("tides.py", { ...signal, ...PEER_SETTINGS });
  const overlaps = COMPARED.map((name) => `${name} ${overlap1d(samples[name] ?? [], peer.samples[name]).toFixed(3)}`);
  const note = `overlaps: ${overlaps.join(", ")}; the peer has ${peer.effectiveSamples.toFixed(0)} effective samples`;
  return { task: "coherent with tides, SNR 33", seconds, peer: { name: "cogwheel", seconds: peer.seconds }, note };
}

export async function measure(): Promise<BenchRow[]> {
  return [overSnrs(), ...(hasPeer("cogwheel") ? [await withScratchFolder(besidePeer)] : [])];
}
