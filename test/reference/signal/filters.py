"""Writes filters.json: the second-order sections of some filters of GWpy and SciPy, at 2,048 Hz."""
import json
from pathlib import Path

from gwpy.signal import filter_design
from scipy import signal

RATE = 2048
FILTERS = {
    "GWpy lowpass 300": signal.zpk2sos(*filter_design.lowpass(300, RATE)),
    "GWpy highpass 30": signal.zpk2sos(*filter_design.highpass(30, RATE)),
    "GWpy highpass 20": signal.zpk2sos(*filter_design.highpass(20, RATE)),
    "GWpy highpass 15": signal.zpk2sos(*filter_design.highpass(15, RATE)),
    "GWpy bandpass 50 250": signal.zpk2sos(*filter_design.bandpass(50, 250, RATE)),
    "GWpy notch 60": signal.zpk2sos(*filter_design.notch(60, RATE)),
    "Butterworth 2 lowpass 200": signal.butter(2, 200, "lowpass", fs=RATE, output="sos"),
    "Butterworth 4 highpass 40": signal.butter(4, 40, "highpass", fs=RATE, output="sos"),
    "Butterworth 8 highpass 45": signal.butter(8, 45, "highpass", fs=RATE, output="sos"),
    "Butterworth 4 bandstop 90 110": signal.butter(4, [90, 110], "bandstop", fs=RATE, output="sos"),
}
Path(__file__).with_name("filters.json").write_text(json.dumps({name: sos.tolist() for name, sos in FILTERS.items()}) + "\n")
