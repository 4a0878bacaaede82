// What `chirpscan simulate` makes and writes.
import { join } from "node:path";
import type { FileOf } from "../../../src/candidate-files/files.ts";
import { type ByDetector, type DetectorName, detectorEntries } from "../../../src/detectors/names.ts";
import { InputError } from "../../../src/errors.ts";
import { prepareAnalysis } from "../../../src/follow-up/analysis.ts";
import { locate } from "../../../src/follow-up/filtering.ts";
import { writeAtomically, writeJson } from "../../../src/formats/atomic-file.ts";
import { encodeCoinc } from "../../../src/formats/ligolw/coinc-writer.ts";
import { readNoiseCurves } from "../../../src/formats/noise/read.ts";
import { writeNoiseCurve } from "../../../src/formats/noise/write.ts";
import { shellWord } from "../../../src/formats/shell-word.ts";
import { writeStrain } from "../../../src/formats/strain/write.ts";
import { Random } from "../../../src/numerics/random.ts";
import {
  excessLoudness,
  type NoiseSource,
  type Simulation,
  simulateCandidate,
} from "../../../src/simulation/candidate.ts";
import { DEFAULT_PLACEMENT, injectionOf, type Placement } from "../../../src/simulation/injection.ts";
import { drawTides, injectorOf } from "../../../src/simulation/injector.ts";
import { searchNear } from "../../../src/simulation/search.ts";
import { trueParameters } from "../../../src/simulation/truth.ts";
import type { Coinc } from "../../../src/sky/coinc.ts";
import { describeBinary } from "../../../src/waveforms/binary.ts";
import type { SourceValues } from "../../../src/waveforms/full-binary.ts";
import { imrPhenomXas } from "../../../src/waveforms/imrphenomxas/model.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../../../src/waveforms/registry.ts";
import {
  clearSimulationFolder,
  FOLLOW_UP_FOLDER,
  psdFile,
  strainFile,
  TRIGGER_FILE,
  TRUTH_FILE,
} from "./simulation-folder.ts";
import { givenReferenceHz, type ReferenceFlag } from "./source-flags.ts";

export interface SimulateFlags extends SourceValues, ReferenceFlag, Omit<Placement, "distanceMpc"> {
  tides?: string;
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
  const { distance, snr, waveform, seed, detectors = ["H1", "L1"] } = flags;
  if (distance === undefined && snr === undefined)
    throw new InputError("The source has no distance. Give --distance or --snr.");
  const referenceHz = givenReferenceHz(flags);
  const distanceMpc = distance ?? DEFAULT_PLACEMENT.distanceMpc;
  const given = injectionOf({ ...flags, referenceHz, distanceMpc }, "simulate");
  const options = {
    detectors,
    seed,
    noise: flags.noise,
    networkSnr: snr,
    waveform,
    fLowHz: flags.fLow,
    hasReferencePhase: referenceHz !== undefined,
    sampleRateHz: flags.sampleRate,
    sources: await noiseSources(flags, detectors),
  };
  if (flags.tides === undefined) return simulateCandidate(given, options);
  const injector = injectorOf({ injection_waveform: waveform, injection_tides: flags.tides });
  // An equation of state needs source-frame masses, and so the distance. Tides hardly change the SNR that sets it.
  const placed = snr === undefined ? given : simulateCandidate(given, { ...options, noise: "none" }).injection;
  const tides = drawTides(placed, injector, undefined, new Random("tides", seed));
  return simulateCandidate({ ...placed, tides }, options);
}

/** The model that searches the strain and follows it up. Those have only the dominant mode. */
function analysisWaveform({ waveform }: SimulateFlags): string {
  return waveformModel(waveform).harmonics ? imrPhenomXas.name : waveform;
}

/** The stand-in search's loudest template, with its SNR series. */
function triggerIn({ candidate, injection }: Simulation, flags: SimulateFlags): Coinc {
  const settings = { fLowHz: flags.fLow, waveform: analysisWaveform(flags) };
  const { time, triggers } = searchNear(candidate, injection.binary, settings, new Random("search", flags.seed));
  const analysis = prepareAnalysis({ ...candidate, time, triggers }, settings);
  const { binary } = triggers[0];
  return { binary, triggers: locate(analysis, binary).triggers, noise: candidate.noise };
}

function truthOf({ injection, optimalSnr, networkSnr }: Simulation, flags: SimulateFlags): object {
  const { spin1x, spin1y, spin2x, spin2y, referenceHz } = injection.inPlaneSpins;
  return {
    format_version: 1,
    ...trueParameters(injection),
    iota: injection.inclination,
    spin_1x: spin1x,
    spin_1y: spin1y,
    spin_2x: spin2x,
    spin_2y: spin2y,
    reference_frequency: referenceHz,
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
  const { lambda1, lambda2 } = injection.tides;
  if (lambda1 + lambda2 > 0)
    console.error(`Its tidal deformabilities are ${lambda1.toFixed(0)} and ${lambda2.toFixed(0)}.`);
  console.error(`The stand-in search found ${describeBinary(trigger.binary)}: SNR ${triggerSnr.toFixed(1)}.`);
  if (networkSnr < FAINT_SNR) console.error("warning: the signal is so faint that the trigger may be noise.");
}

/** Writes the files, and returns the command that follows them up. */
export async function writeSimulation(flags: SimulateFlags): Promise<string> {
  const simulation = await simulationFrom(flags);
  const tooLoud = excessLoudness(simulation);
  if (tooLoud) console.error(`warning: ${tooLoud}`);
  const trigger = triggerIn(simulation, flags);
  const { strain, noise } = simulation.candidate;
  const strainPath = (detector: DetectorName): string => join(flags.out, strainFile(detector));
  const psdPath = (detector: DetectorName): string => join(flags.out, psdFile(detector));
  const triggerPath = join(flags.out, TRIGGER_FILE);
  const inputs = [...(flags.psd ?? []), ...(flags.asd ?? [])].map(({ path }) => path);
  await clearSimulationFolder(
    flags.out,
    strain.map(({ detector }) => detector),
    inputs,
  );
  for (const series of strain) await writeStrain(strainPath(series.detector), series);
  for (const [detector, curve] of detectorEntries(noise)) await writeNoiseCurve(psdPath(detector), curve);
  await writeAtomically(triggerPath, encodeCoinc(trigger));
  await writeJson(join(flags.out, TRUTH_FILE), truthOf(simulation, flags));
  describe(simulation, trigger);

  const words = [
    ...["chirpscan", "follow-up", "--trigger", triggerPath],
    ...["--strain", ...strain.map(({ detector }) => `${detector}=${strainPath(detector)}`)],
    ...["--psd", ...strain.map(({ detector }) => `${detector}=${psdPath(detector)}`)],
    ...(flags.fLow === undefined ? [] : ["--f-low", String(flags.fLow)]),
    ...(flags.waveform === DEFAULT_WAVEFORM ? [] : ["--waveform", analysisWaveform(flags)]),
    ...["--out", join(flags.out, FOLLOW_UP_FOLDER)],
  ];
  return words.map(shellWord).join(" ");
}
