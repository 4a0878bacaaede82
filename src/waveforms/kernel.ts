import compiled from "#kernels/waveforms";
import { ArrayKernel } from "../numerics/array-kernel.ts";

export const waveformKernel = new ArrayKernel(compiled);
