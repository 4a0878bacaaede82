import compiled from "#kernels/filter";
import { ArrayKernel } from "../numerics/array-kernel.ts";

/** For what is done once per bank. It has its own memory, so it may be called while a filter runs. */
export const bankKernel = new ArrayKernel(compiled);
