// Draws from a population, before any selection.
import { gpsTime } from "../detectors/gps-time.ts";
import type { DetectorName } from "../detectors/names.ts";
import { InputError } from "../errors.ts";
import { drawAlignedSpin } from "../inference/spaces/prior.ts";
import { TWO_PI } from "../numerics/constants.ts";
import type { Random } from "../numerics/random.ts";
import { classOf } from "../source/classes.ts";
import { comovingVolumeSlope, luminosityDistanceMpc } from "../source/cosmology.ts";
import { checkedBinary, componentMasses } from "../waveforms/binary.ts";
import { drawPowerLaw, type Sampler, samplerOf, tabulatedSampler } from "./distributions.ts";
import type { Injection } from "./injection.ts";
import type { AstrophysicalSources, Group, Population, PriorBox } from "./spec.ts";

type Source = Pick<Injection, "binary" | "distanceMpc">;
type SourceSampler = (random: Random) => Source;

/** From 24 May 2023 to 16 January 2024, in GPS seconds. */
const O4A = { start: 1368975618, seconds: 20480400 };
/** A draw that fails a condition this many times in a row will never meet it. */
const MOST_TRIES = 100_000;

/** An isotropic direction and orientation, at any time in O4a. */
export function drawPlacement(random: Random): Omit<Injection, keyof Source> {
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
  const spin1z = drawAlignedSpin(prior.spin_max, random);
  const spin2z = drawAlignedSpin(prior.spin_max, random);
  return { binary: { mass1, mass2, spin1z, spin2z }, distanceMpc: prior.distance_max * Math.cbrt(random.uniform()) };
}

/** Mergers per comoving volume and source time go as (1 + z)^rate_index; time dilation takes one power away. */
function redshiftSampler({ max, rate_index }: AstrophysicalSources["redshift"]): Sampler {
  return tabulatedSampler([0, max], (z) => Math.log(comovingVolumeSlope(z)) + (rate_index - 1) * Math.log1p(z));
}

function astrophysicalSampler(sources: AstrophysicalSources, origin: string): SourceSampler {
  const [drawMass1, drawMass2, drawRatio, drawSpin1, drawSpin2] = [
    sources.mass_1_source,
    sources.mass_2_source,
    sources.mass_ratio,
    sources.chi_1,
    sources.chi_2,
  ].map((distribution): Sampler => (distribution ? samplerOf(distribution) : () => 0));
  const drawRedshift = redshiftSampler(sources.redshift);
  return (random) => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const mass1 = drawMass1(random);
      const mass2 = sources.mass_ratio ? mass1 * drawRatio(random) : drawMass2(random);
      if (sources.class && classOf(mass1, mass2) !== sources.class) continue;
      const redshift = drawRedshift(random);
      const redshifted = { mass1: mass1 * (1 + redshift), mass2: mass2 * (1 + redshift) };
      const binary = checkedBinary({ ...redshifted, spin1z: drawSpin1(random), spin2z: drawSpin2(random) }, origin);
      return { binary, distanceMpc: luminosityDistanceMpc(redshift) };
    }
    throw new InputError(`${origin}: its masses never give a ${sources.class}. Change the masses or the class.`);
  };
}

const samplers = new WeakMap<AstrophysicalSources, SourceSampler>();

function drawSource({ name, sources, prior }: Group, random: Random): Source {
  if (prior) return drawFromPrior(prior, random);
  if (!sources) throw new InputError(`The group ${name} is empty. Give it sources or a prior.`);
  const sampler = samplers.get(sources) ?? astrophysicalSampler(sources, `The group ${name}`);
  samplers.set(sources, sampler);
  return sampler(random);
}

export function drawInjection(group: Group, random: Random): Injection {
  const { binary, distanceMpc } = drawSource(group, random);
  return { binary, distanceMpc, ...drawPlacement(random) };
}

/** A group's cases take the networks in turn. Each detector of the network then observes with its own duty cycle. */
export function drawObserving({ networks, duty_cycle }: Population, rank: number, random: Random): DetectorName[] {
  return networks[rank % networks.length].filter((detector) => random.uniform() < (duty_cycle[detector] ?? 1));
}
