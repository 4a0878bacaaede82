"""The CPU time that PyCBC takes to make one template and find its peak in each detector."""
import json
import sys
from time import process_time

from pycbc import DYN_RANGE_FAC
from pycbc.filter import matched_filter_core
from pycbc.types import complex64, zeros
from pycbc.waveform import get_waveform_filter
from pycbc_data import spectrum_and_psd

task = json.load(sys.stdin)
data = [spectrum_and_psd(detector, task["time"], task["seconds"], task["fLowHz"]) for detector in task["detectors"]]
if "highHz" in task:
    data = [[series[: int(task["highHz"] * task["seconds"]) + 1] for series in pair] for pair in data]
length, step = len(data[0][0]), data[0][0].delta_f
memory = zeros(length, dtype=complex64)


def network_snr(binary):
    template = get_waveform_filter(
        memory, approximant="IMRPhenomD", f_lower=task["fLowHz"], delta_f=step, distance=1 / DYN_RANGE_FAC, **binary
    )
    power = 0
    for spectrum, psd in data:
        snr, _, norm = matched_filter_core(template, spectrum, psd=psd, low_frequency_cutoff=task["fLowHz"])
        power += (norm * snr.time_slice(task["time"] - 0.06, task["time"] + 0.06).abs_max_loc()[0]) ** 2
    return float(power**0.5)


loudest = network_snr(task["loudest"])
before = process_time()
for binary in task["templates"]:
    network_snr(binary)
print(json.dumps({"secondsPerTemplate": (process_time() - before) / len(task["templates"]), "loudestSnr": loudest}))
