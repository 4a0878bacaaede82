"""Writes LALSuite's IMRPhenomXAS signals in Gaussian noise, and stretches of that noise alone, for search-sweep.mjs.

    python3 test/long/search_signals.py FOLDER SIGNALS STRETCHES
"""
import json
import sys
from pathlib import Path

import lal
import lalsimulation as sim
import numpy as np

RATE, LOW_HZ, EPOCH = 2048, 20.0, 1380000000
NETWORKS = [["H1", "L1"], ["H1", "L1"], ["H1", "L1", "V1"], ["L1"], ["H1", "L1"], ["H1", "L1", "V1", "K1", "I1"]]
CURVES = {"V1": sim.SimNoisePSDAdVO4T1800545, "K1": sim.SimNoisePSDKAGRA25MpcT1800545}
folder, signal_count, stretch_count = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
random = np.random.default_rng(15)


def psd_of(detector, seconds):
    series = lal.CreateREAL8FrequencySeries("psd", 0, 0, 1 / seconds, lal.SecondUnit, seconds * RATE // 2 + 1)
    CURVES.get(detector, sim.SimNoisePSDaLIGOaLIGO175MpcT1800545)(series, 12)
    return series.data.data


def log_uniform(low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def draw_binary(kind):
    if kind == "BNS":
        masses, spins = sorted(random.uniform(1, 2.5, 2))[::-1], random.uniform(-0.4, 0.4, 2)
    elif kind == "NSBH":
        masses, spins = [log_uniform(3, 30), random.uniform(1, 2.5)], random.uniform(-1, 1, 2) * [0.9, 0.05]
    else:
        heavier = log_uniform(6, 300)
        masses, spins = [heavier, max(3, heavier * random.uniform(0.15, 1))], random.uniform(-0.9, 0.9, 2)
    return dict(zip(["mass1", "mass2", "spin1z", "spin2z"], map(float, [*masses, *spins])))


def signals_in(detectors, binary, seconds, merger):
    masses = [binary["mass1"] * lal.MSUN_SI, binary["mass2"] * lal.MSUN_SI]
    inclination, phase = np.arccos(random.uniform(-1, 1)), random.uniform(0, 2 * np.pi)
    # No longer than the data, or the signal would wrap round.
    start_hz = max(LOW_HZ, sim.SimInspiralChirpStartFrequencyBound(0.9 * (merger - 1), *masses))
    plus, cross = sim.SimInspiralChooseFDWaveform(
        *masses, 0, 0, binary["spin1z"], 0, 0, binary["spin2z"], 1e8 * lal.PC_SI, inclination, phase, 0, 0, 0,
        1 / seconds, start_hz, RATE / 2, start_hz, None, sim.IMRPhenomXAS,
    )
    ra, dec, psi = random.uniform(0, 2 * np.pi), np.arcsin(random.uniform(-1, 1)), random.uniform(0, np.pi)
    time = lal.LIGOTimeGPS(EPOCH + merger)
    hz = np.arange(plus.data.length) / seconds
    for name in detectors:
        site = lal.cached_detector_by_prefix[name]
        f_plus, f_cross = lal.ComputeDetAMResponse(site.response, ra, dec, psi, lal.GreenwichMeanSiderealTime(time))
        arrival = merger + lal.TimeDelayFromEarthCenter(site.location, ra, dec, time)
        yield (f_plus * plus.data.data + f_cross * cross.data.data) * np.exp(-2j * np.pi * hz * arrival)


def write_case(name, kind, detectors):
    seconds = {"BBH": 32, "NSBH": 64}.get(kind, 128)
    merger = seconds - 6 + random.uniform()
    psds = [psd_of(detector, seconds) for detector in detectors]
    case = {"name": name, "kind": kind, "detectors": detectors, "start": EPOCH, "rate": RATE, "merger": merger}
    signals = [0] * len(detectors)
    if kind != "noise":
        case |= {"binary": draw_binary(kind), "snr": log_uniform(12, 40)}
        signals = list(signals_in(detectors, case["binary"], seconds, merger))
        power = sum(np.sum(4 * abs(h[psd > 0]) ** 2 / psd[psd > 0]) / seconds for h, psd in zip(signals, psds))
        signals = [h * case["snr"] / np.sqrt(power) for h in signals]
    for detector, signal, psd in zip(detectors, signals, psds):
        noise = (random.normal(size=len(psd)) + 1j * random.normal(size=len(psd))) * np.sqrt(psd * seconds / 4)
        (RATE * np.fft.irfft(signal + noise)).tofile(folder / f"{name}-{detector}.f64")
    return case


folder.mkdir(parents=True, exist_ok=True)
kinds = ["BNS", "NSBH", "BBH", "BBH", "NSBH", "BBH", "BNS"]
cases = [write_case(f"signal-{n}", kinds[n % 7], NETWORKS[n % 6]) for n in range(signal_count)]
cases += [write_case(f"noise-{n}", "noise", NETWORKS[n % 4]) for n in range(stretch_count)]
for detector in NETWORKS[-1]:
    psd = psd_of(detector, 8)
    np.savetxt(folder / f"{detector}.txt", np.c_[np.arange(len(psd)) / 8, psd][psd > 0])
(folder / "cases.json").write_text(json.dumps(cases))
