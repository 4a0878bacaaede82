// A case's injection: draw, simulate and search, until the search finds one.
import { type ByDetector, DETECTOR_NAMES, type DetectorName, detectorEntries } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import type { Candidate, Settings } from "../follow-up/input.ts";
import { Random } from "../numerics/random.ts";
import { requireInRange } from "../waveforms/model.ts";
import { DEFAULT_F_LOW_HZ, excessLoudness, type NoiseSource, type Simulation, simulateCandidate } from "./candidate.ts";
import type { SimulatedCase } from "./cases.ts";
import type { Injection } from "./injection.ts";
import { injectorOf } from "./injector.ts";
import { defaultNoiseCurve, namedNoiseCurve } from "./noise-curves.ts";
import { drawInjection, drawObserving } from "./population.ts";
import { curveOfRecording } from "./recorded-noise.ts";
import { estimateGain, Screen } from "./screen.ts";
import { searchNear } from "./search.ts";
import type { Complex } from "./signal.ts";
import type { Group, LoadedNoise, Population, SimulationSpec } from "./spec.ts";

export interface SimulationContext {
  spec: SimulationSpec & { f_low?: Settings["fLowHz"] };
  seed: number;
  noise: LoadedNoise;
}

/** All that the strain is made from. */
interface Trial {
  injection: Injection;
  detectors: DetectorName[];
  noiseSeed: string;
  noiseProjections: ByDetector<Complex>;
  /** If its group has a model of its own. */
  waveform?: string;
}

/** Small, and safe to store as JSON. */
export interface FoundInjection extends Trial {
  /** Of the network. */
  optimalSnr: number;
  search: ReturnType<typeof searchNear>;
  /** How many signals were drawn for this case, and how many of those were simulated and searched. */
  draws: number;
  searches: number;
}

export interface Finding {
  found: FoundInjection;
  candidate: Candidate;
}

/** Either takes a minute or more. */
const MOST_DRAWS = 2_000_000;
const MOST_SEARCHES = 500;

function noiseSourceOf(detector: DetectorName, { spec, noise }: SimulationContext): NoiseSource {
  const named = spec.noise?.[detector];
  if (typeof named === "string") return { curve: namedNoiseCurve(named) };
  const { curve, recording } = noise[detector] ?? {};
  return { recording, curve: curve ?? (recording ? curveOfRecording(recording) : defaultNoiseCurve(detector)) };
}

function noiseSources(detectors: readonly DetectorName[], context: SimulationContext): ByDetector<NoiseSource> {
  return Object.fromEntries(detectors.map((detector) => [detector, noiseSourceOf(detector, context)]));
}

/** The signal must be whole wherever any analysis starts. */
function lowestHz({ spec: { f_low = {} } }: SimulationContext): number {
  return Math.min(DEFAULT_F_LOW_HZ, ...(typeof f_low === "number" ? [f_low] : Object.values(f_low)));
}

function simulate(
  { injection, detectors, noiseSeed, noiseProjections, waveform }: Trial,
  context: SimulationContext,
): Simulation {
  const { injection_waveform, noise_estimate_seconds } = context.spec;
  const simulation = simulateCandidate(injection, {
    detectors: DETECTOR_NAMES.filter((detector) => detectors.includes(detector)),
    seed: noiseSeed,
    noiseProjections,
    sources: noiseSources(detectors, context),
    waveform: waveform ?? injection_waveform,
    fLowHz: lowestHz(context),
    leastSeconds: noise_estimate_seconds,
  });
  // With no curves, the search and the follow-up each estimate them, as they would from a user's strain.
  return noise_estimate_seconds ? { ...simulation, candidate: { ...simulation.candidate, noise: {} } } : simulation;
}

function searched(trial: Trial, context: SimulationContext, draws: number, searches: number): Finding {
  const simulation = simulate(trial, context);
  const tooLoud = excessLoudness(simulation);
  if (tooLoud) throw new InputError(tooLoud);
  const { candidate, networkSnr } = simulation;
  const random = new Random("search", trial.noiseSeed);
  const search = searchNear(candidate, trial.injection.binary, { fLowHz: context.spec.f_low }, random);
  return {
    found: { ...trial, optimalSnr: networkSnr, search, draws, searches },
    candidate: { ...candidate, time: search.time, triggers: search.triggers },
  };
}

function thresholdFor(detectors: DetectorName[], group: Group, population: Population): number {
  const { snr_threshold, single_detector_threshold = 0 } = population;
  if (detectors.length > 1) return group.snr_threshold ?? snr_threshold;
  if (group.snr_threshold !== undefined) return Math.max(group.snr_threshold, single_detector_threshold);
  return population.single_detector_threshold ?? snr_threshold;
}

function findInPopulation(
  { id, rank }: SimulatedCase,
  group: Group,
  population: Population,
  context: SimulationContext,
): Finding {
  const injector = injectorOf(context.spec, group);
  const { model } = injector;
  const sources = noiseSources(population.networks.flat(), context);
  const screen = new Screen(model, detectorEntries(sources), lowestHz(context));
  const gain = estimateGain(context.spec.noise_estimate_seconds);
  const random = new Random("population", context.seed, id);
  let draws = 0;
  let searches = 0;
  while (draws < MOST_DRAWS && searches < MOST_SEARCHES) {
    draws++;
    const detectors = drawObserving(population, rank, random);
    if (detectors.length < group.min_detectors) continue;
    const injection = drawInjection(group, random, injector);
    requireInRange(model, injection.binary);
    const noiseProjections: ByDetector<Complex> = {};
    for (const detector of detectors) {
      if (!sources[detector]?.recording) noiseProjections[detector] = { real: random.normal(), imag: random.normal() };
    }
    const threshold = thresholdFor(detectors, group, population);
    if (screen.rulesOut(injection, detectors, noiseProjections, threshold / gain)) continue;
    searches++;
    const noiseSeed = `${context.seed} ${id} ${draws}`;
    const trial = {
      injection,
      detectors,
      noiseProjections,
      noiseSeed,
      ...(group.injection_waveform && { waveform: model.name }),
    };
    const finding = searched(trial, context, draws, searches);
    if (finding.found.search.networkSnr >= threshold) return finding;
  }
  throw new InputError(
    `The group ${group.name} gave no signal above the threshold in ${draws} draws and ${searches} searches. ` +
      "Bring its sources nearer, or lower snr_threshold.",
  );
}

/** A table's injection is followed up however faint it is. A population is drawn from until one passes its threshold. */
export function findInjection(simulated: SimulatedCase, context: SimulationContext): Finding {
  const { population, injections } = context.spec;
  const { id, injection } = simulated;
  if (injection && injections) {
    const trial = {
      injection,
      detectors: injections.detectors,
      noiseProjections: {},
      noiseSeed: `${context.seed} ${id}`,
    };
    return searched(trial, context, 1, 1);
  }
  const group = population?.groups.find(({ name }) => name === simulated.group);
  if (!population || !group) throw new Error(`The case ${id} does not belong to this spec.`);
  return findInPopulation(simulated, group, population, context);
}

/** The candidate that `findInjection` gave, to the last bit. */
export function candidateOf(found: FoundInjection, context: SimulationContext): Candidate {
  const { time, triggers } = found.search;
  return { ...simulate(found, context).candidate, time, triggers };
}
