import compiled from "#kernels/sky";
import { ArrayKernel } from "../numerics/array-kernel.ts";

/** For whole maps. Its memory is apart from the likelihood's. */
export const mapKernel = new ArrayKernel(compiled);
