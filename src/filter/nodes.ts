import { maximum } from "../numerics/arrays.ts";
import { weightsOnGrid } from "../signal/noise-quadrature.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { Alignment } from "./alignment.ts";
import { MIDWAY_SHARES, nodeFrequenciesHz } from "./compression.ts";
import type { FilterSetup } from "./filter.ts";
import { bankKernel } from "./kernel.ts";
import { type NodeSpacing, spacingFor } from "./node-spacing.ts";

const MOST_REFINEMENTS = 5;

/** Measures how well templates are interpolated, midway between the nodes and at the edges of the time window. */
export class InterpolationCheck<Template> {
  private readonly alignment: Alignment<Template>;
  private readonly weights: Float64Array;

  constructor(
    private readonly setup: FilterSetup<Template>,
    readonly spacing: NodeSpacing,
  ) {
    const hz = nodeFrequenciesHz(spacing, 2);
    this.weights = weightsOnGrid(setup.noise, hz);
    this.alignment = new Alignment(setup.model, setup.reference, frequencyGrid(hz), this.weights);
  }

  /**
   * The root-mean-square error of the template over the error that is acceptable. An error of ε moves the SNR by
   * about ε through the noise, and the log-likelihood by that times the SNR.
   */
  inaccuracyFor(template: Template): number {
    const { window, expectedSnr } = this.setup;
    this.alignment.align(template);
    const error = Math.max(this.errorAt(-window.halfWidthSeconds), this.errorAt(window.halfWidthSeconds));
    return error / Math.min(4e-3, 0.1 / expectedSnr);
  }

  /** Even frequencies of the grid are nodes, and odd ones lie midway. */
  private errorAt(seconds: number): number {
    const { amplitude, turns, grid } = this.alignment;
    return bankKernel.call("interpolationError", grid.hz, this.weights, amplitude, turns, seconds, MIDWAY_SHARES);
  }
}

/** Plans nodes from the group delays at the edges of the bank, then adds more until those edges pass the check. */
export function checkedNodes<Template>(setup: FilterSetup<Template>): {
  check: InterpolationCheck<Template>;
  inaccuracy: number;
} {
  const { probes } = setup;
  let spacing = spacingFor(setup);
  for (let refinement = 0; ; refinement++) {
    const check = new InterpolationCheck(setup, spacing);
    const inaccuracy = maximum(probes.map((probe) => check.inaccuracyFor(probe)));
    if (inaccuracy <= 1 || refinement === MOST_REFINEMENTS) return { check, inaccuracy };
    spacing = spacing.denser(1.25);
  }
}
