import compiled from "#kernels/signal";
import { ArrayKernel } from "../numerics/array-kernel.ts";

export const signalKernel = new ArrayKernel(compiled);
