// The marginal likelihood of a model with several harmonics. It keeps the filter and the extrinsic draws fit for wherever
// the sampler has got to, and checks the end against the direct sum.
import { lightTravelSeconds } from "../../detectors/geometry.ts";
import { clamp, indexOfMaximum, maximum, sum } from "../../numerics/arrays.ts";
import { Random } from "../../numerics/random.ts";
import type { Team } from "../../numerics/team.ts";
import type { DetectorData, NetworkData } from "../../signal/network-data.ts";
import type { NoiseQuadrature } from "../../signal/noise-quadrature.ts";
import type { SkyMap } from "../../sky/sky-map.ts";
import type { WaveformModel } from "../../waveforms/model.ts";
import { FINAL_DRAWS, finalSkyMap, ROUGH_DRAWS, roughSkyMap } from "../coherent/sky-posterior.ts";
import { SkyProposal } from "../coherent/sky-proposal.ts";
import type { AnnealedLikelihood, Evaluated } from "../sampler/annealing.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import { drawPool, type Network, squaredPull } from "./arrivals.ts";
import { cleanedData, directFits, logLikelihoodOf } from "./direct.ts";
import { HarmonicFilter } from "./filter.ts";
import { type Effort, type Evaluation, Marginaliser } from "./marginal.ts";
import { planNodes } from "./nodes.ts";
import { HarmonicAverager, SOURCES_PER_DRAW } from "./sky.ts";
import type { Reference } from "./waves.ts";
import { rateFor, windowsOf } from "./windows.ts";
import { MOST_DRAWS, MOST_PICKS } from "./workspace.ts";

export interface HarmonicObservation {
  model: WaveformModel;
  /** In the network's order. */
  data: NetworkData;
  snrs: number[];
  noise: NoiseQuadrature;
  network: Network;
  /** To begin with: the reference, how far the first detector's peak may lie from it, and a map to draw from. */
  reference: Reference;
  halfWidthSeconds: number;
  skyMap: SkyMap;
  team: Team;
}

type Sample = Evaluated<ViewedBinary, Evaluation>;

export const SKY_SOURCES = SOURCES_PER_DRAW * FINAL_DRAWS;
const SOURCES_PER_PART = 64;
const PROBES = 32;
const CHECKS = 8;
/** In the log-likelihood: what nodes and aliases are each planned for, and the scatter that passes the check. */
const PLANNED_ERROR = 0.04;
const TOLERATED_ERROR = 0.12;
/** Above this SNR, errors that go with its square outgrow those that go with the noise. */
const LOUD_SNR = 15;
/** While it explores, the sampler meets a few sources that would need any number of nodes. */
const EXPLORING_POWER = 0.5;
const MAP_SHARPNESS = [0.15, 0.8] as const;
const LARGEST_VARIANCE = 0.1;
/** One draw then carries nearly all of an estimate. If that lasts some rounds, the map is holding the sampler back. */
const SATURATED_VARIANCE = 0.6;
const MOST_SATURATED_ROUNDS = 2;
const FEWEST_PICKS = 64;
/** Beyond this, the draws are guided by data without the best sample's other harmonics. */
const TOLERATED_PULL = 0.2;
const FEWEST_TO_JUDGE = 30;

/** How far the sampler has got: its power of the likelihood, and its best sample. */
interface Milestone {
  power: number;
  logLikelihood: number;
}

const BEGINNING: Milestone = { power: 0, logLikelihood: Number.NEGATIVE_INFINITY };
const BETTER_LOG_LIKELIHOOD = 3;

function hasMovedOn(then: Milestone, now: Milestone, cooling: number): boolean {
  if (now.power > then.power && now.power >= Math.min(1, cooling * then.power)) return true;
  return now.power * (now.logLikelihood - then.logLikelihood) > BETTER_LOG_LIKELIHOOD;
}

function meanOf(samples: Sample[], name: "drawVariance" | "pickVariance"): number {
  return samples.length < FEWEST_TO_JUDGE ? 0 : sum(samples.map(({ evaluation }) => evaluation[name])) / samples.length;
}

/** Too few picks would hold the sampler back from where the higher harmonics are loud, so they grow sooner than draws. */
function pickCountAfter(recent: Sample[], pickCount: number, power: number): number {
  if (recent.length < FEWEST_TO_JUDGE) return pickCount;
  const variance = Math.sqrt(power) * meanOf(recent, "pickVariance");
  if (variance > 2 * LARGEST_VARIANCE) return Math.min(MOST_PICKS, 2 * pickCount);
  return variance < LARGEST_VARIANCE / 2 ? Math.max(FEWEST_PICKS, pickCount / 2) : pickCount;
}

function isCutShort(typical: Sample[]): boolean {
  return typical.filter(({ evaluation }) => evaluation.lateness > 0.85).length > 0.01 * typical.length;
}

export class HarmonicLikelihood implements AnnealedLikelihood<ViewedBinary, Evaluation> {
  private filter: HarmonicFilter;
  private sky: SkyProposal;
  private readonly effort: Effort = { drawCount: 256, pickCount: FEWEST_PICKS, generation: 0 };
  private halfWidthSeconds: number;
  private fineness = 1;
  /** When the filter, and the map to draw from, were last made. */
  private planned = BEGINNING;
  private mapped = BEGINNING;
  private saturatedRounds = 0;

  constructor(
    private readonly observation: HarmonicObservation,
    start: { sources: ViewedBinary[]; power: number },
    private readonly random: Random,
  ) {
    this.halfWidthSeconds = observation.halfWidthSeconds;
    this.sky = new SkyProposal(observation.skyMap);
    this.filter = this.filterFor(observation.reference, start.sources, start.power);
  }

  evaluate(sources: ViewedBinary[]): Evaluation[] {
    const { network, team } = this.observation;
    const pool = drawPool(this.filter, network, this.sky, this.random);
    const marginaliser = new Marginaliser(this.filter, network, pool, this.effort);
    const stream = this.random.uniform();
    const parts = team.share(sources.length, SOURCES_PER_PART, (first, end) => {
      const random = new Random(stream, first);
      return sources.slice(first, end).map((source) => marginaliser.evaluate(source, random));
    });
    return parts.flat();
  }

  learnFrom(typical: Sample[], power: number): void {
    const { effort } = this;
    const now = { power, logLikelihood: maximum(typical.map(({ logLikelihood }) => logLikelihood)) };
    const recent = typical.filter(({ evaluation }) => evaluation.generation === effort.generation);
    const isLate = recent.length >= FEWEST_TO_JUDGE && isCutShort(recent);
    const drawVariance = meanOf(recent, "drawVariance");
    const isStuck = drawVariance > SATURATED_VARIANCE && ++this.saturatedRounds > MOST_SATURATED_ROUNDS;
    const needsFilter = isLate || isStuck || hasMovedOn(this.planned, now, 2);
    if (isLate) this.halfWidthSeconds = Math.min(1.5 * this.halfWidthSeconds, 4 * this.observation.halfWidthSeconds);
    if (needsFilter) this.centreOn(typical, power);

    // Noise matters little to a likelihood that is raised to a small power, but a poor map could lose a mode for good.
    const needsSky = isStuck || (drawVariance > LARGEST_VARIANCE && hasMovedOn(this.mapped, now, 3));
    const needsDraws = !needsSky && power * drawVariance > LARGEST_VARIANCE && effort.drawCount < MOST_DRAWS;
    const pickCount = pickCountAfter(recent, effort.pickCount, power);
    const needsPicks = pickCount !== effort.pickCount;
    if (needsSky) {
      this.sky = new SkyProposal(this.roughMapOf(typical, clamp(2 * power, ...MAP_SHARPNESS)));
      this.mapped = now;
      this.saturatedRounds = 0;
    }
    if (needsDraws) effort.drawCount *= 2;
    effort.pickCount = pickCount;
    effort.drawCount = Math.max(effort.drawCount, pickCount);
    if (needsFilter || needsSky || needsDraws || needsPicks) effort.generation++;
  }

  isAccurateFor(typical: Sample[]): boolean {
    const errors = typical.slice(0, CHECKS).map(({ source, evaluation }) => {
      return evaluation.pointLogLikelihood - logLikelihoodOf(directFits(this.observation, source, evaluation));
    });
    return Math.hypot(...errors) <= TOLERATED_ERROR * Math.sqrt(errors.length) && !isCutShort(typical);
  }

  refine(typical: Sample[]): void {
    if (isCutShort(typical)) this.halfWidthSeconds *= 1.5;
    this.fineness *= 1.5;
    this.effort.generation++;
    this.centreOn(typical, 1);
  }

  /** From `SKY_SOURCES` samples of the posterior. */
  skyMap(typical: Sample[]): SkyMap {
    const { network, team } = this.observation;
    const averager = new HarmonicAverager(this.filter, network, typical, this.random);
    return finalSkyMap(averager, roughSkyMap(averager, network.networkSnr, team), team);
  }

  private roughMapOf(typical: Sample[], sharpness: number): SkyMap {
    const { network, team } = this.observation;
    const few = typical.slice(0, SOURCES_PER_DRAW * ROUGH_DRAWS);
    return roughSkyMap(
      new HarmonicAverager(this.filter, network, few, this.random, sharpness),
      network.networkSnr,
      team,
    );
  }

  private centreOn(typical: Sample[], power: number): void {
    const { source, evaluation, logLikelihood } = typical[indexOfMaximum(typical.map((each) => each.logLikelihood))];
    const reference = { model: this.observation.model, source, seconds: evaluation.seconds };
    const sources = typical.map((each) => each.source);
    this.filter.run(source);
    const isPulled = squaredPull(this.filter, this.observation.network) > TOLERATED_PULL;
    const cleaned = isPulled ? cleanedData(this.observation, source, evaluation) : undefined;
    this.filter = this.filterFor(reference, sources, power, cleaned);
    this.planned = { power, logLikelihood };
  }

  private filterFor(
    reference: Reference,
    sources: ViewedBinary[],
    power: number,
    cleaned?: DetectorData[],
  ): HarmonicFilter {
    const { model, data, noise, network, snrs } = this.observation;
    const endHz = maximum(sources.map(({ binary }) => model.endFrequencyHz(binary)));
    const setup = { model, reference, noise, band: { ...data.band, highHz: Math.min(data.band.highHz, 1.2 * endHz) } };
    const error = PLANNED_ERROR / this.fineness ** 4;
    const relativeError = error / (network.networkSnr * Math.max(1, network.networkSnr / LOUD_SNR));
    const demand = {
      tolerance: relativeError ** 2 / power ** 1.5,
      fineness: this.fineness,
      followedShare: power < EXPLORING_POWER ? 0.75 : 1,
    };
    const { momentsHz, spectrum } = planNodes(setup, sources.slice(0, PROBES), demand);
    const wanted = network.detectors.map((detector, index) => ({
      rateHz: rateFor(spectrum, snrs[index] + 1, error / Math.sqrt(power)),
      halfWidthSeconds: this.halfWidthSeconds + lightTravelSeconds(network.detectors[0], detector),
    }));
    return new HarmonicFilter(setup, data, momentsHz, windowsOf(wanted), cleaned);
  }
}
