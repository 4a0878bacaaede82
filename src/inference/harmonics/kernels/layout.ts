// Sizes that the kernel and its callers agree on. This file is both TypeScript and AssemblyScript.

/** A wave at one node, or its overlap with the data at one time: h+ and then h×, each as real and imaginary part. */
export const FLOATS_PER_WAVE = 4;
/** A sample of a detector's series holds the overlaps of the four harmonics. */
export const FLOATS_PER_TIME = 4 * FLOATS_PER_WAVE;
/** Series are made this many samples at a time. The weights of a block and node are as many real parts, then imaginary. */
export const BLOCK_LENGTH = 4;
/** A wave is interpolated from this many nodes. */
export const STENCIL_LENGTH = 6;

/** Per fine point: its turns from one sample to the next, and the data's real and imaginary part. */
export const FLOATS_PER_POINT = 3;
/** Per direction and detector: the delay after the first detector in seconds, F+ and F×. */
export const FLOATS_PER_SIGHT = 3;

// What the guide reads of each detector, by place.
export const FIRST_SAMPLE = 0;
export const RATE_HZ = 1;
export const CENTRE = 2;
export const LAST_POSITION = 3;
/** The second harmonic's squared norm is F+² times this, F×² times the next, and F+ F× times the one after. */
export const PLUS_NORM = 4;
export const FLOATS_PER_STATION = 7;
