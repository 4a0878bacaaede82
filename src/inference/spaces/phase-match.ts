// Moves a source along its chirp mass and effective spin, until its phase is most like a bank template's.
import { clamp, cumulativeSum, dot, interpolate, sum, tabulate } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import type { NoiseQuadrature } from "../../signal/noise-quadrature.ts";
import type { Binary } from "../../waveforms/binary.ts";
import { type FrequencyGrid, frequencyGrid } from "../../waveforms/frequency-grid.ts";
import type { FullBinary } from "../../waveforms/full-binary.ts";
import { type WaveformModel, waveformOn } from "../../waveforms/model.ts";

const FREQUENCY_COUNT = 32;
/** For the derivatives. */
const LOG_MASS_STEP = 1e-6;
const SPIN_STEP = 1e-4;
const NEWTON_STEPS = 2;
const LARGEST_LOG_MASS_CHANGE = 0.3;

function moved(source: FullBinary, logMassChange: number, spinChange: number): FullBinary {
  const { mass1, mass2, spin1z, spin2z } = source.binary;
  const factor = Math.exp(clamp(logMassChange, -LARGEST_LOG_MASS_CHANGE, LARGEST_LOG_MASS_CHANGE));
  const spinFrom = (spin: number): number => clamp(spin + spinChange, -0.99, 0.99);
  const binary = { mass1: factor * mass1, mass2: factor * mass2, spin1z: spinFrom(spin1z), spin2z: spinFrom(spin2z) };
  return { ...source, binary };
}

/** Frequencies that each stand for an equal share of a template's squared SNR. */
export function equalPowerHz(
  model: WaveformModel,
  binary: Binary,
  noise: NoiseQuadrature,
  count: number,
  fittedShare = 1,
): Float64Array {
  const { amplitude } = waveformOn(model, binary, frequencyGrid(noise.frequenciesHz));
  const power = cumulativeSum(noise.weights.map((weight, index) => weight * amplitude[index] ** 2));
  const step = (fittedShare * power[power.length - 1]) / count;
  return tabulate(count, (index) => interpolate(power, noise.frequenciesHz, (index + 0.5) * step));
}

export class PhaseMatcher {
  /** Of equal power, so the sums need no weights. */
  private readonly grid: FrequencyGrid;
  /** The frequencies less their mean. */
  private readonly offsetsHz: Float64Array;
  private readonly amplitude = new Float64Array(FREQUENCY_COUNT);

  /** `fittedShare` is the share of the squared SNR, from the lowest frequency up, over which phases are compared. */
  constructor(
    private readonly model: WaveformModel<FullBinary>,
    private readonly bankModel: WaveformModel,
    loudest: Binary,
    noise: NoiseQuadrature,
    fittedShare = 1,
  ) {
    const hz = equalPowerHz(bankModel, loudest, noise, FREQUENCY_COUNT, fittedShare);
    const meanHz = sum(hz) / FREQUENCY_COUNT;
    this.grid = frequencyGrid(hz);
    this.offsetsHz = hz.map((value) => value - meanHz);
  }

  /** `lostShare` is about the share of the template's squared SNR that the moved source misses. */
  match(first: FullBinary, template: Binary): { source: FullBinary; lostShare: number } {
    const target = this.phaseOf(this.bankModel, template);
    const begun = this.phaseOf(this.model, first);
    const perMass = this.residual(moved(first, LOG_MASS_STEP, 0), begun);
    const perSpin = this.residual(moved(first, 0, SPIN_STEP), begun);
    const [massMass, massSpin, spinSpin] = [dot(perMass, perMass), dot(perMass, perSpin), dot(perSpin, perSpin)];
    const determinant = massMass * spinSpin - massSpin ** 2;
    let source = first;
    let left = this.residual(source, target);
    for (let step = 0; step < NEWTON_STEPS && determinant > 0; step++) {
      const [alongMass, alongSpin] = [dot(perMass, left), dot(perSpin, left)];
      const massSteps = (massSpin * alongSpin - spinSpin * alongMass) / determinant;
      const spinSteps = (massSpin * alongMass - massMass * alongSpin) / determinant;
      source = moved(source, massSteps * LOG_MASS_STEP, spinSteps * SPIN_STEP);
      left = this.residual(source, target);
    }
    return { source, lostShare: dot(left, left) / FREQUENCY_COUNT };
  }

  /** How much later than the template's the source's peak comes. */
  delaySeconds(source: FullBinary, template: Binary): number {
    const slope = this.slopeOf(this.phaseOf(this.model, source)) - this.slopeOf(this.phaseOf(this.bankModel, template));
    return -slope / TWO_PI;
  }

  private phaseOf<Template>(model: WaveformModel<Template>, template: Template): Float64Array {
    const phase = new Float64Array(FREQUENCY_COUNT);
    model.evaluate(template, this.grid, this.amplitude, phase);
    return phase;
  }

  private slopeOf(phase: Float64Array): number {
    return dot(phase, this.offsetsHz) / dot(this.offsetsHz, this.offsetsHz);
  }

  /** The source's phase less the target, without the straight line that a time and a phase take up. */
  private residual(source: FullBinary, target: Float64Array): Float64Array {
    const phase = this.phaseOf(this.model, source);
    for (let index = 0; index < FREQUENCY_COUNT; index++) phase[index] -= target[index];
    const [mean, slope] = [sum(phase) / FREQUENCY_COUNT, this.slopeOf(phase)];
    for (let index = 0; index < FREQUENCY_COUNT; index++) phase[index] -= mean + slope * this.offsetsHz[index];
    return phase;
  }
}
