// What tides add to a follow-up: the equations of state that they favour, or a warning where a posterior lacks them.
import { equationWeights, lambdaTildeOf } from "../inference/equation-weights.ts";
import type { PosteriorSamples } from "../inference/parameters.ts";
import { PhaseMatcher } from "../inference/spaces/phase-match.ts";
import { canBeNeutronStar, DEFAULT_LAMBDA_MAX } from "../inference/spaces/prior.ts";
import { evenlySpaced, median } from "../numerics/arrays.ts";
import { deformabilityOf } from "../source/deformability.ts";
import { DEFAULT_EQUATIONS_OF_STATE, namedEquationOfState } from "../source/equations-of-state.ts";
import { type Binary, componentMasses } from "../waveforms/binary.ts";
import { plainBinary, type Tides } from "../waveforms/full-binary.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import { imrPhenomXasNrTidal } from "../waveforms/nrtidal/model.ts";
import type { Analysis } from "./analysis.ts";
import type { Warn } from "./cost.ts";
import type { TidalFindings } from "./results.ts";

/** Soft, as GW170817 asks, so that a warning which rests on it understates the tides if anything. */
const TYPICAL_EQUATION = "SLy";
/** The squared SNR of tides that no chirp mass or spin can imitate. From here, the mass ratio moves to imitate them. */
const MOVING_SQUARED_SNR = 0.5;
const MOST_CURVES = 20;
const CURVE_MASS_RATIOS = evenlySpaced(0.05, 1, 96);

/** The analysis, with templates that all have these tides. */
export function withFixedTides(analysis: Analysis, tides: Tides | undefined): Analysis {
  if (!tides) return analysis;
  const { name, withTides } = imrPhenomXasNrTidal;
  const model: WaveformModel = {
    name,
    outOfRange: (binary) => withTides.outOfRange({ ...plainBinary(binary), tides }),
    endFrequencyHz: (binary) => withTides.endFrequencyHz({ ...plainBinary(binary), tides }),
    evaluate: (binary, grid, amplitude, phase) =>
      withTides.evaluate({ ...plainBinary(binary), tides }, grid, amplitude, phase),
  };
  return { ...analysis, model };
}

/** The share of the squared SNR that typical tides would leave unmatched. `stretch` is 1 + the redshift. */
function tidalShareOf({ noise }: Analysis, binary: Binary, stretch: number): number {
  const equation = namedEquationOfState(TYPICAL_EQUATION);
  const [lambda1, lambda2] = [binary.mass1, binary.mass2].map((mass) =>
    Math.min(DEFAULT_LAMBDA_MAX, deformabilityOf(equation, mass / stretch)),
  );
  const matcher = new PhaseMatcher(imrPhenomXasNrTidal.withTides, imrPhenomXasNrTidal, binary, noise);
  return matcher.match({ ...plainBinary(binary), tides: { lambda1, lambda2 } }, binary).lostShare;
}

/** The posterior's own mass ratio may be the very thing that is wrong, so equal masses are tried too. */
export function warnOfMissingTides(
  analysis: Analysis,
  samples: PosteriorSamples,
  networkSnr: number,
  warn: Warn,
): void {
  if (samples.lambda_tilde || !canBeNeutronStar(median(samples.mass_2))) return;
  const stretch = 1 + median(samples.redshift);
  const shares = [median(samples.mass_ratio), 1].map((massRatio) => {
    const binary = { ...componentMasses(median(samples.chirp_mass), massRatio), spin1z: 0, spin2z: 0 };
    return tidalShareOf(analysis, binary, stretch);
  });
  if (!shares.some((share) => share * networkSnr ** 2 > MOVING_SQUARED_SNR)) return;
  const remedy =
    analysis.preset === "coherent"
      ? `Use --waveform ${imrPhenomXasNrTidal.name}.`
      : "Use the preset coherent, with no --waveform.";
  warn(
    `This posterior has no tides. If these are neutron stars, their tides have moved its mass ratio and spins. ${remedy}`,
  );
}

/** Undefined for a posterior without tides. */
export function tidalFindings(
  { settings }: Analysis,
  { lambda_tilde, ...samples }: PosteriorSamples,
  warn: Warn,
): TidalFindings | undefined {
  if (!lambda_tilde) return undefined;
  const equations = settings.equationsOfState ?? DEFAULT_EQUATIONS_OF_STATE;
  const lambdaMax = settings.prior?.lambda_max ?? DEFAULT_LAMBDA_MAX;
  const { weights, allExcluded } = equationWeights({ ...samples, lambda_tilde }, lambdaMax, equations);
  if (allExcluded)
    warn("The measured tides fit none of the equations of state, so HasNS and HasRemnant weigh them all alike.");
  const chirp = median(samples.chirp_mass_source);
  const weighted = equations.map((equation, index) => ({ equation, weight: weights?.[index] ?? 1 / equations.length }));
  const curves = weighted
    .toSorted((first, second) => second.weight - first.weight)
    .slice(0, MOST_CURVES)
    .map(({ equation, weight }) => ({
      name: equation.name,
      weight,
      lambdaTildes: CURVE_MASS_RATIOS.map((ratio) => lambdaTildeOf(equation, componentMasses(chirp, ratio))),
    }));
  return { weights, massRatios: CURVE_MASS_RATIOS, curves };
}
