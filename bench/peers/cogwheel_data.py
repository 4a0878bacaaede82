"""A saved candidate as cogwheel's EventData."""
import h5py
import numpy as np
from cogwheel import data
from scipy.signal import butter, sosfiltfilt
from scipy.signal.windows import tukey

SECONDS_AFTER = 4


def event_data(task, seconds, low_hz, high_hz):
    spectra, filters = [], []
    frequencies = np.arange(high_hz * seconds + 1) / seconds
    for detector in task["detectors"]:
        with h5py.File(detector["strain"]) as file:
            dataset = file["strain/Strain"]
            rate, start = round(1 / dataset.attrs["Xspacing"]), float(dataset.attrs["Xstart"])
            strain = sosfiltfilt(butter(8, 15, "highpass", fs=rate, output="sos"), dataset[:])
        first = min(round((task["time"] + SECONDS_AFTER - seconds - start) * rate), len(strain) - seconds * rate)
        segment = strain[first : first + seconds * rate] * tukey(seconds * rate, 2 / seconds)
        spectra.append(np.fft.rfft(segment)[: len(frequencies)] / rate)
        hz, psd = np.loadtxt(detector["psd"], unpack=True)
        filters.append(data.highpass_filter(frequencies, low_hz - 0.5, 1) / np.sqrt(np.interp(frequencies, hz, psd)))
    names = "".join(detector["name"][0] for detector in task["detectors"])
    return data.EventData("event", frequencies, np.array(spectra), np.array(filters), names, task["time"], task["time"] - start - first / rate)
