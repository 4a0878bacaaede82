// What `chirpscan simulate` makes and writes.
import { join } from "node:path";
import type { FileOf } from "../../src/candidate-files/files.ts";
import { prepareOutputFolder } from "../../src/candidate-files/products.ts";
import { gpsSeconds } from "../../src/detectors/gps-time.ts";
import { type ByDetector, type DetectorName, detectorEntries } from "../../src/detectors/names.ts";
import { InputError } from "../../src/errors.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { locate } from "../../src/follow-up/filtering.ts";
import { writeAtomically, writeJson } from "../../src/formats/atomic-file.ts";
import { encodeCoinc } from "../../src/formats/ligolw/coinc-writer.ts";
import { readNoiseCurves } from "../../src/formats/noise/read.ts";
import { writeNoiseCurve } from "../../src/formats/noise/write.ts";
import { shellWord } from "../../src/formats/shell-word.ts";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { Random } from "../../src/numerics/random.ts";
import { type NoiseSource, type Simulation, simulateCandidate } from "../../src/simulation/candidate.ts";
import { DEFAULT_PLACEMENT, type Injection } from "../../src/simulation/injection.ts";
import { searchNear } from "../../src/simulation/search.ts";
import { trueParameters } from "../../src/simulation/truth.ts";
import type { Coinc } from "../../src/sky/coinc.ts";
import { type Binary, checkedBinary, describeBinary } from "../../src/waveforms/binary.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../../src/waveforms/registry.ts";

export interface SimulateFlags extends Binary, Omit<Injection, "binary" | "distanceMpc"> {
  distance?: number;
  snr?: number;
  detectors?: DetectorName[];
  noise: "gaussian" | "none";
  psd?: FileOf[];
  asd?: FileOf[];
  waveform: string;
  fLow?: number;
  sampleRate?: number;
  seed: number;
  out: string;
}

/** Under this a search would hardly have reported the signal. */
const FAINT_SNR = 7;

async function noiseSources(flags: SimulateFlags, detectors: DetectorName[]): Promise<ByDetector<NoiseSource>> {
  const sources: ByDetector<NoiseSource> = {};
  for (const [detector, curve] of detectorEntries(await readNoiseCurves(flags))) {
    if (detectors.includes(detector)) sources[detector] = { curve };
    else console.error(`warning: ${detector}'s curve is not used. Add ${detector} to --detectors.`);
  }
  return sources;
}

async function simulationFrom(flags: SimulateFlags): Promise<Simulation> {
  const { distance, snr, ra, dec, inclination, polarization, phase, time, detectors = ["H1", "L1"] } = flags;
  if (distance === undefined && snr === undefined)
    throw new InputError("The source has no distance. Give --distance or --snr.");
  const binary = checkedBinary(flags, "--spin1z or --spin2z");
  const distanceMpc = distance ?? DEFAULT_PLACEMENT.distanceMpc;
  return simulateCandidate(
    { binary, distanceMpc, ra, dec, inclination, polarization, phase, time },
    {
      detectors,
      seed: flags.seed,
      noise: flags.noise,
      networkSnr: snr,
      waveform: flags.waveform,
      fLowHz: flags.fLow,
      sampleRateHz: flags.sampleRate,
      sources: await noiseSources(flags, detectors),
    },
  );
}

/** The stand-in search's loudest template, with its SNR series. */
function triggerIn({ candidate, injection }: Simulation, { fLow, waveform, seed }: SimulateFlags): Coinc {
  const settings = { fLowHz: fLow, waveform };
  const { time, triggers } = searchNear(candidate, injection.binary, settings, new Random("search", seed));
  const analysis = prepareAnalysis({ ...candidate, time, triggers }, settings);
  const { binary } = triggers[0];
  return { binary, triggers: locate(analysis, binary).triggers, noise: candidate.noise };
}

function truthOf({ injection, optimalSnr, networkSnr }: Simulation, flags: SimulateFlags): object {
  return {
    format_version: 1,
    ...trueParameters(injection),
    psi: injection.polarization,
    phase: injection.phase,
    geocent_time: gpsSeconds(injection.time),
    optimal_snr: optimalSnr,
    network_optimal_snr: networkSnr,
    waveform: waveformModel(flags.waveform).name,
    noise: flags.noise,
    seed: flags.seed,
  };
}

function describe({ injection, networkSnr }: Simulation, trigger: Coinc): void {
  const triggerSnr = Math.hypot(...trigger.triggers.map(({ snr }) => snr));
  const distanceMpc = Number(injection.distanceMpc.toPrecision(4));
  console.error(
    `Injected ${describeBinary(injection.binary)} at ${distanceMpc} Mpc: optimal SNR ${networkSnr.toFixed(1)}.`,
  );
  console.error(`The stand-in search found ${describeBinary(trigger.binary)}: SNR ${triggerSnr.toFixed(1)}.`);
  if (networkSnr < FAINT_SNR) console.error("warning: the signal is so faint that the trigger may be noise.");
}

/** Writes the files, and returns the command that follows them up. */
export async function writeSimulation(flags: SimulateFlags): Promise<string> {
  const simulation = await simulationFrom(flags);
  const trigger = triggerIn(simulation, flags);
  const { strain, noise } = simulation.candidate;
  const strainPath = (detector: DetectorName): string => join(flags.out, `${detector}.hdf5`);
  const psdPath = (detector: DetectorName): string => join(flags.out, `${detector}-psd.txt`);
  const triggerPath = join(flags.out, "trigger.xml");
  await prepareOutputFolder(flags.out);
  for (const series of strain) await writeStrain(strainPath(series.detector), series);
  for (const [detector, curve] of detectorEntries(noise)) await writeNoiseCurve(psdPath(detector), curve);
  await writeAtomically(triggerPath, encodeCoinc(trigger));
  await writeJson(join(flags.out, "injection.json"), truthOf(simulation, flags));
  describe(simulation, trigger);

  const words = [
    ...["chirpscan", "follow-up", "--trigger", triggerPath],
    ...["--strain", ...strain.map(({ detector }) => `${detector}=${strainPath(detector)}`)],
    ...["--psd", ...strain.map(({ detector }) => `${detector}=${psdPath(detector)}`)],
    ...(flags.fLow === undefined ? [] : ["--f-low", String(flags.fLow)]),
    ...(flags.waveform === DEFAULT_WAVEFORM ? [] : ["--waveform", flags.waveform]),
    ...["--out", join(flags.out, "follow-up")],
  ];
  return words.map(shellWord).join(" ");
}
