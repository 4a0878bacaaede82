"""Writes comoving-prior.json: the prior that is uniform in comoving volume and source-frame time, in Astropy's Planck15,
and SciPy's integrals of the likelihood over it."""
import json
from pathlib import Path

import numpy as np
from astropy.cosmology import Planck15
from scipy.integrate import cumulative_trapezoid, trapezoid
from scipy.special import i0e

redshifts = np.geomspace(1e-4, 12, 6001)
distances = Planck15.luminosity_distance(redshifts).value
densities = Planck15.differential_comoving_volume(redshifts).value / (1 + redshifts) / np.gradient(distances, redshifts)


def prior(limit):
    grid = np.geomspace(1, limit, 100001)
    density = np.exp(np.interp(np.log(grid), np.log(distances), np.log(densities)))
    return grid, density / trapezoid(density, grid)


def quantiles(grid, density):
    shares = cumulative_trapezoid(density, grid, initial=0)
    return [[share, np.interp(share, shares / shares[-1], grid)] for share in (0.05, 0.5, 0.95)]


def integral(limit, snr, distance):
    """For a coherent SNR that a source has at this distance. Sources with an optimal SNR under 1 are left out."""
    grid, density = prior(limit)
    optimal = snr * distance / grid
    posterior = density * np.exp(-((optimal - snr) ** 2) / 2) * i0e(snr * optimal) * (optimal >= 1)
    total, first, second = (trapezoid(posterior * grid**power, grid) for power in range(3))
    return {
        "limitMpc": limit,
        "snr": snr,
        "amplitudeMpc": snr * distance,
        "logIntegral": np.log(total) + snr**2 / 2,
        "meanMpc": first / total,
        "meanSquare": second / total,
        "quantiles": quantiles(grid, posterior),
    }


places = [(300, 40), (5000, 1500), (5000, 5100), (30000, 500), (30000, 6000), (100000, 12000)]
values = {
    "prior": {"limitMpc": 20000, "quantiles": quantiles(*prior(20000))},
    "integrals": [integral(limit, snr, distance) for limit, distance in places for snr in (4, 6, 9, 20, 70)],
}
Path(__file__).with_name("comoving-prior.json").write_text(json.dumps(values) + "\n")
