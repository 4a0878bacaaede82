// Sizes that the kernel and its caller agree on. This file is both TypeScript and AssemblyScript.

/** An SNR series is interpolated from this many samples. */
export const INTERPOLATION_TAPS = 4;
/** Per draw and detector: the byte offset of its first sample, the interpolation weights, and the complex response. */
export const WORDS_PER_ARRIVAL = 3 + INTERPOLATION_TAPS;
/** Per draw: the exponent, then the running total; the factor; the coherent SNR; the amplitude. */
export const VECTORS_PER_TERM = 4;

// The table of the distance integral. Rows are even in x / (x + ROW_SCALE). Columns are even in the cut, a / D − x.
export const ROWS = 128;
export const ROW_SCALE = 8;
export const COLUMNS = 97;
export const LOWEST_CUT = -8;
export const COLUMNS_PER_UNIT = 8;

// The table of a distance prior's mean weight. Its rows are spaced as those above, and its columns are even in the root
// of a / D / (1 + x), which is about the source's distance over the limit.
export const WEIGHT_ROWS = 64;
export const WEIGHT_COLUMNS = 128;
export const WEIGHT_COLUMNS_PER_UNIT = 84;
