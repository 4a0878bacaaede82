import bytes from "#kernels/waveforms";
import { ArrayKernel } from "../numerics/array-kernel.ts";

export const waveformKernel = new ArrayKernel<"fillBins" | "tabulatePowers" | "toComplex">(bytes);
