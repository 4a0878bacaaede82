// Sizes that the kernel and its callers agree on. This file is both TypeScript and AssemblyScript.

/** A wave at one node, or its overlap with the data at one time: h+ and then h×, each as real and imaginary part. */
export const FLOATS_PER_WAVE = 4;
/** Harmonic m has the index m − 1. */
export const HARMONIC_COUNT = 4;
export const DOMINANT = 1;
/** A detector's series holds each harmonic's overlaps, and then the second's with data that are cleaned of the others. */
export const CLEANED = HARMONIC_COUNT;
export const FLOATS_PER_TIME = (CLEANED + 1) * FLOATS_PER_WAVE;
/** Series are made this many samples at a time. The weights of a block and node are as many real parts, then imaginary. */
export const BLOCK_LENGTH = 4;
/** A wave is interpolated from this many nodes. */
export const STENCIL_LENGTH = 6;

/** Per fine point: its turns from one sample to the next, and the data's real and imaginary part. */
export const FLOATS_PER_POINT = 3;
/** Per direction and detector: the delay after the first detector in seconds, F+ and F×. */
export const FLOATS_PER_SIGHT = 3;

/** The squared norm is a series in the orbital phase φ: a constant, then cos kφ and sin kφ for k from 1 to 3. */
export const NORM_TERMS = 7;
/** A norm is F+² times the first of these, F×² times the second, and F+ F× times the third. */
export const FLOATS_PER_NORM = 3;

// What the kernels read of each detector, by place.
export const FIRST_SAMPLE = 0;
export const RATE_HZ = 1;
export const CENTRE = 2;
export const LAST_POSITION = 3;
/** The squared norm of the second harmonic alone, and then the terms of the whole. */
export const DOMINANT_NORM = 4;
export const FIRST_NORM_TERM = DOMINANT_NORM + FLOATS_PER_NORM;
export const FLOATS_PER_STATION = FIRST_NORM_TERM + NORM_TERMS * FLOATS_PER_NORM;

// An orientation is drawn from four uniform numbers, by place.
export const FOR_PSI = 0;
export const FOR_BRANCH = 1;
export const FOR_PHASE = 2;
export const FOR_DISTANCE = 3;
export const UNIFORMS_PER_DRAW = 4;
/** Four draws' angles are a vector each of cos 2ψ, sin 2ψ, cos φ and sin φ. */
export const FLOATS_PER_ANGLES = 4;
