"""Prints LALSuite's CPU seconds per source for both polarizations, at the frequencies that it is given."""

import json
import sys
import time

import lal
import lalsimulation

task = json.load(sys.stdin)
approximant = getattr(lalsimulation, task["name"])
frequencies = lal.CreateREAL8Vector(len(task["hz"]))
frequencies.data = task["hz"]


def arguments_of(binary, plane, view):
    masses = (binary["mass1"] * lal.MSUN_SI, binary["mass2"] * lal.MSUN_SI)
    spins = (plane["spin1x"], plane["spin1y"], binary["spin1z"], plane["spin2x"], plane["spin2y"], binary["spin2z"])
    return (view["phase"], *masses, *spins, plane["referenceHz"], 1e6 * lal.PC_SI, view["inclination"])


calls = [arguments_of(source["binary"], source["inPlaneSpins"], task["view"]) for source in task["sources"]]
start = time.process_time()
for arguments in calls:
    lalsimulation.SimInspiralChooseFDWaveformSequence(*arguments, None, approximant, frequencies)
print((time.process_time() - start) / len(calls))
