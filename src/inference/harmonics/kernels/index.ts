// AssemblyScript.
export { guide } from "./guide";
export { orient } from "./orientation";
export { correlate, fillBlocks, resample, spreadWeights } from "./products";
