// Each template's likelihood, marginalised over time, phase, distance, direction, inclination and polarisation.
// The extrinsic posterior changes slowly from template to template, so hundreds of templates share one set of draws.
// Every estimate is unbiased, so the noise of a set widens the spread of the weights but does not bend the posterior.
import compiled from "#kernels/inference";
import { FLOATS_PER_SAMPLE, lengthOf, type MatchedFilter, type SnrBatch } from "../../filter/filter.ts";
import { Kernel, LANES } from "../../numerics/kernel.ts";
import { Random } from "../../numerics/random.ts";
import type { Team } from "../../numerics/team.ts";
import type { Direction } from "../../sky/healpix.ts";
import { INTERPOLATION_TAPS, VECTORS_PER_TERM, WORDS_PER_ARRIVAL } from "../kernels/layout.ts";
import { distanceTables } from "./distance-integral.ts";
import { keptWeightTables } from "./distance-weights.ts";
import { choiceOf, type Geometry, LineOfSight } from "./line-of-sight.ts";
import type { SkyProposal } from "./sky-proposal.ts";
import type { Snapshot } from "./snapshots.ts";

const kernel = new Kernel(compiled);

const TEMPLATES_PER_SET = 200;
const FLOATS_PER_TERM = VECTORS_PER_TERM * LANES;

export interface Orientation extends Direction {
  cosInclination: number;
}

export interface Evaluation {
  logLikelihood: number;
  /** The effective number of extrinsic draws behind it. */
  effectiveDraws: number;
  /** One extrinsic draw, chosen by its weight, with what its distance depends on. */
  orientation: Orientation;
  coherentSnr: number;
  amplitudeMpc: number;
}

/** Where extrinsic draws come from. */
export interface ExtrinsicProposal {
  geometry: Geometry;
  sky: SkyProposal;
  snapshots: Snapshot[];
  /** An even number. */
  drawCount: number;
}

type Workspace = Record<
  "series" | "sigmas" | "arrivals" | "logWeights" | "table" | "weightTable" | "terms" | "largest" | "squares",
  Float32Array
>;

/** Writes a fresh set of draws into the kernel's memory, and returns the orientations of those that have any weight. */
function drawSet(
  { geometry, sky, snapshots, drawCount }: ExtrinsicProposal,
  workspace: Workspace,
  random: Random,
): Orientation[] {
  const { arrivals, logWeights, series } = workspace;
  const offsets = new Int32Array(arrivals.buffer, arrivals.byteOffset, arrivals.length);
  const detectorCount = geometry.detectors.length;
  const sight = new LineOfSight(geometry);
  const { polarization } = sight;
  const orientations: Orientation[] = [];
  for (let index = 0; index < drawCount; index++) {
    const { direction, weight } = sky.draw((index + random.uniform()) / drawCount, random);
    const uniforms = [random.uniform(), random.uniform(), random.uniform()];
    sight.pointAt(direction);
    const choice = choiceOf(geometry, snapshots[random.index(snapshots.length)], index, uniforms);
    const conditionalWeight = sight.arrive(choice) ? sight.draw(choice) : 0;
    if (!(conditionalWeight > 0)) continue;
    logWeights[orientations.length] = Math.log((3 * weight * conditionalWeight) / drawCount);
    for (let detector = 0; detector < detectorCount; detector++) {
      const at = (orientations.length * detectorCount + detector) * WORDS_PER_ARRIVAL;
      const firstFloat = (detector * series.length) / detectorCount + sight.firstSamples[detector] * FLOATS_PER_SAMPLE;
      offsets[at] = firstFloat * Float32Array.BYTES_PER_ELEMENT;
      for (let tap = 0; tap < INTERPOLATION_TAPS; tap++)
        arrivals[at + 1 + tap] = sight.taps[detector * INTERPOLATION_TAPS + tap];
      arrivals[at + 5] = sight.plus[detector] * polarization.plusReal + sight.cross[detector] * polarization.crossReal;
      arrivals[at + 6] = sight.plus[detector] * polarization.plusImag + sight.cross[detector] * polarization.crossImag;
    }
    orientations.push({ ra: direction.ra, dec: direction.dec, cosInclination: polarization.cosInclination });
  }
  return orientations;
}

function runKernels(batch: SnrBatch, workspace: Workspace, geometry: Geometry, drawCount: number): void {
  const { combineDetectors, integrateDistance, weighDistance, accumulate } = kernel.functions;
  const { series, sigmas, arrivals, logWeights, table, weightTable, terms, largest, squares } = workspace;
  series.set(batch.series);
  sigmas.set(batch.sigmasMpc);
  combineDetectors(series, sigmas, geometry.detectors.length, arrivals, drawCount, terms);
  integrateDistance(terms, drawCount, logWeights, table, 1 / geometry.distanceMaxMpc, largest);
  if (geometry.distanceWeight) weighDistance(terms, drawCount, weightTable, 1 / geometry.distanceMaxMpc, largest);
  accumulate(terms, drawCount, largest, squares);
}

function evaluationOf(workspace: Workspace, lane: number, orientations: Orientation[], quantile: number): Evaluation {
  const { terms, largest, squares } = workspace;
  const runningTotal = (draw: number): number => terms[draw * FLOATS_PER_TERM + lane];
  const total = runningTotal(orientations.length - 1);
  let [chosen, last] = [0, orientations.length - 1];
  while (chosen < last) {
    const middle = (chosen + last) >> 1;
    if (runningTotal(middle) < quantile * total) chosen = middle + 1;
    else last = middle;
  }
  return {
    logLikelihood: total > 0 ? largest[lane] + Math.log(total) : Number.NEGATIVE_INFINITY,
    effectiveDraws: total > 0 ? (total * total) / squares[lane] : 0,
    orientation: orientations[chosen],
    coherentSnr: terms[chosen * FLOATS_PER_TERM + 2 * LANES + lane],
    amplitudeMpc: terms[chosen * FLOATS_PER_TERM + 3 * LANES + lane],
  };
}

export function evaluateTemplates<Template>(
  filter: MatchedFilter<Template>,
  templates: Template[],
  proposal: ExtrinsicProposal,
  random: Random,
  team: Team,
): Evaluation[] {
  const detectorCount = proposal.geometry.detectors.length;
  const { logIntegral } = distanceTables();
  const { distanceMaxMpc, distanceWeight } = proposal.geometry;
  const logMeanWeights = distanceWeight ? keptWeightTables(distanceMaxMpc, distanceWeight).logIntegral : [];
  const workspace = kernel.allocate({
    series: [Float32Array, detectorCount * lengthOf(filter.setup.window) * FLOATS_PER_SAMPLE],
    sigmas: [Float32Array, detectorCount * LANES],
    arrivals: [Float32Array, proposal.drawCount * detectorCount * WORDS_PER_ARRIVAL],
    logWeights: [Float32Array, proposal.drawCount],
    table: [Float32Array, logIntegral.length],
    weightTable: [Float32Array, logMeanWeights.length],
    terms: [Float32Array, proposal.drawCount * FLOATS_PER_TERM],
    largest: [Float32Array, LANES],
    squares: [Float32Array, LANES],
  });
  workspace.table.set(logIntegral);
  workspace.weightTable.set(logMeanWeights);
  const stream = random.uniform();
  const evaluateSet = (first: number, end: number): Evaluation[] => {
    const setRandom = new Random(stream, first);
    const orientations = drawSet(proposal, workspace, setRandom);
    const evaluations: Evaluation[] = [];
    filter.run(templates.slice(first, end), (batch) => {
      runKernels(batch, workspace, proposal.geometry, orientations.length);
      for (let lane = 0; lane < batch.templateCount; lane++) {
        evaluations.push(evaluationOf(workspace, lane, orientations, setRandom.uniform()));
      }
    });
    return evaluations;
  };
  return team.share(templates.length, TEMPLATES_PER_SET, evaluateSet).flat();
}
