// Sizes that the kernel and its caller agree on. This file is both TypeScript and AssemblyScript.

/** Of the Butterworth filter, in each direction. */
export const HIGH_PASS_ORDER = 8;

/** In a clipped mean, no periodogram counts for more than this many medians. */
export const CLIPPED_AT_MEDIANS = 4;
