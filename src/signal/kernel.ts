import bytes from "#kernels/signal";
import { ArrayKernel } from "../numerics/array-kernel.ts";

export const signalKernel = new ArrayKernel<
  | "bandEnergies"
  | "firstUnmeasured"
  | "highPass"
  | "interpolatePsd"
  | "inverseFft"
  | "inverseRealFft"
  | "realFft"
  | "rotate"
  | "sumsOverTiles"
  | "sumTones"
  | "weigh"
  | "weightsOfCurve"
  | "whiten"
>(bytes);
