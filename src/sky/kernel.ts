import bytes from "#kernels/sky";
import { ArrayKernel } from "../numerics/array-kernel.ts";

/** For whole maps. Its memory is apart from the likelihood's. */
export const mapKernel = new ArrayKernel<
  | "ansatzFromMoments"
  | "distanceMoments"
  | "heldAbove"
  | "marginalDensity"
  | "momentsFromAnsatz"
  | "nestedIndices"
  | "normalise"
  | "pixelProbabilities"
  | "rowsHolding"
>(bytes);
