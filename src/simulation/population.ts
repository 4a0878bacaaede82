// Draws from a population, before any selection.
import { gpsTime } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { spinLimitOf } from "../inference/spaces/prior.ts";
import { TWO_PI } from "../numerics/constants.ts";
import type { Random } from "../numerics/random.ts";
import { classOf } from "../source/classes.ts";
import { comovingVolumeSlope, luminosityDistanceMpc, redshiftAt } from "../source/cosmology.ts";
import { componentMasses } from "../waveforms/binary.ts";
import { takes } from "../waveforms/extras.ts";
import { heavierFirst, type InPlaneSpins, NO_IN_PLANE_SPINS, NO_TIDES } from "../waveforms/full-binary.ts";
import {
  drawIsotropicSpin,
  drawPowerLaw,
  type Sampler,
  type Spin,
  samplerOf,
  spinSamplerOf,
  tabulatedSampler,
} from "./distributions.ts";
import type { Injection, Placement } from "./injection.ts";
import { drawTides, type Injector, injectorOf, priorFor } from "./injector.ts";
import type { AstrophysicalSources, Group, Population, PriorBox } from "./spec.ts";

/** Masses are in the detector frame, in either order. */
interface Source {
  mass1: number;
  mass2: number;
  spin1: Spin;
  spin2: Spin;
  distanceMpc: number;
}

/** From 24 May 2023 to 16 January 2024, in GPS seconds. */
const O4A = { start: 1368975618, seconds: 20480400 };
/** A draw that fails a condition this many times in a row will never meet it. */
const MOST_TRIES = 100_000;

/** An isotropic direction and orientation, at any time in O4a. */
export function drawPlacement(random: Random): Omit<Placement, "distanceMpc"> {
  return {
    ra: random.between(0, TWO_PI),
    dec: Math.asin(random.between(-1, 1)),
    inclination: Math.acos(random.between(-1, 1)),
    polarization: random.between(0, Math.PI),
    phase: random.between(0, TWO_PI),
    time: gpsTime(O4A.start + random.index(O4A.seconds), random.uniform()),
  };
}

/** Uniform component masses have the density Mc q^(−6/5) (1 + q)^(2/5) in chirp mass and mass ratio. */
function drawFromPrior(prior: PriorBox, random: Random): Source {
  let massRatio: number;
  do massRatio = drawPowerLaw(-1.2, prior.mass_ratio, random);
  while (random.uniform() > ((1 + massRatio) / 2) ** 0.4);
  const { mass1, mass2 } = componentMasses(drawPowerLaw(1, prior.chirp_mass, random), massRatio);
  const spin1 = drawIsotropicSpin(spinLimitOf(prior, mass1), random);
  const spin2 = drawIsotropicSpin(spinLimitOf(prior, mass2), random);
  return { mass1, mass2, spin1, spin2, distanceMpc: drawDistanceMpc(prior, random) };
}

/** Mergers per comoving volume and source time go as (1 + z)^rate_index; time dilation takes one power away. */
function redshiftSampler({ max, rate_index }: AstrophysicalSources["redshift"]): Sampler {
  return tabulatedSampler([0, max], (z) => Math.log(comovingVolumeSlope(z)) + (rate_index - 1) * Math.log1p(z));
}

const redshiftSamplersByLimit = new Map<number, Sampler>();

function drawDistanceMpc({ distance_max, distance_prior }: PriorBox, random: Random): number {
  if (distance_prior !== "comoving") return distance_max * Math.cbrt(random.uniform());
  const drawRedshift =
    redshiftSamplersByLimit.get(distance_max) ?? redshiftSampler({ max: redshiftAt(distance_max), rate_index: 0 });
  redshiftSamplersByLimit.set(distance_max, drawRedshift);
  return Math.min(distance_max, luminosityDistanceMpc(drawRedshift(random)));
}

function astrophysicalSampler(sources: AstrophysicalSources, origin: string): Sampler<Source> {
  const [drawMass1, drawMass2, drawRatio] = [sources.mass_1_source, sources.mass_2_source, sources.mass_ratio].map(
    (distribution): Sampler => (distribution ? samplerOf(distribution) : () => 0),
  );
  const [drawSpin1, drawSpin2] = [sources.chi_1, sources.chi_2].map(spinSamplerOf);
  const drawRedshift = redshiftSampler(sources.redshift);
  return (random) => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const mass1 = drawMass1(random);
      const mass2 = sources.mass_ratio ? mass1 * drawRatio(random) : drawMass2(random);
      if (sources.class && classOf(mass1, mass2) !== sources.class) continue;
      const redshift = drawRedshift(random);
      const redshifted = { mass1: mass1 * (1 + redshift), mass2: mass2 * (1 + redshift) };
      const distanceMpc = luminosityDistanceMpc(redshift);
      return { ...redshifted, spin1: drawSpin1(random), spin2: drawSpin2(random), distanceMpc };
    }
    throw new InputError(`${origin}: its masses never give a ${sources.class}. Change the masses or the class.`);
  };
}

const samplers = new WeakMap<AstrophysicalSources, Sampler<Source>>();

function drawSource({ name, sources, prior }: Group, injector: Injector, random: Random): Source {
  if (prior) return drawFromPrior(priorFor(prior, injector), random);
  if (!sources) throw new InputError(`The group ${name} is empty. Give it sources or a prior.`);
  const sampler = samplers.get(sources) ?? astrophysicalSampler(sources, `The group ${name}`);
  samplers.set(sources, sampler);
  return sampler(random);
}

function drawInPlaneSpins({ spin1, spin2 }: Source, random: Random): InPlaneSpins {
  const [azimuth1, azimuth2] = [random.between(0, TWO_PI), random.between(0, TWO_PI)];
  return {
    ...NO_IN_PLANE_SPINS,
    spin1x: spin1.inPlane * Math.cos(azimuth1),
    spin1y: spin1.inPlane * Math.sin(azimuth1),
    spin2x: spin2.inPlane * Math.cos(azimuth2),
    spin2y: spin2.inPlane * Math.sin(azimuth2),
  };
}

/** Tides and in-plane spins are drawn only for a model that has them, so other models' seeds keep their signals. */
export function drawInjection(group: Group, random: Random, injector: Injector = injectorOf({})): Injection {
  const drawn = drawSource(group, injector, random);
  const { mass1, mass2, spin1, spin2, distanceMpc } = drawn;
  const source = heavierFirst({
    binary: { mass1, mass2, spin1z: spin1.aligned, spin2z: spin2.aligned },
    tides: NO_TIDES,
    inPlaneSpins: takes(injector.model, "inPlaneSpins") ? drawInPlaneSpins(drawn, random) : NO_IN_PLANE_SPINS,
  });
  const injection = { ...source, distanceMpc, ...drawPlacement(random) };
  injection.tides = drawTides(injection, injector, group.prior, random);
  return injection;
}

/** A group's cases take the networks in turn. Each detector of the network then observes with its own duty cycle. */
export function drawObserving({ networks, duty_cycle }: Population, rank: number, random: Random): DetectorName[] {
  return networks[rank % networks.length].filter((detector) => random.uniform() < (duty_cycle[detector] ?? 1));
}
