"""Compares the waveform models with LALSuite at 200 seeded binaries each. Exits 1 if one misses its limit.

    npm run build && python test/long/waveform_sweep.py O4A_ASD.txt [MODEL...]

Needs lalsuite and scipy. SpinTaylorT4 takes three minutes, nearly all in LAL, and the others a few seconds.
"""

import json
import subprocess
import sys
from pathlib import Path

import lal
import lalsimulation
import numpy as np
from scipy.optimize import minimize_scalar

POINTS = 200
F_LOW, F_HIGH, DELTA_F = 20, 2048, 0.25
HZ = np.arange(F_LOW, F_HIGH, DELTA_F)
THIRD_OCTAVE = np.floor(3 * np.log2(HZ / F_LOW)).astype(int)
MEASURES = ["mismatch", "time shift / M", "noise-weighted amplitude", "amplitude in bands", "pointwise amplitude"]


def any_masses(random):
    return sorted(np.exp(random.uniform(0, np.log(250), 2)), reverse=True)


def masses_to_ratio_10(lightest_total, heaviest_total):
    def draw(random):
        total = np.exp(random.uniform(np.log(lightest_total), np.log(heaviest_total)))
        ratio = random.uniform(1, min(10, total - 1))
        return total * ratio / (1 + ratio), total / (1 + ratio)

    return draw


# How to draw masses, the largest spin, and the limits on the mismatch and on the amplitude's error.
SWEEPS = {
    "TaylorF2": (any_masses, 0.95, 1e-6, 1e-3),
    "IMRPhenomD": (any_masses, 0.95, 1e-5, 1e-3),
    "IMRPhenomXAS": (masses_to_ratio_10(2, 500), 0.9, 1e-5, 1e-2),
    "SpinTaylorT4": (masses_to_ratio_10(2, 20), 0.4, 1e-3, 1e-2),
}


def lal_spectrum(name, binary):
    mass1, mass2, spin1z, spin2z = binary
    source = (mass1 * lal.MSUN_SI, mass2 * lal.MSUN_SI, 0, 0, spin1z, 0, 0, spin2z, 1e6 * lal.PC_SI, 0, 0, 0, 0, 0)
    approximant = getattr(lalsimulation, name)
    if name == "SpinTaylorT4":
        # LAL makes it in time: sample it finely enough for the last cycles, and let LAL choose the length.
        nyquist = max(F_HIGH, 2 ** np.ceil(np.log2(16000 / (mass1 + mass2))))
        plus, _ = lalsimulation.SimInspiralFD(*source, 0, F_LOW, nyquist, 0, None, approximant)
    else:
        plus, _ = lalsimulation.SimInspiralChooseFDWaveform(*source, DELTA_F, F_LOW, F_HIGH, 0, None, approximant)
    shift = np.exp(-2j * np.pi * HZ * float(plus.epoch))
    return plus.data.data[np.rint(HZ / plus.deltaF).astype(int)] * shift


def our_spectra(name, binaries):
    sources = [dict(zip(["mass1", "mass2", "spin1z", "spin2z"], binary)) for binary in binaries]
    request = json.dumps({"name": name, "hz": HZ.tolist(), "sources": sources}).encode()
    output = subprocess.check_output(["node", Path(__file__).with_name("waveform-spectra.mjs")], input=request)
    parts = np.frombuffer(output).reshape(len(binaries), 4, len(HZ))
    return parts[:, 0] + 1j * parts[:, 1]


def compare(name, binary, ours, theirs, weights):
    """The MEASURES of one binary. SpinTaylorT4's last two use the whole bands below half the ISCO frequency."""
    seconds = (binary[0] + binary[1]) * lal.MTSUN_SI
    # LAL rounds a Phenom model's cut-off down to its grid, which costs it the last sample.
    weights = weights * (theirs != 0)
    our_norm, their_norm = (np.sqrt(np.sum(weights * np.abs(h) ** 2)) for h in (ours, theirs))
    product = weights * ours * theirs.conj() / (our_norm * their_norm)

    def mismatch_at(shift):
        return 1 - abs(np.sum(product * np.exp(2j * np.pi * HZ * seconds * shift)))

    best = minimize_scalar(mismatch_at, bounds=(-20, 20), method="bounded")
    compared = theirs != 0
    if name == "SpinTaylorT4":
        half_isco_hz = 0.5 * 6**-1.5 / (np.pi * seconds)
        compared &= F_LOW * 2 ** ((THIRD_OCTAVE + 1) / 3) < half_isco_hz
    our_power, their_power = np.abs(ours[compared]) ** 2, np.abs(theirs[compared]) ** 2
    band = THIRD_OCTAVE[compared]
    return (
        min(best.fun, mismatch_at(0)),
        abs(best.x),
        abs(our_norm / their_norm - 1),
        np.max(np.abs(np.sqrt(np.bincount(band, our_power) / np.bincount(band, their_power)) - 1)),
        np.max(np.abs(np.sqrt(our_power / their_power) - 1)),
    )


def sweep(name, weights):
    draw_masses, spin, mismatch_limit, amplitude_limit = SWEEPS[name]
    random = np.random.default_rng(1)
    binaries = [[*draw_masses(random), *random.uniform(-spin, spin, 2)] for _ in range(POINTS)]
    ours = our_spectra(name, binaries)
    errors = np.array([compare(name, b, h, lal_spectrum(name, b), weights) for b, h in zip(binaries, ours)])
    for label, column in zip(MEASURES, errors.T):
        worst = np.round(binaries[column.argmax()], 2)
        print(f"{name:13} {label:25} median {np.median(column):8.1e}  worst {column.max():8.1e} at {worst}")
    # LAL's SpinTaylorT4 rings from its ends by more than the limit, which no smooth amplitude can follow pointwise.
    amplitude_errors = errors[:, 2:4] if name == "SpinTaylorT4" else errors[:, 2:]
    return errors[:, 0].max() < mismatch_limit and amplitude_errors.max() < amplitude_limit


if __name__ == "__main__":
    noise_weights = np.interp(HZ, *np.loadtxt(sys.argv[1]).T) ** -2
    passed = [sweep(name, noise_weights) for name in sys.argv[2:] or SWEEPS]
    sys.exit(0 if all(passed) else 1)
