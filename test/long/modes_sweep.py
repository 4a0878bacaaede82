"""Compares each mode of IMRPhenomXHM with LALSuite, at seeded binaries. Exits 1 if one misses its limit.

    npm run build && python test/long/modes_sweep.py

Needs lalsuite, and some twenty seconds.
"""

import json
import subprocess
import sys
from pathlib import Path

import lal
import lalsimulation
import numpy as np

MODES = [(2, 2), (2, 1), (3, 3), (3, 2), (4, 4)]
POINTS, TOTAL_MASS, REFERENCE_HZ = 500, 60, 20
HZ = np.geomspace(10, 1000, 100)
AMPLITUDE_LIMIT, PHASE_LIMIT = 1e-5, 1e-6
# The (3,2) mode's phase may also differ by this many standard errors of LAL's mean.
STANDARD_ERRORS = 5


def lal_mode(binary, mode, hz):
    mass1, mass2, spin1z, spin2z = binary
    frequencies = lal.CreateREAL8Vector(len(hz))
    frequencies.data = hz
    source = (mass1 * lal.MSUN_SI, mass2 * lal.MSUN_SI, spin1z, spin2z)
    return lalsimulation.SimIMRPhenomXHMFrequencySequenceOneMode(
        frequencies, *source, mode[0], -mode[1], 1e6 * lal.PC_SI, 0, REFERENCE_HZ, None
    ).data.data


def mean_mixed_mode(binary, hz, pairs):
    """LAL's (3,2) mode with its phase averaged over nearby spins, that phase's scatter, and the mean's error.

    LAL takes a second derivative by differences of 1e-7 in M f, so rounding errors scatter the phase. They are alike
    for spins within 1e-8, so the spins range over 1e-6, in opposite pairs that cancel the true change of the phase.
    """
    mass1, mass2, spin1z, spin2z = binary
    middle = lal_mode(binary, (3, 2), hz)

    def turn(nudge):
        return np.angle(lal_mode([mass1, mass2, spin1z + nudge, spin2z], (3, 2), hz) / middle)

    turns = np.array([(turn(nudge) + turn(-nudge)) / 2 for nudge in np.linspace(0, 1e-6, pairs + 1)[1:]])
    spread = turns.std(axis=0).max()
    return middle * np.exp(1j * turns.mean(axis=0)), spread * np.sqrt(2), spread / np.sqrt(pairs)


def our_modes(binaries):
    request = json.dumps({"hz": HZ.tolist(), "referenceHz": REFERENCE_HZ, "binaries": binaries}).encode()
    output = subprocess.check_output(["node", Path(__file__).with_name("mode-spectra.mjs")], input=request)
    parts = np.frombuffer(output).reshape(len(binaries), len(MODES), 2, len(HZ))
    return parts[:, :, 0] * np.exp(-1j * parts[:, :, 1])


def compare(binary, mode, ours):
    """The largest errors of amplitude (over its peak, without the slope f^(-7/6)) and of phase, and LAL's own."""
    theirs, scatter, error = mean_mixed_mode(binary, HZ, 100) if mode == (3, 2) else (lal_mode(binary, mode, HZ), 0, 0)
    our_size, their_size = np.abs(ours) * HZ ** (7 / 6), np.abs(theirs) * HZ ** (7 / 6)
    audible = their_size > 1e-6 * their_size.max()
    phase = np.abs(np.angle(ours[audible] / theirs[audible])).max()
    return np.abs(our_size - their_size).max() / their_size.max(), phase, scatter, error


def sweep(least_ratio, largest_ratio):
    random = np.random.default_rng(1)
    ratios = np.exp(random.uniform(np.log(least_ratio), np.log(largest_ratio), POINTS))
    binaries = [[TOTAL_MASS * q / (1 + q), TOTAL_MASS / (1 + q), *random.uniform(-0.99, 0.99, 2)] for q in ratios]
    passed = True
    for mode, spectra in zip(MODES, our_modes(binaries).swapaxes(0, 1)):
        amplitude, phase, scatter, error = np.array([compare(b, mode, h) for b, h in zip(binaries, spectra)]).T
        print(
            f"ratios {least_ratio} to {largest_ratio}, {mode}: amplitude {amplitude.max():.0e}, phase {phase.max():.0e};"
            f" LAL's own scatter: median {np.median(scatter):.0e}, worst {scatter.max():.0e}"
        )
        passed &= amplitude.max() < AMPLITUDE_LIMIT and np.all(phase < PHASE_LIMIT + STANDARD_ERRORS * error)
    return passed


if __name__ == "__main__":
    sys.exit(0 if all([sweep(1, 20), sweep(20, 1000)]) else 1)
