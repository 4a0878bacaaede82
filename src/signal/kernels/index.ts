// AssemblyScript. The loops of signal/ over whole buffers of strain.
export { freeArrays, newArray } from "../../numerics/kernels/heap";
export { bandEnergies, inverseFft, inverseRealFft, realFft } from "./fft";
export { highPass } from "./high-pass";
export { fillWindow, periodogram, summarisePeriodograms, throughWindow } from "./periodograms";
export { firstUnmeasured, sumsOverTiles } from "./samples";
export { interpolatePsd, rotate, sumTones, weigh, weightsOfCurve, whiten } from "./spectra";
