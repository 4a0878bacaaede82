// Sizes that the kernel and its caller agree on. This file is both TypeScript and AssemblyScript.

/** Pairs of inclination and polarisation, padded to whole vectors. */
export const ORIENTATIONS = 52;

/** Vectors for each sample of an SNR series: four coefficients for the modulus, then four for the phase in turns. */
export const CUBIC_VECTORS = 8;

/** For each orientation: four coefficients, and its weight. */
export const ORIENTATION_FIELDS = 5;

// A detector's record, in float64 values: its response tensor, scaled to give the SNR at the farthest distance; its
// position and the arrival of its middle sample, in samples; and the entry of the cubics at its first sample.
export const RECORD_POSITION = 9;
export const RECORD_ARRIVAL = 12;
export const RECORD_ORIGIN = 13;
export const RECORD_LENGTH = 14;

/** The kernel has room for this many: one for each of DETECTOR_NAMES. */
export const MOST_DETECTORS = 10;
