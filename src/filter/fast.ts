// The fast filter: data compressed once onto a few hundred frequencies, then per template one evaluation at those,
// one product and one short transform, four templates at a time in WebAssembly SIMD.
import compiled from "#kernels/filter";
import { sum, tabulate } from "../numerics/arrays.ts";
import { Kernel, LANES } from "../numerics/kernel.ts";
import type { Binary } from "../waveforms/binary.ts";
import { type FrequencyGrid, frequencyGrid } from "../waveforms/frequency-grid.ts";
import { Alignment } from "./alignment.ts";
import { type Compressed, compress, nodeFrequenciesHz, STRAIN_SCALE, storeWeights } from "./compression.ts";
import {
  type FilterSetup,
  FLOATS_PER_SAMPLE,
  halfLengthOf,
  lengthOf,
  type MatchedFilter,
  type SnrBatch,
} from "./filter.ts";
import { SPREAD_BINS, WEIGHTS_PER_NODE } from "./kernels/layout.ts";
import { checkedNodes, type InterpolationCheck } from "./nodes.ts";
import { type TransformPlan, transformPlan } from "./transform-plan.ts";

const kernel = new Kernel(compiled);

interface Workspace {
  amplitudes: Float64Array;
  phases: Float64Array;
  frequencies: Float64Array;
  referencePhases: Float64Array;
  fitWeights: Float64Array;
  templates: Float32Array;
  weights: Float32Array;
  firstBins: Int32Array;
  spreadWeights: Float32Array;
  reversedBins: Int32Array;
  twiddles: Float32Array;
  corrections: Float32Array;
  grid: Float32Array;
  work: Float32Array;
  sigmas: Float32Array;
  series: Float32Array;
}

type DetectorParts = Pick<Workspace, "weights" | "sigmas" | "series">;

function partsOf({ weights, sigmas, series }: Workspace, detector: number, detectorCount: number): DetectorParts {
  const partOf = (array: Float32Array): Float32Array =>
    array.subarray((detector * array.length) / detectorCount, ((detector + 1) * array.length) / detectorCount);
  return { weights: partOf(weights), sigmas: partOf(sigmas), series: partOf(series) };
}

/** A model too slow to call per template gives way to its interpolation across these templates. */
function withQuickModel<Template>(setup: FilterSetup<Template>): FilterSetup<Template> {
  const { model, noise, reference, templates, expectedSnr } = setup;
  const quick = model.interpolateAcross?.({
    templates: [reference, ...templates],
    grid: frequencyGrid(noise.frequenciesHz),
    noiseWeights: noise.weights,
    networkSnr: expectedSnr,
  });
  return quick ? { ...setup, model: quick } : setup;
}

export class FastFilter<Template = Binary> implements MatchedFilter<Template> {
  readonly inaccuracy: number;
  readonly nodeGrid: FrequencyGrid;
  private readonly check: InterpolationCheck<Template>;
  private readonly compressed: Compressed[];
  private readonly alignment: Alignment<Template>;
  private readonly plan: TransformPlan;

  constructor(readonly setup: FilterSetup<Template>) {
    const quick = withQuickModel(setup);
    const { check, inaccuracy } = checkedNodes(quick);
    const nodesHz = nodeFrequenciesHz(check.spacing);
    this.check = check;
    this.inaccuracy = inaccuracy;
    this.nodeGrid = frequencyGrid(nodesHz);
    this.compressed = compress(quick, check.spacing);
    const noiseWeights = tabulate(nodesHz.length, (node) => sum(this.compressed.map(({ noise }) => noise[node])));
    this.alignment = new Alignment(quick.model, setup.reference, this.nodeGrid, noiseWeights);
    this.plan = transformPlan(nodesHz, setup.window);
  }

  get nodeCount(): number {
    return this.nodeGrid.hz.length;
  }

  inaccuracyFor(template: Template): number {
    return this.check.inaccuracyFor(template);
  }

  run(templates: readonly Template[], visit: (batch: SnrBatch) => void): void {
    const workspace = this.loadWorkspace();
    const { series, sigmas } = workspace;
    const detectorParts = this.compressed.map((_, detector) => partsOf(workspace, detector, this.compressed.length));
    const shiftsSeconds = new Float64Array(LANES);
    const batch: SnrBatch = { firstTemplate: 0, templateCount: 0, series, sigmasMpc: sigmas, shiftsSeconds };
    for (let first = 0; first < templates.length; first += LANES) {
      batch.firstTemplate = first;
      batch.templateCount = Math.min(LANES, templates.length - first);
      for (let lane = 0; lane < batch.templateCount; lane++) {
        shiftsSeconds[lane] = this.fillLane(workspace, lane, templates[first + lane]);
      }
      kernel.functions.toCartesian(workspace.templates, this.nodeCount);
      for (const parts of detectorParts) this.correlate(workspace, parts);
      visit(batch);
    }
  }

  /** Evaluates one template at the nodes, and returns its time shift. */
  private fillLane(workspace: Workspace, lane: number, template: Template): number {
    const { amplitudes, phases, frequencies, referencePhases, fitWeights, templates } = workspace;
    this.alignment.model.evaluate(template, this.alignment.grid, amplitudes, phases);
    return kernel.functions.alignIntoLane(
      amplitudes,
      phases,
      frequencies,
      referencePhases,
      fitWeights,
      amplitudes.length,
      STRAIN_SCALE,
      templates,
      lane,
    );
  }

  private correlate(workspace: Workspace, { weights, sigmas, series }: DetectorParts): void {
    const { spreadProducts, transformGrid, extractWindow } = kernel.functions;
    const { templates, firstBins, spreadWeights, reversedBins, twiddles, corrections, grid, work } = workspace;
    const { fftLength } = this.plan;
    spreadProducts(templates, weights, this.nodeCount, firstBins, spreadWeights, grid, sigmas);
    transformGrid(grid, fftLength, reversedBins, twiddles, work);
    const halfLength = halfLengthOf(this.setup.window);
    extractWindow(work, fftLength, halfLength, corrections, sigmas, series);
  }

  private loadWorkspace(): Workspace {
    const { plan, compressed, nodeCount } = this;
    const evenCount = nodeCount + (nodeCount % 2);
    const workspace = kernel.allocate({
      amplitudes: [Float64Array, evenCount],
      phases: [Float64Array, evenCount],
      frequencies: [Float64Array, evenCount],
      referencePhases: [Float64Array, evenCount],
      fitWeights: [Float64Array, evenCount],
      templates: [Float32Array, evenCount * FLOATS_PER_SAMPLE],
      weights: [Float32Array, compressed.length * nodeCount * WEIGHTS_PER_NODE],
      firstBins: [Int32Array, nodeCount],
      spreadWeights: [Float32Array, nodeCount * SPREAD_BINS],
      reversedBins: [Int32Array, plan.fftLength],
      twiddles: [Float32Array, plan.fftLength],
      corrections: [Float32Array, plan.corrections.length],
      grid: [Float32Array, (plan.fftLength + SPREAD_BINS) * FLOATS_PER_SAMPLE],
      work: [Float32Array, plan.fftLength * FLOATS_PER_SAMPLE],
      sigmas: [Float32Array, compressed.length * LANES],
      series: [Float32Array, compressed.length * lengthOf(this.setup.window) * FLOATS_PER_SAMPLE],
    });
    workspace.frequencies.set(this.alignment.grid.hz);
    workspace.referencePhases.set(this.alignment.reference.phase);
    workspace.fitWeights.set(this.alignment.fitWeights);
    for (const table of ["firstBins", "spreadWeights", "reversedBins", "twiddles", "corrections"] as const) {
      workspace[table].set(plan[table]);
    }
    storeWeights(compressed, workspace.weights);
    return workspace;
  }
}
