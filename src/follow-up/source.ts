// What the source is: its source-frame samples, its class and its properties (Aubin et al., sections 3.2 and 3.3).

import { LARGEST_TOTAL_MASS } from "../bank/projection.ts";
import type { PosteriorSamples } from "../inference/parameters.ts";
import { sourceFrameSamples } from "../inference/source-frame.ts";
import { clamp } from "../numerics/arrays.ts";
import { Random } from "../numerics/random.ts";
import type { SkyMap } from "../sky/sky-map.ts";
import { chirpMassHistogram } from "../source/chirp-mass-histogram.ts";
import { classProbabilities } from "../source/classes.ts";
import { sourceProperties } from "../source/properties.ts";
import { totalMass } from "../waveforms/binary.ts";
import type { Analysis } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import { templatesOf } from "./iterations.ts";
import type { BankPosterior, Iteration, Source } from "./results.ts";
import { tidalFindings } from "./tides.ts";
import { warnOfWideTides } from "./wide-tides.ts";

const FEW_EFFECTIVE_SAMPLES = 10;
/** In the detector frame. From about here the paper's method fails its P–P tests. */
const HEAVY_TOTAL_MASS = 100;
const NEAR_EDGE = 1.03;

export function bankSamples(
  analysis: Analysis,
  { bank, posterior, map }: { bank: Iteration; posterior: BankPosterior; map: SkyMap },
  warn: Warn,
): PosteriorSamples {
  if (posterior.effectiveSamples < FEW_EFFECTIVE_SAMPLES) {
    const count = posterior.effectiveSamples.toFixed(1);
    warn(
      `The posterior rests on ${count} effective samples, so its intervals are rough. The preset coherent draws thousands.`,
    );
  }
  if (Math.max(totalMass(bank.loudest.binary), totalMass(posterior.mostProbable)) > HEAVY_TOTAL_MASS) {
    warn(
      `For a binary this heavy, the preset ${analysis.preset} gives a mass and a distance that come out low. Use the preset coherent.`,
    );
  }
  if (analysis.settings.prior?.distance_prior === "comoving") {
    warn(
      `The preset ${analysis.preset} keeps its prior of distance². Only the preset coherent takes the comoving one.`,
    );
  }
  return sourceFrameSamples(
    { templates: templatesOf(bank), weights: posterior.weights },
    { map, template: bank.loudest.binary },
    new Random(analysis.seed, "source frame"),
  );
}

/** Templates beyond the model's range, or beyond the paper's cut, are left out, which would cut a posterior silently. */
function warnOfCutMasses({ model, preset }: Analysis, { mass_1, mass_2 }: PosteriorSamples, warn: Warn): void {
  const reasons: string[] = [];
  for (let row = 0; row < mass_1.length; row++) {
    const heavier = { mass1: NEAR_EDGE * mass_1[row], mass2: NEAR_EDGE * mass_2[row], spin1z: 0, spin2z: 0 };
    const isCut = preset !== "coherent" && totalMass(heavier) > LARGEST_TOTAL_MASS;
    const reason = isCut ? `banks end at a total mass of ${LARGEST_TOTAL_MASS}` : model.outOfRange(heavier);
    if (reason !== undefined) reasons.push(reason);
  }
  if (reasons.length > 0.01 * mass_1.length) warn(`The posterior with ${model.name} is cut short: ${reasons[0]}.`);
}

export function describeSource(analysis: Analysis, samples: PosteriorSamples, warn: Warn): Source {
  const { settings } = analysis;
  warnOfCutMasses(analysis, samples, warn);
  if (settings.prior?.lambda_max === undefined) warnOfWideTides(samples, warn);
  // A bank measures only the effective spin. With the neutron star's fixed at zero, the black hole carries all of it.
  const spin1z =
    samples.chi_1 ?? samples.chi_eff.map((spin, row) => clamp(spin * (1 + samples.mass_ratio[row]), -1, 1));
  const inSourceFrame = { mass1: samples.mass_1_source, mass2: samples.mass_2_source, spin1z };
  const tides = tidalFindings(analysis, samples, warn);
  return {
    ...(tides && { tides }),
    samples,
    classes: classProbabilities(inSourceFrame, settings.pTerrestrial ?? 0),
    properties: sourceProperties(inSourceFrame, settings.equationsOfState, tides?.weights),
    chirpMassHistogram: chirpMassHistogram(samples.chirp_mass_source),
  };
}
