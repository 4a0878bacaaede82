"""Computes each sample's log_likelihood again from its columns, with LALSuite on the whole frequency grid.

    python test/long/full_likelihood.py FOLDER/*.json

The files are those of full-posterior.mjs. Only the conditioned data are chirpscan's: the spins' conversion, the waveform,
the antenna patterns and the delays are LALSuite's.
"""

import json
import sys

import lal
import lalsimulation
import numpy as np


def polarizations(sample, waveform, reference_hz, hz):
    masses = sample["mass_1"] * lal.MSUN_SI, sample["mass_2"] * lal.MSUN_SI
    if "a_1" in sample:
        angles = [sample[name] for name in ("theta_jn", "phi_jl", "tilt_1", "tilt_2", "phi_12", "a_1", "a_2")]
        inclination, *spins = lalsimulation.SimInspiralTransformPrecessingNewInitialConditions(
            *angles, *masses, reference_hz, sample["phase"]
        )
    else:
        inclination, spins = sample["theta_jn"], [0, 0, sample["chi_1"], 0, 0, sample["chi_2"]]
    frequencies = lal.CreateREAL8Vector(len(hz))
    frequencies.data = hz
    metres = sample["luminosity_distance"] * 1e6 * lal.PC_SI
    approximant = lalsimulation.GetApproximantFromString(waveform)
    plus, cross = lalsimulation.SimInspiralChooseFDWaveformSequence(
        sample["phase"], *masses, *spins, reference_hz, metres, inclination, lal.CreateDict(), approximant, frequencies
    )
    return plus.data.data, cross.data.data


def log_likelihood(sample, stored):
    data = stored["data"]
    first = int(np.ceil(data["band"]["lowHz"] / data["deltaFHz"]))
    hz = np.arange(first, len(data["detectors"][0]["noiseWeights"])) * data["deltaFHz"]
    plus, cross = polarizations(sample, stored["waveform"], stored["referenceHz"], hz)
    time = lal.LIGOTimeGPS(sample["geocent_time"])
    direction = sample["ra"], sample["dec"]
    total = 0
    for each in data["detectors"]:
        detector = lal.cached_detector_by_prefix[each["detector"]]
        response = lal.ComputeDetAMResponse(detector.response, *direction, sample["psi"], lal.GreenwichMeanSiderealTime(time))
        seconds = float(time - data["time"]["epoch"]) - data["time"]["offsetSeconds"]
        seconds += lal.TimeDelayFromEarthCenter(detector.location, *direction, time)
        signal = (response[0] * plus + response[1] * cross) * np.exp(-2j * np.pi * hz * seconds)
        weighted = np.array(each["weightedStrain"]["real"]) + 1j * np.array(each["weightedStrain"]["imag"])
        total += np.vdot(signal, weighted[first:]).real - np.dot(each["noiseWeights"][first:], abs(signal) ** 2) / 2
    return total


for path in sys.argv[1:]:
    with open(path) as file:
        stored = json.load(file)
    columns = stored["samples"]
    samples = [dict(zip(columns, row)) for row in zip(*columns.values())]
    errors = np.array([sample["log_likelihood"] - log_likelihood(sample, stored) for sample in samples])
    trend = np.polyfit(columns["log_likelihood"], errors, 1)[0]
    print(f"{path}: mean {errors.mean():.3f}, scatter {errors.std():.3f}, largest {abs(errors).max():.3f}, slope {trend:.4f}")
