import compiled from "#kernels/report";
import { ArrayKernel } from "../numerics/array-kernel.ts";

export const reportKernel = new ArrayKernel(compiled);
