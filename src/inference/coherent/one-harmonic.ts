// The marginal likelihood of a model with one harmonic. It keeps the fast filter and the extrinsic draws fit for wherever
// the sampler has got to.
import type { MatchedFilter, TimeWindow } from "../../filter/filter.ts";
import { maximum, sum, tabulate } from "../../numerics/arrays.ts";
import type { Random } from "../../numerics/random.ts";
import type { Team } from "../../numerics/team.ts";
import type { SkyMap } from "../../sky/sky-map.ts";
import type { FullBinary } from "../../waveforms/full-binary.ts";
import type { Typical } from "../sampler/target.ts";
import { distanceAtQuantile } from "./distance-integral.ts";
import { type Evaluation, evaluateTemplates } from "./likelihood.ts";
import type { Geometry } from "./line-of-sight.ts";
import type { ExtrinsicSamples, MarginalLikelihood } from "./marginal.ts";
import { type Ensemble, FINAL_DRAWS, finalSkyMap, PixelAverager, roughSkyMap } from "./sky-posterior.ts";
import { SkyProposal } from "./sky-proposal.ts";
import { takeSnapshots } from "./snapshots.ts";

export interface Observation {
  geometry: Geometry;
  networkSnr: number;
  /** The loudest template so far, and the time around its peak. */
  reference: FullBinary;
  window: TimeWindow;
  team: Team;
  probesOf(templates: FullBinary[]): FullBinary[];
  makeFilter(reference: FullBinary, templates: FullBinary[], window: TimeWindow): MatchedFilter<FullBinary>;
}

const FIRST_DRAW_COUNT = 512;
const MOST_DRAWS = 16 * FIRST_DRAW_COUNT;
/** With fewer effective extrinsic draws per template, the likelihood is noisier than 20%. */
const FEWEST_EFFECTIVE_DRAWS = 25;
const GUIDING_TEMPLATES = 24;
const TOLERATED_INACCURACY = 2;

export class OneHarmonicLikelihood implements MarginalLikelihood<Evaluation> {
  private filter: MatchedFilter<FullBinary>;
  private sky: SkyProposal | undefined;
  private drawCount = FIRST_DRAW_COUNT;
  private skyRenewed = false;

  constructor(
    private readonly observation: Observation,
    cloud: FullBinary[],
    private readonly random: Random,
  ) {
    this.filter = observation.makeFilter(observation.reference, cloud, observation.window);
  }

  evaluate(templates: FullBinary[], typical: Typical<FullBinary>[]): Evaluation[] {
    const { geometry, team } = this.observation;
    const guiding = typical.slice(0, GUIDING_TEMPLATES);
    const filter = this.filterFor([...templates, ...guiding.map(({ source }) => source)]);
    const ensemble = this.ensembleOf(filter, guiding);
    this.sky ??= new SkyProposal(this.roughMapOf(ensemble));
    const proposal = { geometry, sky: this.sky, snapshots: ensemble.snapshots, drawCount: this.drawCount };
    return evaluateTemplates(filter, templates, proposal, this.random, team);
  }

  isAccurateFor(templates: FullBinary[]): boolean {
    const probes = this.observation.probesOf(templates);
    return maximum(probes.map((probe) => this.filter.inaccuracyFor(probe))) <= TOLERATED_INACCURACY;
  }

  centreOn(reference: FullBinary, templates: FullBinary[]): void {
    const { window } = this.filter.setup;
    const [{ shiftSeconds }] = takeSnapshots(this.filter, [reference], 0);
    const moved = { ...window, centreSeconds: window.centreSeconds + shiftSeconds };
    this.filter = this.observation.makeFilter(reference, templates, moved);
  }

  /** Noisy likelihoods first get a sky proposal from the posterior as it now is, and then more draws. */
  learnFrom(evaluations: Evaluation[], weights: Float64Array): void {
    const meanDraws = sum(tabulate(weights.length, (row) => weights[row] * evaluations[row].effectiveDraws));
    if (meanDraws >= FEWEST_EFFECTIVE_DRAWS) return;
    if (this.skyRenewed) this.drawCount = Math.min(MOST_DRAWS, 2 * this.drawCount);
    else this.sky = undefined;
    this.skyRenewed = true;
  }

  /** Each sample takes the orientation that its template chose, and a distance of its own. */
  extrinsicSamples(evaluations: Evaluation[]): ExtrinsicSamples {
    const { distanceMaxMpc, distanceWeight } = this.observation.geometry;
    const column = (pick: (evaluation: Evaluation) => number): Float64Array =>
      tabulate(evaluations.length, (row) => pick(evaluations[row]));
    return {
      luminosity_distance: column(({ coherentSnr, amplitudeMpc }) =>
        distanceAtQuantile(coherentSnr, amplitudeMpc, distanceMaxMpc, this.random.uniform(), distanceWeight),
      ),
      ra: column(({ orientation }) => orientation.ra),
      dec: column(({ orientation }) => orientation.dec),
      theta_jn: column(({ orientation }) => Math.acos(orientation.cosInclination)),
    };
  }

  skyMap(drawTypical: (count: number) => Typical<FullBinary>[]): SkyMap {
    const { geometry, team } = this.observation;
    const typical = drawTypical(FINAL_DRAWS / 2);
    const ensemble = this.ensembleOf(this.filterFor(typical.map(({ source }) => source)), typical);
    const rough = this.sky?.map ?? this.roughMapOf(ensemble);
    return finalSkyMap(new PixelAverager(geometry, ensemble, this.random), rough, team);
  }

  private roughMapOf(ensemble: Ensemble): SkyMap {
    const { geometry, networkSnr, team } = this.observation;
    return roughSkyMap(new PixelAverager(geometry, ensemble, this.random), networkSnr, team);
  }

  /** A slow model is quick only for templates that it has been interpolated across. */
  private filterFor(templates: FullBinary[]): MatchedFilter<FullBinary> {
    const { model, reference, window } = this.filter.setup;
    if (model.interpolateAcross) this.filter = this.observation.makeFilter(reference, templates, window);
    return this.filter;
  }

  private ensembleOf(filter: MatchedFilter<FullBinary>, typical: Typical<FullBinary>[]): Ensemble {
    const templates = typical.map(({ source }) => source);
    return {
      snapshots: takeSnapshots(filter, templates, this.observation.geometry.anchor),
      logLikelihoods: tabulate(typical.length, (index) => typical[index].logLikelihood),
    };
  }
}
