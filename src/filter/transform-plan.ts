// Tables for the sum z(t) = Σ value · exp(2πi f t) over uneven frequencies: spread each value onto a few bins of an even
// grid with a Kaiser window, make one short FFT, and divide the window's transform out (Jackson et al. 1991).
import { nextPowerOfTwo, tabulate } from "../numerics/arrays.ts";
import { TWO_PI } from "../numerics/constants.ts";
import { kaiser } from "../numerics/kaiser.ts";
import { halfLengthOf, lengthOf, type TimeWindow } from "./filter.ts";
import { SPREAD_BINS } from "./kernels/layout.ts";

const KAISER_SHAPE = 2.34 * SPREAD_BINS;

export interface FftTables {
  fftLength: number;
  /** Bit reversal: where each bin goes before the FFT. */
  reversedBins: Float64Array;
  /** The cosine and sine of 2π k / fftLength, in pairs. */
  twiddles: Float64Array;
}

export interface TransformPlan extends FftTables {
  /** By node: the first bin that it spreads onto. */
  firstBins: Float64Array;
  /** By node, then by bin. */
  spreadWeights: Float64Array;
  /** By sample of the window. */
  corrections: Float64Array;
}

function reversed(bin: number, length: number): number {
  let result = 0;
  for (let bit = 1; bit < length; bit *= 2) result = 2 * result + (bin & bit ? 1 : 0);
  return result;
}

export function fftTables(fftLength: number): FftTables {
  return {
    fftLength,
    reversedBins: tabulate(fftLength, (bin) => reversed(bin, fftLength)),
    twiddles: tabulate(fftLength, (index) => (index % 2 ? Math.sin : Math.cos)((TWO_PI * (index >> 1)) / fftLength)),
  };
}

export function transformPlan(nodesHz: Float64Array, window: TimeWindow): TransformPlan {
  const halfLength = halfLengthOf(window);
  const fftLength = nextPowerOfTwo(Math.max(16, 4 * halfLength));
  const positions = nodesHz.map((hz) => (hz * fftLength) / window.sampleRateHz);
  const firstBinOf = (position: number): number => Math.ceil(position - SPREAD_BINS / 2);
  const peak = kaiser(0, KAISER_SHAPE);
  return {
    ...fftTables(fftLength),
    firstBins: positions.map((position) => firstBinOf(position) & (fftLength - 1)),
    spreadWeights: tabulate(positions.length * SPREAD_BINS, (index) => {
      const position = positions[Math.floor(index / SPREAD_BINS)];
      const distance = firstBinOf(position) + (index % SPREAD_BINS) - position;
      return kaiser(distance / (SPREAD_BINS / 2), KAISER_SHAPE) / peak;
    }),
    corrections: tabulate(lengthOf(window), (sample) => {
      const root = Math.sqrt(KAISER_SHAPE ** 2 - ((Math.PI * SPREAD_BINS * (sample - halfLength)) / fftLength) ** 2);
      return (peak * root) / (SPREAD_BINS * Math.sinh(root));
    }),
  };
}
