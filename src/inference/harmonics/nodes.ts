// Where the harmonics are evaluated. Nodes start evenly in ln f. Each interval is then halved for as long as some
// sources' waves at its middle are too far from what the nodes around it interpolate.
import { joined, logSpaced, sum, tabulate } from "../../numerics/arrays.ts";
import { weightsOnGrid } from "../../signal/noise-quadrature.ts";
import type { Harmonic } from "../../waveforms/harmonics/model.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import { FLOATS_PER_WAVE, STENCIL_LENGTH } from "./kernels/layout.ts";
import { type Stencils, stencilsOf } from "./stencils.ts";
import { SPARE_NODES, type WaveSetup, Waves } from "./waves.ts";

const FIRST_LOG_STEP = 0.12;
const FEWEST_INTERVALS = 12;
const MOST_HALVINGS = 8;
const MOST_NODES = 1200;
/** The models have small steps, at frequencies that differ from source to source, where halving gains little. */
const LEAST_GAIN = 4;
const SLACK_AT_STEPS = 30;

/** The probes' mean share of the squared SNR at each of some frequencies, over all harmonics. */
export interface PowerSpectrum {
  hz: Float64Array;
  shares: Float64Array;
}

export interface NodePlan {
  momentsHz: Float64Array;
  spectrum: PowerSpectrum;
}

export interface Demand {
  /** The share of the probes' squared SNR that interpolation may get wrong. */
  tolerance: number;
  /** How many times finer than usual the nodes start. */
  fineness: number;
  /** The share of the probes that count: the easiest. */
  followedShare: number;
}

/** One harmonic on a grid whose even moments are the nodes, and whose odd ones lie midway. */
class Trial {
  readonly waves: Float32Array;
  readonly powers: Float64Array;
  private readonly weights: Float64Array;
  private readonly firstNode: number;
  private readonly stencils: Stencils;

  constructor(
    private readonly harmonic: Harmonic,
    { noise }: WaveSetup,
  ) {
    const { hz } = harmonic.grid;
    this.waves = new Float32Array(hz.length * FLOATS_PER_WAVE);
    this.powers = new Float64Array(hz.length);
    this.weights = weightsOnGrid(noise, hz);
    this.firstNode = harmonic.firstMoment % 2;
    this.stencils = stencilsOf(
      hz.filter((_, index) => index % 2 === this.firstNode),
      hz,
    );
  }

  powerAt(index: number): number {
    let power = 0;
    for (let part = 0; part < FLOATS_PER_WAVE; part++) power += this.waves[index * FLOATS_PER_WAVE + part] ** 2;
    return this.weights[index] * power;
  }

  /** Adds the last waves' power, and their squared error in each interval, both times `scale`. */
  add(scale: number, errors: Float64Array): void {
    const { waves, weights, firstNode, powers } = this;
    const { firstNodes, shares } = this.stencils;
    for (let index = 0; index < powers.length; index++) powers[index] += scale * this.powerAt(index);
    for (let index = firstNode + 1; index < powers.length - 1; index += 2) {
      let squared = 0;
      for (let part = 0; part < FLOATS_PER_WAVE; part++) {
        let error = waves[index * FLOATS_PER_WAVE + part];
        for (let tap = 0; tap < STENCIL_LENGTH; tap++) {
          const node = firstNode + 2 * (firstNodes[index] + tap);
          error -= shares[index * STENCIL_LENGTH + tap] * waves[node * FLOATS_PER_WAVE + part];
        }
        squared += error * error;
      }
      // The error is largest midway, and the weight is that of half the interval: together, about its mean.
      errors[(this.harmonic.firstMoment + index) >> 1] +=
        scale * Math.max(weights[index], weights[index + 1]) * squared;
    }
  }
}

function withMidpoints(hz: Float64Array): Float64Array {
  return tabulate(2 * hz.length - 1, (index) => (hz[index >> 1] + hz[(index + 1) >> 1]) / 2);
}

function errorsOf(
  setup: WaveSetup,
  finerHz: Float64Array,
  probes: ViewedBinary[],
  followedShare: number,
): { errors: Float64Array; spectrum: PowerSpectrum } {
  const waves = new Waves(setup, finerHz);
  const trials = waves.harmonics.map((harmonic) => new Trial(harmonic, setup));
  const byProbe = probes.map((probe) => {
    const own = new Float64Array(finerHz.length >> 1);
    waves.fill(
      probe,
      trials.map((trial) => trial.waves),
    );
    const power = sum(trials.map((trial) => sum(tabulate(trial.powers.length, (index) => trial.powerAt(index)))));
    if (power > 0) for (const trial of trials) trial.add(1 / (power * probes.length), own);
    return { own, total: sum(own) };
  });
  const followed = byProbe.sort((first, second) => first.total - second.total).slice(0, followedShare * probes.length);
  const errors = tabulate(finerHz.length >> 1, (interval) => sum(followed.map(({ own }) => own[interval])));
  const hz = joined(waves.harmonics.map(({ grid }) => grid.hz));
  return { errors, spectrum: { hz, shares: joined(trials.map(({ powers }) => powers)) } };
}

export function planNodes(setup: WaveSetup, probes: ViewedBinary[], demand: Demand): NodePlan {
  const { tolerance, fineness, followedShare } = demand;
  const { lowHz, highHz } = setup.band;
  const step = Math.min(FIRST_LOG_STEP, Math.log(highHz / lowHz) / FEWEST_INTERVALS) / fineness;
  const margin = Math.exp(SPARE_NODES * step);
  const [firstHz, lastHz] = [lowHz / 2 / margin, 2 * highHz * margin];
  let momentsHz = logSpaced(firstHz, lastHz, Math.ceil(Math.log(lastHz / firstHz) / step) + 1);
  for (let halvings = 0, before = Number.POSITIVE_INFINITY; ; halvings++) {
    const finerHz = withMidpoints(momentsHz);
    const { errors, spectrum } = errorsOf(setup, finerHz, probes, followedShare);
    const error = sum(errors);
    const allowed = before < LEAST_GAIN * error ? SLACK_AT_STEPS * tolerance : tolerance;
    before = error;
    const isDone = error <= allowed || halvings === MOST_HALVINGS || momentsHz.length > MOST_NODES;
    if (isDone) return { momentsHz, spectrum };
    momentsHz = finerHz.filter((_, index) => index % 2 === 0 || errors[index >> 1] > tolerance / errors.length);
  }
}
