// Sizes that the kernel and its caller agree on. This file is both TypeScript and AssemblyScript.

/** Each node is spread onto this many bins. On a grid twice as long as the window, six leave an error of 1e-5. */
export const SPREAD_BINS = 6;

/** The data's real and imaginary weights, and the noise's. */
export const WEIGHTS_PER_NODE = 3;
