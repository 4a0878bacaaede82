"""Prints LALSuite's CPU seconds per template, at the frequencies that it is given."""

import json
import sys
import time

import lal
import lalsimulation

task = json.load(sys.stdin)
approximant = getattr(lalsimulation, task["name"])
frequencies = lal.CreateREAL8Vector(len(task["hz"]))
frequencies.data = task["hz"]
matter = None
if "tides" in task:
    matter = lal.CreateDict()
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda1(matter, task["tides"]["lambda1"])
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda2(matter, task["tides"]["lambda2"])

start = time.process_time()
for template in task["templates"]:
    masses = (template["mass1"] * lal.MSUN_SI, template["mass2"] * lal.MSUN_SI)
    spins = (0, 0, template["spin1z"], 0, 0, template["spin2z"])
    lalsimulation.SimInspiralChooseFDWaveformSequence(
        0, *masses, *spins, task["hz"][0], 1e6 * lal.PC_SI, 0, matter, approximant, frequencies
    )
print((time.process_time() - start) / len(task["templates"]))
