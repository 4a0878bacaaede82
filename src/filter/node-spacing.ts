// Where the fast filter evaluates templates. Against the reference, a template is a function of frequency that turns
// as fast as its group delay plus the time window. So nodes are dense at low frequency, where delays are long.
import { changed, filled } from "../numerics/array-kernel.ts";
import { maximum } from "../numerics/arrays.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { Alignment } from "./alignment.ts";
import type { FilterSetup } from "./filter.ts";
import { bankKernel } from "./kernel.ts";

/** Interpolation between nodes reaches this many to either side. */
export const INTERPOLATION_REACH = 12;
/** The most turns from one node to the next that are planned for. */
export const TURNS_PER_NODE = 0.4;
/** Amplitudes and ringdowns vary with ln f. */
const NODES_PER_LOG = 20;
/** The top of the band is dropped where it holds less than this share of every probe's squared SNR. */
const NEGLIGIBLE_POWER = 4e-6;

/** Nodes per Hz are `perLog / f + perHz + steep · f^(−5/3)`. Node 0 lies at `lowHz`. */
export class NodeSpacing {
  constructor(
    readonly lowHz: number,
    readonly highHz: number,
    private readonly perLog: number,
    private readonly perHz: number,
    private readonly steep: number,
  ) {}

  /** The intervals between nodes that cover the band. */
  get intervalCount(): number {
    const { lowHz, highHz, perLog, perHz, steep } = this;
    return Math.ceil(bankKernel.call("nodePosition", lowHz, perLog, perHz, steep, highHz));
  }

  denser(factor: number): NodeSpacing {
    return new NodeSpacing(this.lowHz, this.highHz, factor * this.perLog, factor * this.perHz, factor * this.steep);
  }

  /** The frequencies at evenly spaced positions, counted in nodes. */
  frequenciesHz(firstPosition: number, step: number, count: number): Float64Array {
    const { lowHz, perLog, perHz, steep } = this;
    const hz = new Float64Array(count);
    bankKernel.call("nodeFrequencies", lowHz, perLog, perHz, steep, firstPosition, step, filled(hz));
    return hz;
  }
}

/** The longest group delay of any probe between neighbouring frequencies, for as long as one of them has power. */
function longestDelaysSeconds<Template>({ model, reference, noise, probes }: FilterSetup<Template>): Float64Array {
  const hz = noise.frequenciesHz;
  const alignment = new Alignment(model, reference, frequencyGrid(hz), noise.weights);
  const { amplitude, turns } = alignment;
  const delays = new Float64Array(hz.length - 1);
  const intervalCounts = probes.map((probe) => {
    alignment.align(probe);
    return bankKernel.call("longestDelays", hz, noise.weights, amplitude, turns, NEGLIGIBLE_POWER, changed(delays));
  });
  return delays.subarray(0, maximum(intervalCounts));
}

/** The spacing with the fewest nodes that follows the probes through the whole time window. */
export function spacingFor<Template>(setup: FilterSetup<Template>): NodeSpacing {
  const hz = setup.noise.frequenciesHz;
  const { band } = setup.data;
  const delays = longestDelaysSeconds(setup);
  const highHz = delays.length < hz.length - 1 ? hz[delays.length] : band.highHz;
  const needed = delays.map((delay) => (delay + setup.window.halfWidthSeconds) / TURNS_PER_NODE);
  const steepness = delays.map((_, index) => hz[index] ** (5 / 3));
  const choices = [0.6, 0.8, 0.9, 1, 1.2, 1.5, 2, 3, 5].map((factor) => {
    const perHz = factor * needed[needed.length - 1];
    const steep = Math.max(0, maximum(needed.map((density, index) => (density - perHz) * steepness[index])));
    return new NodeSpacing(band.lowHz, highHz, NODES_PER_LOG, perHz, steep);
  });
  return choices.reduce((best, choice) => (choice.intervalCount < best.intervalCount ? choice : best));
}
