"""Compares both polarizations of IMRPhenomXAS_NRTidalv3 with LALSuite's, with no freedom in time or phase.

    npm run build && python test/long/tidal_sweep.py O4A_ASD.txt

Prints half the squared noise-weighted difference over the squared norm, and exits 1 if any is over 1e-4.
With --reference in place of the curve, it writes test/reference/waveforms/tidal.json.
"""

import json
import subprocess
import sys
from pathlib import Path

import lal
import lalsimulation
import numpy as np

NAME = "IMRPhenomXAS_NRTidalv3"
POINTS = 200
LIMIT = 1e-4
# LAL's origin of time depends on the last frequency, if that is below the merger.
HIGHEST_HZ = [512, 2048, 4096]


def draw(random, index):
    """Two neutron stars, or, one time in three, a black hole and a star. Every other pair has the lighter body first."""
    bodies = [(random.uniform(1, 3), random.uniform(-0.4, 0.4), random.uniform(0, 5000)) for _ in range(2)]
    if index % 3 == 0:
        bodies[index % 2] = (random.uniform(3, 30), random.uniform(-0.99, 0.99), 0)
    source = {}
    for body, (mass, spin, deformability) in enumerate(bodies, 1):
        source |= {f"mass{body}": mass, f"spin{body}z": spin, f"lambda{body}": deformability * random.choice([1, 1, 0.1])}
    view = {"inclination": random.uniform(0, np.pi), "phase": random.uniform(0, 2 * np.pi)}
    return source | view | {"referenceHz": random.uniform(20, 100)}


def lal_polarizations(source, hz):
    matter = lal.CreateDict()
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda1(matter, source["lambda1"])
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda2(matter, source["lambda2"])
    frequencies = lal.CreateREAL8Vector(len(hz))
    frequencies.data = hz
    masses = (source["mass1"] * lal.MSUN_SI, source["mass2"] * lal.MSUN_SI)
    spins = (0, 0, source["spin1z"], 0, 0, source["spin2z"])
    place = (source["referenceHz"], 1e6 * lal.PC_SI, source["inclination"])
    both = lalsimulation.SimInspiralChooseFDWaveformSequence(
        source["phase"], *masses, *spins, *place, matter, getattr(lalsimulation, NAME), frequencies
    )
    return np.array([each.data.data for each in both])


def our_polarizations(sources, hz):
    request = json.dumps({"name": NAME, "hz": hz.tolist(), "sources": sources}).encode()
    output = subprocess.check_output(["node", Path(__file__).with_name("waveform-spectra.mjs")], input=request)
    parts = np.frombuffer(output).reshape(len(sources), 2, 2, len(hz))
    return parts[:, :, 0] + 1j * parts[:, :, 1]


def sweep(sources, hz, weights):
    def power(strain):
        return np.sum(weights * np.abs(strain) ** 2, axis=-1)

    theirs = np.array([lal_polarizations(source, hz) for source in sources])
    errors = (power(our_polarizations(sources, hz) - theirs) / (2 * power(theirs))).max(axis=1)
    worst = {name: round(float(value), 2) for name, value in sources[errors.argmax()].items()}
    print(f"to {hz[-1]:.0f} Hz: median {np.median(errors):.1e}, worst {errors.max():.1e} at {worst}")
    return errors.max() < LIMIT


def write_reference(sources):
    """LAL looks for the turn of the tidal phase among the frequencies that it is given, so it gets many."""
    cases = []
    for index, source in enumerate(sources):
        hz = np.arange(20, HIGHEST_HZ[index % 4 % 3] + 0.1, 0.25)
        plus, cross = lal_polarizations(source, hz)
        picked = np.rint((np.geomspace(20, hz[-1], 24) - 20) / 0.25).astype(int)
        parts = [plus.real, plus.imag, cross.real, cross.imag]
        cases.append({"source": source, "rows": [[hz[row], *(float(f"{part[row]:.6e}") for part in parts)] for row in picked]})
    lines = ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases)
    (Path(__file__).parents[1] / "reference/waveforms/tidal.json").write_text(f"[\n{lines}\n]\n")


if __name__ == "__main__":
    random = np.random.default_rng(1)
    sources = [draw(random, index) for index in range(POINTS)]
    if sys.argv[1] == "--reference":
        write_reference(sources[:12])
        sys.exit()
    curve = np.loadtxt(sys.argv[1]).T
    grids = [np.arange(20, highest + 0.1, 0.25) for highest in HIGHEST_HZ]
    sys.exit(0 if all([sweep(sources, hz, np.interp(hz, *curve) ** -2) for hz in grids]) else 1)
