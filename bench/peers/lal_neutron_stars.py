"""Signals like GW170817 from LALSuite, in Gaussian noise in H1 and L1, as files. Run alone, it writes the one of a task."""
import json
import sys

import h5py
import lal
import lalsimulation as sim
import numpy as np

MASSES, LAMBDAS, NETWORK_SNR = (1.48, 1.28), (300.0, 700.0), 33
DETECTORS = ("H1", "L1")
RATE, SECONDS, KEPT_SECONDS, SECONDS_AFTER = 4096, 256, 144, 8
START = 1380000000
FREQUENCIES = np.arange(RATE * SECONDS // 2 + 1) / SECONDS


def noise_curve():
    series = lal.CreateREAL8FrequencySeries("psd", 0, 0, 1 / SECONDS, lal.DimensionlessUnit, len(FREQUENCIES))
    sim.SimNoisePSDaLIGO175MpcT1800545(series, 10)
    # LALSuite leaves the last bin empty.
    return np.append(series.data.data[:-1], series.data.data[-2])


def detector_spectra(random, spins, time):
    parameters = lal.CreateDict()
    sim.SimInspiralWaveformParamsInsertTidalLambda1(parameters, LAMBDAS[0])
    sim.SimInspiralWaveformParamsInsertTidalLambda2(parameters, LAMBDAS[1])
    ra, psi, phase = random.uniform(0, 2 * np.pi, 3)
    dec, inclination = np.arcsin(random.uniform(-1, 1)), np.arccos(random.uniform(-1, 1))
    masses = [mass * lal.MSUN_SI for mass in MASSES]
    polarizations = sim.SimInspiralChooseFDWaveform(
        *masses, 0, 0, spins[0], 0, 0, spins[1], 1e6 * lal.PC_SI, inclination, phase, 0, 0, 0,
        1 / SECONDS, 20, RATE / 2, 20, parameters, sim.IMRPhenomXAS_NRTidalv3,
    )
    plus, cross = (series.data.data[: len(FREQUENCIES)] for series in polarizations)
    for name in DETECTORS:
        detector = lal.cached_detector_by_prefix[name]
        f_plus, f_cross = lal.ComputeDetAMResponse(detector.response, ra, dec, psi, lal.GreenwichMeanSiderealTime(time))
        arrival = time - START + lal.TimeDelayFromEarthCenter(detector.location, ra, dec, time)
        yield (f_plus * plus + f_cross * cross) * np.exp(-2j * np.pi * FREQUENCIES * arrival)


def write_signal(folder, seed):
    """Returns the time, the files and the truth."""
    random = np.random.default_rng([170817, seed])
    spins = random.uniform(-0.03, 0.03, 2)
    time = START + SECONDS - SECONDS_AFTER + round(random.uniform(), 2)
    psd, band = noise_curve(), FREQUENCIES >= 24
    spectra = list(detector_spectra(random, spins, time))
    distance = np.sqrt(sum(4 / SECONDS * np.sum(abs(spectrum[band]) ** 2 / psd[band]) for spectrum in spectra)) / NETWORK_SNR
    detectors = []
    for name, spectrum in zip(DETECTORS, spectra):
        noise = np.sqrt(psd * SECONDS / 4) * (random.normal(size=len(psd)) + 1j * random.normal(size=len(psd)))
        samples = RATE * np.fft.irfft(noise + spectrum / distance)
        files = {"name": name, "strain": f"{folder}/{name}.hdf5", "psd": f"{folder}/{name}.txt"}
        with h5py.File(files["strain"], "w") as file:
            dataset = file.create_dataset("strain/Strain", data=samples[-KEPT_SECONDS * RATE :])
            dataset.attrs.update(Xstart=START + SECONDS - KEPT_SECONDS, Xspacing=1 / RATE)
            file["meta/Detector"] = name
        np.savetxt(files["psd"], np.column_stack([FREQUENCIES, psd])[10 * SECONDS :: SECONDS // 4])
        detectors.append(files)
    (mass1, mass2), total = MASSES, sum(MASSES)
    weighted = (mass1 + 12 * mass2) * mass1**4 * LAMBDAS[0] + (mass2 + 12 * mass1) * mass2**4 * LAMBDAS[1]
    truth = {
        "chirp_mass": (mass1 * mass2) ** 0.6 / total**0.2,
        "mass_ratio": mass2 / mass1,
        "chi_eff": (mass1 * spins[0] + mass2 * spins[1]) / total,
        "lambda_tilde": 16 / 13 * weighted / total**5,
    }
    binary = {"mass1": mass1, "mass2": mass2, "spin1z": spins[0], "spin2z": spins[1]}
    return {"time": time, "detectors": detectors, "binary": binary, "lambdas": LAMBDAS, "truth": truth}


if __name__ == "__main__":
    task = json.load(sys.stdin)
    print(json.dumps(write_signal(task["folder"], task["seed"])))
