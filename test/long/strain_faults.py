"""Makes the inputs of strain-faults.mjs: LALSuite's signals in Gaussian noise, clean and with one fault each.

    python3 test/long/strain_faults.py FOLDER COUNT SEED

The filters are SciPy's and GWpy's. Each case is a JSON file and, for each detector, float64 samples and a PSD.
"""
import json
import sys
from pathlib import Path

import lal
import lalsimulation
import numpy as np
from gwpy.signal import filter_design
from gwpy.timeseries import TimeSeries
from scipy import signal

RATE = 2048
TIME = 1380000000.3
DETECTORS = ["H1", "L1"]
SECONDS_AFTER = 12
CURVES = ["aLIGOAdVO4T1800545", "aLIGOaLIGO140MpcT1800545", "aLIGOEarlyHighSensitivityP1200087"]
CURVE_HZ = np.arange(10, RATE / 2 + 0.1, 0.25)


def curve_of(name):
    series = lal.CreateREAL8FrequencySeries("psd", 0, 0, 0.25, lal.DimensionlessUnit, 2 * RATE + 2)
    getattr(lalsimulation, "SimNoisePSD" + name)(series, 9.5)
    return series.data.data[40 : 40 + len(CURVE_HZ)]


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def clean_case(rng):
    """From neutron stars to heavy black holes, with orientations and SNRs as a search would find them."""
    chirp_mass, ratio = log_uniform(rng, 1.2, 70), rng.uniform(0.5, 1)
    mass1 = chirp_mass * (1 + ratio) ** 0.2 / ratio**0.6
    spin1, spin2 = rng.uniform(-1, 1, 2) * (0.04 if mass1 < 3 else 0.4)
    seconds, low_hz = (64, 32) if chirp_mass < 2.6 else (32, 32 if chirp_mass < 5 else 20)
    hz = np.fft.rfftfreq(seconds * RATE, 1 / RATE)
    curve = curve_of(rng.choice(CURVES))
    psd = np.interp(hz, CURVE_HZ, curve)
    while True:
        ra, psi, phase = rng.uniform(0, 2 * np.pi, 3)
        dec, inclination = np.arcsin(rng.uniform(-1, 1)), np.arccos(rng.uniform(-1, 1))
        sites = [lal.cached_detector_by_prefix[name] for name in DETECTORS]
        patterns = [lal.ComputeDetAMResponse(site.response, ra, dec, psi, lal.GreenwichMeanSiderealTime(TIME)) for site in sites]
        cosine = np.cos(inclination)
        loudness = np.sqrt(np.mean([(plus * (1 + cosine**2) / 2) ** 2 + (cross * cosine) ** 2 for plus, cross in patterns]))
        if rng.uniform() < loudness**3:
            break
    polarisations = lalsimulation.SimInspiralChooseFDWaveform(
        mass1 * lal.MSUN_SI, ratio * mass1 * lal.MSUN_SI, 0, 0, spin1, 0, 0, spin2, 1e6 * lal.PC_SI, inclination, phase,
        0, 0, 0, 1 / seconds, 0.8 * low_hz, RATE / 2, 20, None, lalsimulation.IMRPhenomD,
    )
    plus, cross = (series.data.data[: len(hz)] for series in polarisations)
    fade = np.sin(np.pi / 2 * np.clip((hz / low_hz - 0.8) / 0.15, 0, 1)) ** 2
    signals = []
    for site, pattern in zip(sites, patterns):
        merger = seconds - SECONDS_AFTER + lal.TimeDelayFromEarthCenter(site.location, ra, dec, TIME)
        signals.append(fade * (pattern[0] * plus + pattern[1] * cross) * np.exp(-2j * np.pi * hz * merger))
    snr_at_1_mpc = np.sqrt(sum(4 / seconds * np.sum((abs(each) ** 2 / psd)[hz >= low_hz]) for each in signals))
    distance = snr_at_1_mpc / (14 * rng.uniform() ** (-1 / 3))
    strain = []
    for each in signals:
        noise = np.sqrt(psd * seconds / 4) * (rng.normal(size=len(hz)) + 1j * rng.normal(size=len(hz)))
        strain.append(RATE * np.fft.irfft(noise + each / distance))
    binary = {"mass1": mass1, "mass2": ratio * mass1, "spin1z": spin1, "spin2z": spin2}
    truth = {"chirp_mass": chirp_mass, "luminosity_distance": distance}
    case = {"time": TIME, "start": TIME + SECONDS_AFTER - seconds, "rate": RATE, "lowHz": low_hz}
    return {**case, "binary": binary, "truth": truth}, strain, curve


def by_gwpy(method, *arguments, **options):
    return lambda samples: getattr(TimeSeries(samples, sample_rate=RATE), method)(*arguments, **options).value


def edge_fault(rng, kind, low_hz):
    low, high = round(low_hz * log_uniform(rng, 1.25, 2.5)), round(log_uniform(rng, 150, 600))
    corners = {"highpass": [low], "lowpass": [high], "bandpass": [low, high]}[kind]
    cutoff = corners if kind == "bandpass" else corners[0]
    maker = rng.choice(["GWpy", "GWpy FIR", "Butterworth", "Butterworth forwards", "firwin", "elliptic", "brick wall"],
                       p=[0.25, 0.1, 0.25, 0.1, 0.15, 0.07, 0.08])
    name = f"{maker} at {corners} Hz"
    if maker == "GWpy":
        return name, by_gwpy(kind, *corners)
    if maker == "GWpy FIR":
        taps = getattr(filter_design, kind)(*corners, RATE, type="fir")
        return name, lambda samples: signal.filtfilt(taps, 1, samples)
    if maker == "firwin":
        taps = signal.firwin(int(rng.choice([129, 513, 2049])), cutoff, pass_zero=kind, fs=RATE)
        return f"{name}, {len(taps)} taps", lambda samples: signal.fftconvolve(samples, taps, "same")
    if maker == "brick wall":
        def cut(samples):
            hz = np.fft.rfftfreq(len(samples), 1 / RATE)
            passes = ((hz >= low) | (kind == "lowpass")) & ((hz <= high) | (kind == "highpass"))
            return np.fft.irfft(np.fft.rfft(samples) * passes)
        return name, cut
    order = int(rng.choice([2, 4, 8] if maker == "Butterworth" else [4, 6, 8]))
    design = {"ftype": "ellip", "rp": 0.5, "rs": 50} if maker == "elliptic" else {"ftype": "butter"}
    sections = signal.iirfilter(order, cutoff, btype=kind, fs=RATE, output="sos", **design)
    run = signal.sosfilt if maker.endswith("forwards") else signal.sosfiltfilt
    return f"{name}, order {order}", lambda samples: run(sections, samples)


def notch_fault(rng, low_hz):
    hz = round(log_uniform(rng, 2 * low_hz, 300))
    if rng.uniform() < 0.4:
        return f"GWpy at {hz} Hz", by_gwpy("notch", hz)
    width = hz * log_uniform(rng, 0.03, 0.3)
    if rng.uniform() < 0.5:
        return f"iirnotch at {hz} Hz, {width:.1f} wide", lambda samples: signal.filtfilt(*signal.iirnotch(hz, hz / width, RATE), samples)
    sections = signal.butter(4, [hz - width / 2, hz + width / 2], "bandstop", fs=RATE, output="sos")
    return f"band-stop at {hz} Hz, {width:.1f} wide", lambda samples: signal.sosfiltfilt(sections, samples)


def line_fault(rng, low_hz, curve):
    """Lines, or a band of noise, with 30 to 10^6 times the power that the curve has in 1 Hz, or in that band."""
    frequencies = [log_uniform(rng, 1.3 * low_hz, 400) for _ in range(rng.integers(1, 4))]
    psds = np.interp(frequencies, CURVE_HZ, curve)
    if rng.uniform() < 0.3:
        sections = signal.butter(4, [frequencies[0], 1.2 * frequencies[0]], "bandpass", fs=RATE, output="sos")
        deviation = np.sqrt(log_uniform(rng, 30, 1e3) * psds[0] * RATE / 2)
        return f"band from {frequencies[0]:.0f} Hz", lambda samples: samples + signal.sosfilt(sections, rng.normal(0, deviation, len(samples)))
    power = log_uniform(rng, 30, 1e6)

    def add(samples):
        seconds = np.arange(len(samples)) / RATE
        lines = [np.sqrt(2 * power * psd) * np.cos(2 * np.pi * (hz * seconds + rng.uniform())) for hz, psd in zip(frequencies, psds)]
        return samples + sum(lines)

    return f"{power:.0f} times, at {np.round(frequencies, 1).tolist()} Hz", add


def scale_fault(rng):
    name = rng.choice(["2^69", "whitened", "other"], p=[0.5, 0.2, 0.3])
    if name == "whitened":
        return name, by_gwpy("whiten", 4, 2)
    factor = 2.0**69 if name == "2^69" else 10.0 ** int(rng.choice([-6, -3, 2, 3, 10, 18, 20, 21, 22, 23]))
    return f"times {factor:.3g}", lambda samples: factor * samples


def fault_of(rng, low_hz, curve):
    kind = str(rng.choice(["highpass", "lowpass", "bandpass", "notch", "line", "scale"], p=[0.2, 0.2, 0.17, 0.15, 0.15, 0.13]))
    makers = {"notch": lambda: notch_fault(rng, low_hz), "line": lambda: line_fault(rng, low_hz, curve), "scale": lambda: scale_fault(rng)}
    return kind, *makers.get(kind, lambda: edge_fault(rng, kind, low_hz))()


def main(folder, count, seed):
    for index in range(count):
        rng = np.random.default_rng([seed, index])
        case, strain, curve = clean_case(rng)
        kind, fault, spoil = fault_of(rng, case["lowHz"], curve)
        # A line is a fault only against a curve that lacks it.
        has_curve = kind == "line" or bool(rng.uniform() < 0.42)
        for name, samples in zip(DETECTORS, strain):
            samples.tofile(folder / f"{index}-{name}-clean.f64")
            np.ascontiguousarray(spoil(samples), float).tofile(folder / f"{index}-{name}-faulty.f64")
        np.concatenate([CURVE_HZ, curve]).tofile(folder / f"{index}-curve.f64")
        (folder / f"{index}.json").write_text(json.dumps({**case, "kind": kind, "fault": str(fault), "hasCurve": has_curve}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
