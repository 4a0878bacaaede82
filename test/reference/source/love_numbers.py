"""Writes love-numbers.json: LALSuite's mass and deformability of 12 stars for each polytrope.

Run with LALSuite 7.26. Version 8.0.2 returns NaN for the Love number of a piecewise polytrope.
"""
import json
import subprocess
from pathlib import Path

import lal
import lalsimulation as sim
import numpy as np

PRINT_FITS = "import('./dist/src/source/piecewise-polytrope.js').then((m) => console.log(JSON.stringify(m.POLYTROPE_FITS)))"


def stars(fit):
    # LAL takes the pressure in Pa.
    matter = sim.SimNeutronStarEOS4ParameterPiecewisePolytrope(fit["logPressure"] - 1, *fit["exponents"])
    family = sim.CreateSimNeutronStarFamily(matter)
    for wanted in np.linspace(0.8 * lal.MSUN_SI, 0.99 * sim.SimNeutronStarMaximumMass(family), 12):
        radius, mass, love = sim.SimNeutronStarTOVODEIntegrate(sim.SimNeutronStarCentralPressure(wanted, family), matter)
        mass /= lal.MSUN_SI
        yield [float(f"{value:.6g}") for value in (mass, 2 / 3 * love * (radius / (mass * lal.MRSUN_SI)) ** 5)]


fits = json.loads(subprocess.check_output(["node", "-e", PRINT_FITS]))
Path(__file__).with_name("love-numbers.json").write_text(json.dumps({fit["name"]: list(stars(fit)) for fit in fits}) + "\n")
