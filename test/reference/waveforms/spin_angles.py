"""Writes spin-angles.json: Bilby's Cartesian spins, inclination and chi_p for seeded spin angles."""

import json
from pathlib import Path

import lal
import numpy as np
from bilby.gw.conversion import bilby_to_lalsimulation_spins, generate_spin_parameters

NAMES = ["thetaJn", "phiJl", "tilt1", "tilt2", "phi12", "a1", "a2"]
LARGEST = [np.pi, 2 * np.pi, np.pi, np.pi, 2 * np.pi, 0.99, 0.99]
# The masses, the reference frequency, and the angles that are not drawn.
CASES = [
    (36, 29, 20, {}),
    (30, 30, 20, {}),
    (8, 30, 50, {}),
    (10, 1.4, 100, {}),
    (200, 10, 11, {"a1": 0.99, "tilt1": 2.9}),
    (40, 10, 20, {"a1": 0}),
    (40, 10, 20, {"a2": 0}),
    (40, 10, 20, {"thetaJn": 0}),
    (40, 10, 20, {"tilt1": 0, "tilt2": np.pi}),
    (200, 10, 20, {"a1": 0.99, "tilt1": np.pi, "tilt2": 0}),
]
random = np.random.default_rng(1)


def case(mass1, mass2, reference_hz, fixed):
    angles = dict(zip(NAMES, random.uniform(0, LARGEST).round(3))) | fixed
    phase = round(random.uniform(0, 2 * np.pi), 3)
    masses = (mass1 * lal.MSUN_SI, mass2 * lal.MSUN_SI)
    cartesian = bilby_to_lalsimulation_spins(*angles.values(), *masses, reference_hz, phase)
    heavy, light = (1, 2) if mass1 >= mass2 else (2, 1)
    sample = {"mass_1": max(mass1, mass2), "mass_2": min(mass1, mass2), "mass_ratio": min(mass1 / mass2, mass2 / mass1)}
    sample |= {"a_1": angles[f"a{heavy}"], "tilt_1": angles[f"tilt{heavy}"], "theta_jn": 1, "phi_jl": 1, "phi_12": 1}
    sample |= {"a_2": angles[f"a{light}"], "tilt_2": angles[f"tilt{light}"], "phase": 1, "reference_frequency": 20}
    return {
        "masses": {"mass1": mass1, "mass2": mass2},
        "angles": angles,
        "phase": phase,
        "referenceHz": reference_hz,
        "cartesian": [round(float(value), 12) for value in cartesian],
        "chiP": round(float(generate_spin_parameters(sample)["chi_p"]), 12),
    }


lines = ",\n".join(json.dumps(case(*entry), separators=(",", ":")) for entry in CASES)
Path(__file__).with_name("spin-angles.json").write_text(f"[\n{lines}\n]\n")
