// A source's harmonics at the filter's nodes, each over the phase of the reference's, and moved in time to match it.
import { STRAIN_SCALE } from "../../filter/compression.ts";
import { countAtMost, sum } from "../../numerics/arrays.ts";
import { TWO_PI } from "../../numerics/constants.ts";
import { quickCosine, quickSine } from "../../numerics/elementary.ts";
import type { Band } from "../../signal/network-data.ts";
import { type NoiseQuadrature, weightsOnGrid } from "../../signal/noise-quadrature.ts";
import { frequencyGrid } from "../../waveforms/frequency-grid.ts";
import { HARMONIC_NUMBERS, Harmonic, type HarmonicSignal, type Moments } from "../../waveforms/harmonics/model.ts";
import { project } from "../../waveforms/harmonics/projection.ts";
import type { WaveformModel } from "../../waveforms/model.ts";
import type { ViewedBinary } from "../spaces/viewed.ts";
import { FLOATS_PER_WAVE } from "./kernels/layout.ts";

/** Each harmonic has this many nodes beyond either end of the band. */
export const SPARE_NODES = 2;
/** Fainter waves would give subnormal products, which are slow. */
const FAINTEST_STRAIN = 1e-9 / STRAIN_SCALE;

/** The source that the data are compressed against, and when it reaches the first detector, from the candidate's time. */
export interface Reference {
  model: WaveformModel;
  source: ViewedBinary;
  seconds: number;
}

export interface WaveSetup {
  model: WaveformModel;
  reference: Reference;
  band: Band;
  noise: NoiseQuadrature;
}

export function signalOf({ name, harmonics }: WaveformModel): HarmonicSignal {
  if (!harmonics) throw new Error(`${name} has only the dominant mode.`);
  return harmonics.newSignal();
}

function harmonicsCovering(momentsHz: Float64Array, { lowHz, highHz }: Band): Harmonic[] {
  const moments: Moments = { m: 2, grid: frequencyGrid(momentsHz) };
  return HARMONIC_NUMBERS.map((m) => {
    const hz = momentsHz.map((dominant) => (dominant * m) / 2);
    const first = Math.max(0, countAtMost(hz, lowHz) - SPARE_NODES);
    return new Harmonic(m, frequencyGrid(hz.subarray(first, countAtMost(hz, highHz) + SPARE_NODES)), moments, first);
  });
}

/** The slope of a line fitted to a phase, weighted by power, is Σ these times the phase's steps up to each node. */
function slopeWeightsOf({ grid: { hz }, plus, cross }: Harmonic, noise: NoiseQuadrature): Float64Array {
  const power = weightsOnGrid(noise, hz).map(
    (weight, node) => weight * Math.hypot(plus.real[node], plus.imag[node], cross.real[node], cross.imag[node]) ** 2,
  );
  const meanHz = sum(power.map((value, node) => value * hz[node])) / sum(power);
  const weights = new Float64Array(hz.length);
  let [above, total] = [0, 0];
  for (let node = hz.length - 1; node > 0; node--) {
    above += power[node] * (hz[node] - meanHz);
    weights[node] = above;
    total += above * (hz[node] - hz[node - 1]);
  }
  return weights.map((weight) => weight / total);
}

export class Waves {
  readonly harmonics: Harmonic[];
  private readonly signal: HarmonicSignal;
  private readonly referencePhases: Float64Array[];
  private readonly slopeWeights: Float64Array;
  private readonly referenceSeconds: number;

  /** Harmonic m has its nodes at m/2 times `momentsHz`, so that all of them share the angles of precession. */
  constructor(
    private readonly setup: WaveSetup,
    momentsHz: Float64Array,
  ) {
    this.harmonics = harmonicsCovering(momentsHz, setup.band);
    this.signal = signalOf(setup.model);
    this.evaluate(signalOf(setup.reference.model), setup.reference.source);
    this.referencePhases = this.harmonics.map(({ phase }) => phase.slice());
    this.slopeWeights = slopeWeightsOf(this.harmonics[1], setup.noise);
    this.referenceSeconds = this.meanSeconds();
  }

  /** Fills one array for each harmonic. Returns how much earlier the source has been moved, to match the reference. */
  fill(source: ViewedBinary, waves: Float32Array[]): number {
    this.evaluate(this.signal, source);
    const shiftSeconds = this.meanSeconds() - this.referenceSeconds;
    const endHz = this.setup.model.endFrequencyHz(source.binary);
    for (let index = 0; index < waves.length; index++) this.store(index, shiftSeconds, endHz, waves[index]);
    return shiftSeconds;
  }

  private evaluate(signal: HarmonicSignal, source: ViewedBinary): void {
    const view = { inclination: source.inclination, phase: 0 };
    signal.setUp(source);
    for (const harmonic of this.harmonics) {
      signal.evaluate(harmonic);
      project(harmonic, view);
    }
  }

  /** When the second harmonic passes, on average. Precession turns its amplitude, which can move that by tens of ms. */
  private meanSeconds(): number {
    const { phase, plus, cross } = this.harmonics[1];
    const { slopeWeights } = this;
    let slope = 0;
    for (let node = 1; node < phase.length; node++) {
      const last = node - 1;
      const plusAlong = plus.real[node] * plus.real[last] + plus.imag[node] * plus.imag[last];
      const plusAcross = plus.imag[node] * plus.real[last] - plus.real[node] * plus.imag[last];
      const crossAlong = cross.real[node] * cross.real[last] + cross.imag[node] * cross.imag[last];
      const crossAcross = cross.imag[node] * cross.real[last] - cross.real[node] * cross.imag[last];
      const turn = Math.atan2(plusAcross + crossAcross, plusAlong + crossAlong);
      slope += slopeWeights[node] * (phase[node] - phase[last] - turn);
    }
    return slope / TWO_PI;
  }

  private store(index: number, shiftSeconds: number, endHz: number, waves: Float32Array): void {
    const { grid, amplitude, phase, plus, cross } = this.harmonics[index];
    const { hz } = grid;
    const reference = this.referencePhases[index];
    for (let node = 0; node < hz.length; node++) {
      const lag = phase[node] - reference[node] - TWO_PI * hz[node] * shiftSeconds;
      const size = hz[node] <= endHz && amplitude[node] > FAINTEST_STRAIN ? STRAIN_SCALE : 0;
      const cosine = size * quickCosine(lag);
      const sine = size * quickSine(lag);
      const at = node * FLOATS_PER_WAVE;
      waves[at] = plus.real[node] * cosine + plus.imag[node] * sine;
      waves[at + 1] = plus.imag[node] * cosine - plus.real[node] * sine;
      waves[at + 2] = cross.real[node] * cosine + cross.imag[node] * sine;
      waves[at + 3] = cross.imag[node] * cosine - cross.real[node] * sine;
    }
  }
}
