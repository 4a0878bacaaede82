// One run of the sampler with a model of several harmonics, and the samples that come of it.
import { addSeconds, gpsSeconds } from "../../detectors/gps-time.ts";
import { indexOfMaximum, tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import { precessingSpin, spinAngles } from "../../waveforms/spin-angles.ts";
import type { Posterior } from "../coherent/posterior.ts";
import type { PosteriorSamples } from "../parameters.ts";
import { type AnnealingTask, anneal, type Evaluated, evaluatedRows } from "../sampler/annealing.ts";
import { posteriorSamples, SAMPLE_COUNT } from "../samples.ts";
import { atOrbitalPhase, type ViewedBinary, type ViewedSpace } from "../spaces/viewed.ts";
import type { ViewedStart } from "../spaces/viewed-start.ts";
import { type DetectorFit, directFits, geocentreSeconds } from "./direct.ts";
import { HarmonicLikelihood, type HarmonicObservation, SKY_SOURCES } from "./likelihood.ts";
import type { Evaluation } from "./marginal.ts";

type Sample = Evaluated<ViewedBinary, Evaluation>;

export interface HarmonicTask extends Omit<AnnealingTask<ViewedBinary, Evaluation>, "likelihood"> {
  domain: ViewedSpace;
  start: ViewedStart;
  observation: HarmonicObservation;
}

export interface HarmonicPosterior extends Posterior {
  /** How `mostLikely`, as a whole point, fits each detector. */
  fits: DetectorFit[];
}

function spinColumns(sources: ViewedBinary[]): Partial<PosteriorSamples> {
  const angles = sources.map((source) => spinAngles(source, { inclination: source.inclination, phase: 0 }));
  const column = (name: keyof (typeof angles)[number]): Float64Array =>
    tabulate(angles.length, (row) => angles[row][name]);
  return {
    theta_jn: column("thetaJn"),
    a_1: column("a1"),
    a_2: column("a2"),
    tilt_1: column("tilt1"),
    tilt_2: column("tilt2"),
    phi_12: column("phi12"),
    phi_jl: column("phiJl"),
    chi_p: tabulate(sources.length, (row) => precessingSpin(sources[row])),
  };
}

function columnsOf(samples: Sample[], { data, network, model }: HarmonicObservation): PosteriorSamples {
  const column = (pick: (sample: Sample) => number): Float64Array =>
    tabulate(samples.length, (row) => pick(samples[row]));
  const sources = samples.map(({ source }) => source);
  const binaries = sources.map(({ binary }) => binary);
  const distancesMpc = column(({ evaluation }) => evaluation.distanceMpc);
  return {
    ...posteriorSamples(binaries, distancesMpc),
    chi_1: column(({ source }) => source.binary.spin1z),
    chi_2: column(({ source }) => source.binary.spin2z),
    ra: column(({ evaluation }) => evaluation.ra),
    dec: column(({ evaluation }) => evaluation.dec),
    theta_jn: column(({ source }) => source.inclination),
    psi: column(({ evaluation }) => evaluation.psi),
    phase: column(({ evaluation }) => evaluation.phase),
    geocent_time: column(({ evaluation }) => gpsSeconds(addSeconds(data.time, geocentreSeconds(network, evaluation)))),
    log_likelihood: column(({ evaluation }) => evaluation.pointLogLikelihood),
    ...(model.harmonics?.precesses && spinColumns(sources)),
  };
}

/** Undefined if the start lies far from the prior. */
export function sampleHarmonics({ observation, ...task }: HarmonicTask, random: Random): HarmonicPosterior | undefined {
  const likelihood = new HarmonicLikelihood(observation, task.start, random);
  const sampling = anneal({ ...task, likelihood }, random);
  if (!sampling) return undefined;
  const { population, weights, ...diagnostics } = sampling;
  const samples = evaluatedRows(population, weights, SAMPLE_COUNT, random);
  const best = samples[indexOfMaximum(samples.map(({ evaluation }) => evaluation.pointLogLikelihood))];
  return {
    ...diagnostics,
    samples: columnsOf(samples, observation),
    templates: population.size,
    mostLikely: atOrbitalPhase(best.source, best.evaluation.phase),
    fits: directFits(observation, best.source, best.evaluation),
    skyMap: () => likelihood.skyMap(samples.slice(0, SKY_SOURCES)),
  };
}
