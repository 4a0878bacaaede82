"""Writes polarizations.json from LALSuite, at 1 Mpc.

Each row holds a frequency, then the real and imaginary parts of h+, of h×, and of the h+ of the (3,3) mode alone.
"""

import json
from pathlib import Path

import lal
import lalsimulation
import numpy as np

XHM, XPHM = "IMRPhenomXHM", "IMRPhenomXPHM"
FIRST, SECOND, NONE = (0.5, -0.3, 0.4), (-0.2, 0.6, -0.3), (0, 0, 0)
# The model, what the case covers, masses, spins, reference frequency, inclination and phase.
CASES = [
    (XHM, "unequal masses", (40, 10), (0, 0, 0.4), (0, 0, -0.3), 20, 1.1, 0.7),
    (XHM, "the lighter body first", (12, 30), (0, 0, 0.6), (0, 0, -0.5), 50, 2.3, 4.1),
    (XPHM, "nearly equal masses", (36, 33), FIRST, SECOND, 20, 0.8, 0.3),
    (XPHM, "a long signal", (6, 1.4), FIRST, SECOND, 100, 2.0, 5.0),
    (XPHM, "the lighter body first", (10, 30), FIRST, SECOND, 10, 1.2, 2.0),
    (XPHM, "equal masses", (30, 30), FIRST, SECOND, 20, 0.8, 0.3),
    (XPHM, "no spins", (30, 10), NONE, NONE, 20, 0.8, 0.3),
    (XPHM, "aligned spins", (30, 10), (0, 0, 0.3), (0, 0, 0.2), 20, 0.7, 0.4),
    (XPHM, "one spin, face on", (30, 10), FIRST, NONE, 20, 0, 1.0),
    (XPHM, "spins in one plane, edge on", (30, 15), (0.6, 0, 0.2), (-0.5, 0, 0.1), 20, np.pi / 2, 1.0),
    (XPHM, "J against L", (95, 5), (0.2, 0.1, -0.9), SECOND, 20, 1.0, 3.0),
    (XPHM, "the single-spin angles", (40, 10.774), (-0.073, 0.043, -0.446), (-0.714, -0.468, 0.175), 20, 1.0, 3.0),
]


def polarizations(name, masses, spins, reference_hz, inclination, phase, hz, modes):
    options = lal.CreateDict()
    if modes:
        chosen = lalsimulation.SimInspiralCreateModeArray()
        for mode in modes:
            lalsimulation.SimInspiralModeArrayActivateMode(chosen, *mode)
        lalsimulation.SimInspiralWaveformParamsInsertModeArray(options, chosen)
    frequencies = lal.CreateREAL8Vector(len(hz))
    frequencies.data = hz
    source = (*(mass * lal.MSUN_SI for mass in masses), *spins, reference_hz, 1e6 * lal.PC_SI, inclination)
    approximant = getattr(lalsimulation, name)
    both = lalsimulation.SimInspiralChooseFDWaveformSequence(phase, *source, options, approximant, frequencies)
    return [series.data.data for series in both]


def case(name, covers, masses, spin1, spin2, reference_hz, inclination, phase):
    hz = np.geomspace(20, 0.15 / (sum(masses) * lal.MTSUN_SI), 8).round()
    arguments = (name, masses, spin1 + spin2, reference_hz, inclination, phase, hz)
    columns = [*polarizations(*arguments, []), polarizations(*arguments, [(3, 3), (3, -3)])[0]]
    rows = [[f, *(float(f"{x:.7e}") for h in row for x in (h.real, h.imag))] for f, *row in zip(hz, *columns)]
    return {
        "name": name,
        "covers": covers,
        "binary": {"mass1": masses[0], "mass2": masses[1], "spin1z": spin1[2], "spin2z": spin2[2]},
        "inPlaneSpins": dict(zip(["spin1x", "spin1y", "spin2x", "spin2y"], spin1[:2] + spin2[:2]))
        | {"referenceHz": reference_hz},
        "view": {"inclination": inclination, "phase": phase},
        "rows": rows,
    }


lines = ",\n".join(json.dumps(case(*entry), separators=(",", ":")) for entry in CASES)
Path(__file__).with_name("polarizations.json").write_text(f"[\n{lines}\n]\n")
