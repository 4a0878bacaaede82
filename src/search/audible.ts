import { countAtMost, cumulativeSum, sum } from "../numerics/arrays.ts";
import type { Band } from "../signal/network-data.ts";
import type { NoiseQuadrature } from "../signal/noise-quadrature.ts";
import type { Binary } from "../waveforms/binary.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { type WaveformModel, waveformOn } from "../waveforms/model.ts";

/** The far ends of the band would ask for most of a bank's templates, and add these shares of the squared SNR. */
const SHARE_BELOW = 0.02;
const SHARE_ABOVE = 0.03;

/** How a template's squared SNR is spread over frequency. */
export class Audibility {
  private readonly hz: Float64Array;
  private readonly shares: Float64Array;

  constructor(binary: Binary, model: WaveformModel, noise: NoiseQuadrature) {
    this.hz = noise.frequenciesHz;
    const { amplitude } = waveformOn(model, binary, frequencyGrid(this.hz));
    const powers = noise.weights.map((weight, index) => weight * amplitude[index] ** 2);
    const total = sum(powers);
    this.shares = powers.map((power) => power / total);
  }

  /** The frequency below which this share lies. */
  quantileHz(share: number): number {
    return this.hz[Math.min(this.hz.length - 1, countAtMost(cumulativeSum(this.shares), share))];
  }

  /** At least an octave wide, where the noise's band is. */
  get band(): Band {
    const lowHz = this.quantileHz(SHARE_BELOW);
    return {
      lowHz,
      highHz: Math.max(this.quantileHz(1 - SHARE_ABOVE), Math.min(2 * lowHz, this.hz[this.hz.length - 1])),
    };
  }

  /** The standard deviation in frequency, within the band. A peak of the SNR is about 1 / 2π of that wide in time. */
  get bandwidthHz(): number {
    const { highHz } = this.band;
    const moment = (order: number): number =>
      sum(this.shares.map((share, index) => (this.hz[index] <= highHz ? share * this.hz[index] ** order : 0)));
    return Math.sqrt(moment(2) / moment(0) - (moment(1) / moment(0)) ** 2);
  }
}
