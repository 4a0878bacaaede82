"""Writes modes.json: IMRPhenomXHM's modes h_{l,-m} at 1 Mpc from LALSuite, as rows of amplitude and phase."""

import json
import sys
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).parents[2] / "long"))
from modes_sweep import MODES, lal_mode, mean_mixed_mode

# The binaries have 60 solar masses, so these run from M f = 0.004 to 0.25.
HZ = np.array([14, 30, 55, 85, 120, 160, 200, 240, 280, 330, 400, 500, 650, 850.0])
# Mass ratio and spins, on both sides of each of the model's rules.
CASES = [
    (1, 0.3, 0.3),
    (1, 0.6, -0.4),
    (1.2, 0.9, -0.7),
    (1.5, -0.8, -0.9),
    (2, 0, 0),
    (3, 0.95, 0.9),
    (6, -0.95, 0.5),
    (10, 0.5, -0.5),
    (18.4221, 0.6612, -0.8257),
    (19, 0.9, 0),
    (45, 0.3, 0.2),
    (150, -0.6, 0.4),
    (300, 0.82, 0),
]


def rounded(values):
    return [float(f"{value:.8g}") for value in values]


def case(ratio, spin1z, spin2z):
    binary = [60 * ratio / (1 + ratio), 60 / (1 + ratio), spin1z, spin2z]
    mixed, _, error = mean_mixed_mode(binary, HZ, 1000)
    modes = [mixed if mode == (3, 2) else lal_mode(binary, mode, HZ) for mode in MODES]
    return {
        "binary": dict(zip(["mass1", "mass2", "spin1z", "spin2z"], binary)),
        "amplitudes": [rounded(np.abs(mode)) for mode in modes],
        "phases": [rounded(-np.angle(mode)) for mode in modes],
        "mixedPhaseError": float(f"{error:.2g}"),
    }


lines = ",\n".join(json.dumps(case(*entry), separators=(",", ":")) for entry in CASES)
Path(__file__).with_name("modes.json").write_text(f'{{"hz":{HZ.tolist()},"cases":[\n{lines}\n]}}\n')
