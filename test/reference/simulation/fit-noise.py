"""Fits the curves of src/simulation/noise-curves.ts: python fit-noise.py FOLDER, which holds the measured ASDs.
The design curves come from LALSuite.

The PSD is a sum of power laws with positive coefficients, fitted in the logarithm to running medians, which pass over lines.
"""
import sys

import lal
import lalsimulation
import numpy as np
from scipy.optimize import least_squares

FILES = {"O4a-H1": "asd_O4a_mesured_H1.txt", "O4a-L1": "asd_O4a_messured_L1.txt", "O3-V1": "avirgo_O3actual.txt"}
POWERS = np.array([-20, -10, -6, -3, -1, 0, 1, 2])


def model(coefficients, hz):
    return 1e-48 * ((hz[:, None] / 100.0) ** POWERS @ coefficients)


def design(fill):
    series = lal.CreateREAL8FrequencySeries("psd", 0, 0, 1 / 16, lal.DimensionlessUnit, 16 * 4096)
    fill(series, 9.0)
    return np.arange(series.data.length) / 16, np.sqrt(series.data.data)


DESIGNS = {
    "GEO-HF": lambda series, low_hz: lalsimulation.SimNoisePSD(series, low_hz, lalsimulation.SimNoisePSDGEOHFPtr),
    "ET-D": lalsimulation.SimNoisePSDEinsteinTelescopeP1600143,
    "CE": lalsimulation.SimNoisePSDCosmicExplorerP1600143,
}
curves = {name: (14, *np.loadtxt(f"{sys.argv[1]}/{file}", unpack=True)) for name, file in FILES.items()}
curves |= {name: (10, *design(fill)) for name, fill in DESIGNS.items()}

for name, (low_hz, hz, asd) in curves.items():
    edges = np.geomspace(low_hz, 4000, 90)
    centres = np.sqrt(edges[1:] * edges[:-1])
    medians = np.array([np.median(asd[(hz >= low) & (hz < high)] ** 2) for low, high in zip(edges, edges[1:])])
    start = np.log([np.min(medians / (1e-48 * (centres / 100) ** power)) / 3 for power in POWERS])
    fit = least_squares(lambda x: np.log(model(np.exp(x), centres) / medians), start, loss="soft_l1", f_scale=0.1)
    coefficients = np.exp(fit.x)
    matters = [np.max(model(coefficients * (POWERS == power), centres) / medians) > 0.01 for power in POWERS]
    terms = [[int(power), float(f"{value:.3g}")] for power, value in zip(POWERS[matters], coefficients[matters])]
    in_band = (centres > 20) & (centres < 2000)
    print(name, terms, f"rms error of the ASD, 20 to 2,000 Hz: {np.sqrt(np.mean(fit.fun[in_band] ** 2)) / 2:.1%}")
