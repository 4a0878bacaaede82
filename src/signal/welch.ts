import { median, sum, tabulate } from "../numerics/arrays.ts";
import { libraryRealFft } from "./library-fft.ts";

/** The expected median of `count` exponential variables of mean 1 (Allen et al. 2012, appendix B, for odd counts). */
export function medianBias(count: number): number {
  const expectedOfRank = (rank: number): number => sum(tabulate(rank, (index) => 1 / (count - index)));
  return (expectedOfRank(Math.floor((count + 1) / 2)) + expectedOfRank(Math.ceil((count + 1) / 2))) / 2;
}

/** The first `binCount` bins of the one-sided PSD: the median of Hann-windowed periodograms, its bias removed. */
export function medianWelch(segments: Float64Array[], sampleRateHz: number, binCount: number): Float64Array {
  const length = segments[0].length;
  const window = tabulate(length, (index) => Math.sin((Math.PI * index) / length) ** 2);
  const windowed = new Float64Array(length);
  const pairs = new Float64Array(2 * length);
  const powers = new Float64Array(binCount * segments.length);
  segments.forEach((segment, number) => {
    for (let index = 0; index < length; index++) windowed[index] = window[index] * segment[index];
    libraryRealFft(windowed, pairs);
    for (let bin = 0; bin < binCount; bin++) {
      const real = pairs[2 * bin];
      const imag = pairs[2 * bin + 1];
      powers[bin * segments.length + number] = real * real + imag * imag;
    }
  });
  const windowPower = (3 / 8) * length;
  const scale = 2 / (sampleRateHz * windowPower * medianBias(segments.length));
  return tabulate(
    binCount,
    (bin) => scale * median(powers.subarray(bin * segments.length, (bin + 1) * segments.length)),
  );
}
