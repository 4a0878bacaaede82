// Sizes that the kernel and its caller agree on. This file is both TypeScript and AssemblyScript.

/** Of the Butterworth filter, in each direction. */
export const HIGH_PASS_ORDER = 8;
