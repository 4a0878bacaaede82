// Groups of columns that judge a result against the truth, or against a reference posterior.
import type { FollowUp, Source } from "../../follow-up/results.ts";
import { ALL_PARAMETERS, type AnyParameter, type PosteriorSamples } from "../../inference/parameters.ts";
import type { Injection } from "../../simulation/injection.ts";
import type { SkyMap } from "../../sky/sky-map.ts";
import { credibleArea, crossmatch } from "../../sky/statistics.ts";
import { overlap1d, overlap2d } from "../../statistics/overlap.ts";
import type { Row } from "../store/columns.ts";

/** The posterior mass below `truth`. */
function quantileOf(truth: number, samples: Float64Array): number {
  let below = 0;
  for (const sample of samples) if (sample < truth) below++;
  return below / samples.length;
}

/** Every black hole has a Λ of exactly 0, which has no one quantile. So this is among neutron stars, and only for one. */
function tidalQuantileOf(truth: number, samples: Float64Array): number | undefined {
  if (truth === 0) return undefined;
  const ofStars = samples.filter((sample) => sample > 0);
  return ofStars.length > 0 ? quantileOf(truth, ofStars) : 1;
}

export function posteriorScores({ summary, source }: FollowUp, truth?: Record<string, number>): Row {
  const row: Row = {};
  for (const name of ALL_PARAMETERS) {
    const [interval, samples] = [summary.posterior[name], source.samples[name]];
    row[`median_${name}`] = interval?.median;
    row[`low_${name}`] = interval?.low;
    row[`high_${name}`] = interval?.high;
    const quantile = name.startsWith("lambda") ? tidalQuantileOf : quantileOf;
    row[`quantile_${name}`] = truth && name in truth && samples ? quantile(truth[name], samples) : undefined;
  }
  return row;
}

export function skyScores(map: SkyMap, injection?: Injection): Row {
  const match = injection && crossmatch(map, injection);
  return {
    area50: credibleArea(map, 0.5),
    area90: credibleArea(map, 0.9),
    searched_area: match?.searchedArea,
    searched_prob: match?.searchedProb,
    searched_prob_dist: match?.searchedProbDist,
  };
}

export function sourceScores({ classes, properties }: Pick<Source, "classes" | "properties">): Row {
  return {
    p_bns: classes.BNS,
    p_nsbh: classes.NSBH,
    p_bbh: classes.BBH,
    has_ns: properties.HasNS,
    has_remnant: properties.HasRemnant,
    has_mass_gap: properties.HasMassGap,
    has_ssm: properties.HasSSM,
  };
}

/** An overlap is null where the reference lacks its columns. */
export function overlapScores(ours: PosteriorSamples, reference: Partial<PosteriorSamples>): Row {
  const along = (name: AnyParameter): number | undefined => {
    const [own, theirs] = [ours[name], reference[name]];
    return own && theirs && overlap1d(own, theirs);
  };
  const ofMasses = (bins: number): number | undefined => {
    const { mass_1_source: mass1, mass_2_source: mass2 } = reference;
    return mass1 && mass2 && overlap2d([ours.mass_1_source, ours.mass_2_source], [mass1, mass2], bins);
  };
  return {
    overlap_masses: ofMasses(20),
    overlap_masses_10: ofMasses(10),
    overlap_chi_eff: along("chi_eff"),
    overlap_chirp_mass: along("chirp_mass"),
    overlap_mass_ratio: along("mass_ratio"),
    overlap_distance: along("luminosity_distance"),
    overlap_chi_p: along("chi_p"),
    overlap_theta_jn: along("theta_jn"),
  };
}
