// AssemblyScript.
export { guide } from "./guide";
export { correlate, fillBlocks, resample, spreadWeights } from "./products";
