import { TWO_PI } from "../numerics/constants.ts";
import type { FrequencyGrid } from "../waveforms/frequency-grid.ts";
import { type Waveform, type WaveformModel, waveformOn } from "../waveforms/model.ts";

/**
 * Evaluates templates relative to a reference, with the best-fit time shift between the two taken out.
 * Without that, the peak of a template far from the reference would leave the window.
 */
export class Alignment<Template> {
  /** Of the last template that was aligned. */
  readonly amplitude: Float64Array;
  /** The template's phase less the reference's and the time shift's, in turns, and near zero. */
  readonly turns: Float64Array;
  readonly reference: Waveform;
  readonly fitWeights: Float64Array;

  constructor(
    readonly model: WaveformModel<Template>,
    reference: Template,
    readonly grid: FrequencyGrid,
    noiseWeights: Float64Array,
  ) {
    this.amplitude = new Float64Array(grid.hz.length);
    this.turns = new Float64Array(grid.hz.length);
    this.reference = waveformOn(model, reference, grid);
    this.fitWeights = noiseWeights.map((weight, index) => weight * this.reference.amplitude[index]);
  }

  /** Fills `amplitude` and `turns`, and returns how much later than the reference's the template's peak comes. */
  align(template: Template): number {
    const { amplitude, turns, fitWeights } = this;
    const { hz } = this.grid;
    const referencePhase = this.reference.phase;
    this.model.evaluate(template, this.grid, amplitude, turns);

    // A straight line through the phase difference, weighted as the overlap of the two templates is.
    let total = 0;
    let sumHz = 0;
    let sumHzSquared = 0;
    let sumTurns = 0;
    let sumProduct = 0;
    for (let index = 0; index < hz.length; index++) {
      const difference = (turns[index] - referencePhase[index]) * (1 / TWO_PI);
      const weight = fitWeights[index] * amplitude[index];
      const weightedHz = weight * hz[index];
      turns[index] = difference;
      total += weight;
      sumHz += weightedHz;
      sumHzSquared += weightedHz * hz[index];
      sumTurns += weight * difference;
      sumProduct += weightedHz * difference;
    }
    const slopeSeconds = (total * sumProduct - sumHz * sumTurns) / (total * sumHzSquared - sumHz * sumHz);
    const wholeTurns = Math.round((sumTurns - slopeSeconds * sumHz) / total);
    for (let index = 0; index < hz.length; index++) turns[index] -= wholeTurns + slopeSeconds * hz[index];
    return -slopeSeconds;
  }
}
