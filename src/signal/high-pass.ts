// A Butterworth high-pass, run forwards and backwards so that it shifts no phase.
// Raw strain is 10^5 times louder below 10 Hz than in the band, and would leak into it through any window.
import { changed } from "../numerics/array-kernel.ts";
import { signalKernel } from "./kernel.ts";
import { HIGH_PASS_ORDER } from "./kernels/layout.ts";

/** Above this many times the corner, the gain is 1 to 2e-10. */
export const FLAT_FROM_CORNERS = 4;

/** Filters in place. */
export function highPass(samples: Float64Array, sampleRateHz: number, cornerHz: number): void {
  signalKernel.call("highPass", changed(samples), Math.tan((Math.PI * cornerHz) / sampleRateHz));
}

/** The factor by which `highPass` multiplies an amplitude, so that it can be undone within the band. */
export function highPassGain(hz: number, sampleRateHz: number, cornerHz: number): number {
  if (hz > FLAT_FROM_CORNERS * cornerHz) return 1;
  const ratio = Math.tan((Math.PI * cornerHz) / sampleRateHz) / Math.tan((Math.PI * hz) / sampleRateHz);
  // By products: a general power takes several times as long.
  let power = 1;
  for (let order = 0; order < HIGH_PASS_ORDER; order++) power *= ratio * ratio;
  return 1 / (1 + power);
}
