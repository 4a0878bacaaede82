// The keys of a campaign's spec that describe simulated signals. docs/populations.md explains each.
import { z } from "zod";
import { type ByDetector, DETECTOR_NAMES } from "../detectors/names.ts";
import { DISTANCE_PRIORS } from "../inference/spaces/prior.ts";
import type { NoiseCurve } from "../signal/noise-curve.ts";
import type { StrainSeries } from "../signal/series.ts";
import { ASTROPHYSICAL_CLASSES } from "../source/classes.ts";
import { massDistribution, massRatioDistribution, rangeOf, spinDistribution } from "./distributions.ts";
import { NOISE_CURVE_NAMES } from "./noise-curves.ts";
import { SEGMENT_SECONDS } from "./segment.ts";
import { TIDE_ORIGINS, TIDES_FROM_PRIOR, tideOriginNamed } from "./tide-origins.ts";

const positive = z.number().positive();
const path = z.string().min(1);
const detectorName = z.enum(DETECTOR_NAMES);
const network = z
  .array(detectorName)
  .min(1)
  .refine((names) => new Set(names).size === names.length, "name each detector once");

function isWide([low, high]: [number, number]): boolean {
  return low < high;
}

/** A prior with every limit given, so that signals can be drawn from it. */
const priorBox = z.strictObject({
  chirp_mass: rangeOf(positive).refine(isWide, "give two different limits"),
  mass_ratio: rangeOf(positive.max(1)).refine(isWide, "give two different limits"),
  spin_max: positive.max(1),
  distance_max: positive,
  distance_prior: z.enum(DISTANCE_PRIORS).optional(),
  lambda_max: positive.optional(),
  neutron_star_spin_max: positive.max(1).optional(),
});

const astrophysicalSources = z
  .strictObject({
    mass_1_source: massDistribution,
    mass_2_source: massDistribution.optional(),
    mass_ratio: massRatioDistribution.optional(),
    chi_1: spinDistribution.optional(),
    chi_2: spinDistribution.optional(),
    redshift: z.strictObject({ max: positive.max(20), rate_index: z.number().default(0) }),
    class: z.enum(ASTROPHYSICAL_CLASSES).optional(),
  })
  .refine(
    (sources) => (sources.mass_2_source === undefined) !== (sources.mass_ratio === undefined),
    "give either mass_2_source or mass_ratio",
  );

const tideOrigin = z
  .string()
  .transform(tideOriginNamed)
  .pipe(z.string(`give one of ${TIDE_ORIGINS.join(", ")}`));

/** A group may have its own, since no one model has both tides and precession. */
const injectionFields = {
  injection_waveform: z.string().min(1).optional(),
  injection_tides: tideOrigin.optional(),
};

const group = z
  .strictObject({
    name: z.string().regex(/^[A-Za-z0-9][\w-]{0,39}$/, "use up to 40 letters, digits, hyphens and underscores"),
    count: z.int().min(1).max(1_000_000),
    sources: astrophysicalSources.optional(),
    prior: priorBox.optional(),
    min_detectors: z.int().min(1).default(1),
    snr_threshold: z.number().min(0).optional(),
    ...injectionFields,
  })
  .refine(({ sources, prior }) => (sources === undefined) !== (prior === undefined), "give either sources or prior");

const population = z
  .strictObject({
    groups: z.array(group).min(1),
    networks: z
      .array(network)
      .min(1)
      .default([["H1", "L1"]]),
    duty_cycle: z.partialRecord(detectorName, positive.max(1)).default({}),
    snr_threshold: z.number().min(0),
    single_detector_threshold: z.number().min(0).optional(),
  })
  .refine(({ groups }) => new Set(groups.map(({ name }) => name.toLowerCase())).size === groups.length, {
    path: ["groups"],
    message: "give each group its own name",
  })
  .refine(
    ({ groups, networks }) => groups.every((one) => networks.every(({ length }) => length >= one.min_detectors)),
    {
      path: ["networks"],
      message: "a network is smaller than a group's min_detectors",
    },
  );

const tableSelection = z
  .strictObject({
    file: path,
    detectors: network.default(["H1", "L1"]),
    mbta_far_max: positive.optional(),
    oversample: z.partialRecord(z.enum([...ASTROPHYSICAL_CLASSES, "SSM"]), z.number().min(0)).optional(),
    resample_to_prior: priorBox.optional(),
    count: z.int().min(1).optional(),
  })
  .refine(
    ({ oversample, resample_to_prior }) => !(oversample && resample_to_prior),
    "give oversample or resample_to_prior: oversampled signals would not follow the prior",
  );

const noiseFiles = z
  .strictObject({
    asd: path.optional(),
    psd: path.optional(),
    strain: z.preprocess((value) => (typeof value === "string" ? [value] : value), z.array(path).min(1)).optional(),
    channel: z.string().min(1).optional(),
    start_time: z.number().optional(),
    sample_rate: positive.optional(),
  })
  .refine(({ asd, psd }) => !(asd && psd), "give asd or psd, not both")
  .refine(({ asd, psd, strain }) => asd || psd || strain, "give asd, psd or strain");

const detectorNoise = z.union([z.enum(NOISE_CURVE_NAMES), noiseFiles], {
  error: `give one of ${NOISE_CURVE_NAMES.join(", ")}, or an object that names files under asd, psd or strain`,
});

/** To spread into the schema of a campaign's spec. */
export const simulationFields = {
  population: population.optional(),
  injections: z.preprocess((value) => (typeof value === "string" ? { file: value } : value), tableSelection).optional(),
  noise: z.partialRecord(detectorName, detectorNoise).optional(),
  noise_estimate_seconds: z.literal(SEGMENT_SECONDS).optional(),
  ...injectionFields,
};

export type SimulationSpec = z.infer<z.ZodObject<typeof simulationFields>>;
export type Population = z.infer<typeof population>;
export type Group = z.infer<typeof group>;
export type AstrophysicalSources = z.infer<typeof astrophysicalSources>;
export type PriorBox = z.infer<typeof priorBox>;
export type TableSelection = z.infer<typeof tableSelection>;

/** The contents of the files that a spec's `noise` names. */
export type LoadedNoise = ByDetector<{ curve?: NoiseCurve; recording?: StrainSeries }>;

/** Whether every signal is drawn from the prior that its case carries, so that a correct posterior passes a P-P test. */
export function followsPrior({ population, injections, injection_tides = TIDES_FROM_PRIOR }: SimulationSpec): boolean {
  if (!population) return injection_tides === TIDES_FROM_PRIOR && injections?.resample_to_prior !== undefined;
  return population.groups.every(
    (one) => one.prior !== undefined && (one.injection_tides ?? injection_tides) === TIDES_FROM_PRIOR,
  );
}
