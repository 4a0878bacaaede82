"""Writes values.json: antenna responses and delays from LALSuite, and UTC from Astropy."""

import json
from pathlib import Path

import lal
import numpy as np
from astropy.time import Time

random = np.random.default_rng(1)
directions = []
for name in ["H1", "L1", "V1", "K1", "I1"] * 16 + ["G1", "E1", "E2", "E3", "CE"] * 8:
    # LALSuite has no site for Cosmic Explorer, which is simulated at Hanford's.
    detector = lal.cached_detector_by_prefix["H1" if name == "CE" else name]
    gps = round(random.uniform(6e8, 1.6e9), 3)
    ra, psi = random.uniform(0, 2 * np.pi, 2).round(4)
    dec = np.arcsin(random.uniform(-1, 1)).round(4)
    sidereal = lal.GreenwichMeanSiderealTime(gps)
    plus, cross = lal.ComputeDetAMResponse(detector.response, ra, dec, psi, sidereal)
    delay = lal.TimeDelayFromEarthCenter(detector.location, ra, dec, gps)
    directions.append(
        dict(name=name, gps=gps, ra=ra, dec=dec, psi=psi, sidereal=sidereal % (2 * np.pi), plus=plus, cross=cross, delay=delay)
    )

half_years = Time([f"{year}-{month}-01" for year in range(1981, 2026) for month in ("01", "07")]).gps.round()
seconds = [start - 0.75 for start in half_years] + [1167264016.5, 1167264018.0, 1126259462.421875]
utc = [[gps, Time(gps, format="gps", precision=6).utc.isot] for gps in seconds]
Path(__file__).with_name("values.json").write_text(json.dumps(dict(directions=directions, utc=utc)) + "\n")
