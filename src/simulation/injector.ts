// What a spec's signals are made with: the model, and where the tides of their neutron stars come from.
import { InputError } from "../errors.ts";
import { DEFAULT_LAMBDA_MAX, DEFAULT_NEUTRON_STAR_SPIN_MAX, type Prior } from "../inference/spaces/prior.ts";
import { drawUniformTides } from "../inference/spaces/tidal-prior.ts";
import type { Random } from "../numerics/random.ts";
import { redshiftAt } from "../source/cosmology.ts";
import { deformabilityOf } from "../source/deformability.ts";
import { namedEquationOfState } from "../source/equations-of-state.ts";
import type { Binary } from "../waveforms/binary.ts";
import { takes } from "../waveforms/extras.ts";
import { NO_TIDES, type Tides } from "../waveforms/full-binary.ts";
import type { WaveformModel } from "../waveforms/model.ts";
import { imrPhenomXasNrTidal } from "../waveforms/nrtidal/model.ts";
import { DEFAULT_WAVEFORM, waveformModel } from "../waveforms/registry.ts";
import type { SimulationSpec } from "./spec.ts";
import { TIDES_FROM_PRIOR } from "./tide-origins.ts";

export interface Injector {
  model: WaveformModel;
  /** `TIDES_FROM_PRIOR`, or the name of an equation of state. */
  tides?: string;
}

type InjectionKeys = Pick<SimulationSpec, "injection_waveform" | "injection_tides">;

/** A group's own keys take the place of the spec's. */
export function injectorOf(spec: InjectionKeys, group: InjectionKeys = {}): Injector {
  const model = waveformModel(group.injection_waveform ?? spec.injection_waveform ?? DEFAULT_WAVEFORM);
  const tides = group.injection_tides ?? spec.injection_tides;
  if (tides === undefined || takes(model, "tides")) return { model, tides };
  throw new InputError(
    `Tides from ${tides} were asked for, but ${model.name} has none. Inject with ${imrPhenomXasNrTidal.name}.`,
  );
}

/** Every model that a spec's signals are made with, once. */
export function injectionModels(spec: SimulationSpec): WaveformModel[] {
  return [...new Set((spec.population?.groups ?? [{}]).map((group) => injectorOf(spec, group).model))];
}

/** The prior with the defaults that an analysis with this model would give it. */
export function priorFor(prior: Prior, { model }: Injector): Prior {
  if (!takes(model, "tides")) return prior;
  return { ...prior, neutron_star_spin_max: prior.neutron_star_spin_max ?? DEFAULT_NEUTRON_STAR_SPIN_MAX };
}

/** A source that is drawn from a prior takes its tides from there too, unless the injector says otherwise. */
export function drawTides(
  { binary: { mass1, mass2 }, distanceMpc }: { binary: Binary; distanceMpc: number },
  { model, tides }: Injector,
  prior: Prior | undefined,
  random: Random,
): Tides {
  const origin = tides ?? (prior && TIDES_FROM_PRIOR);
  if (origin === undefined || !takes(model, "tides")) return NO_TIDES;
  if (origin === TIDES_FROM_PRIOR)
    return drawUniformTides({ mass1, mass2 }, prior?.lambda_max ?? DEFAULT_LAMBDA_MAX, random);
  const equation = namedEquationOfState(origin);
  const stretch = 1 + redshiftAt(distanceMpc);
  return { lambda1: deformabilityOf(equation, mass1 / stretch), lambda2: deformabilityOf(equation, mass2 / stretch) };
}
