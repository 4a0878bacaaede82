"""Usage: planned_detectors.py FOLDER [SIGNALS_PER_NETWORK=8]

Has LALSuite make signals and design noise for networks with G1, E1 to E3 and CE, saves them as bare NumPy arrays and
follows each up. Prints where the truth lies in the posteriors, and compares each network's first coinc.xml with BAYESTAR
where BAYESTAR knows its detectors. Exits 1 if a check fails. Build first.
"""

import json
import subprocess
import sys
from pathlib import Path

import astropy.units as u
import lal
import lalsimulation
import numpy as np
import pandas as pd
from astropy.coordinates import SkyCoord
from ligo.skymap import io
from ligo.skymap.postprocess import crossmatch
from scipy import stats
from sky_maps import compare

COMMAND = ["node", Path(__file__).parents[2] / "dist/cli/main.js"]
NETWORKS = ["E1 E2 E3", "E1 E2 E3 CE", "H1 L1 G1"]
CURVES = {
    "E": lalsimulation.SimNoisePSDEinsteinTelescopeP1600143,
    "C": lalsimulation.SimNoisePSDCosmicExplorerP1600143,
    "H": lalsimulation.SimNoisePSDaLIGOEarlyLowSensitivityP1200087,
    "L": lalsimulation.SimNoisePSDaLIGOEarlyLowSensitivityP1200087,
    "G": lambda series, low_hz: lalsimulation.SimNoisePSD(series, low_hz, lalsimulation.SimNoisePSDGEOHFPtr),
}
START, SECONDS, RATE, MERGER_SECONDS = 1400000000, 16, 1024, 11.3
HZ = np.fft.rfftfreq(SECONDS * RATE, 1 / RATE)
BAND = (HZ >= 15) & (HZ < RATE / 2)


def psd_of(name):
    series = lal.CreateREAL8FrequencySeries("psd", 0, 0, 1 / SECONDS, lal.DimensionlessUnit, len(HZ))
    CURVES[name[0]](series, 10.0)
    return series.data.data[BAND]


def signals(names, truth, random):
    """Each detector's spectrum at 1 Mpc, of a source with an isotropic orientation."""
    frequencies = lal.CreateREAL8Vector(int(BAND.sum()))
    frequencies.data = HZ[BAND]
    masses = [truth[name] * lal.MSUN_SI for name in ("mass_1", "mass_2")]
    phase, psi = random.uniform(0, 2 * np.pi, 2)
    plus, cross = lalsimulation.SimInspiralChooseFDWaveformSequence(
        phase, *masses, 0, 0, 0, 0, 0, 0, 20, 1e6 * lal.PC_SI, np.arccos(random.uniform(-1, 1)),
        None, lalsimulation.IMRPhenomXAS, frequencies,
    )
    for name in names:
        site, time = lal.cached_detector_by_prefix["H1" if name == "CE" else name], START + MERGER_SECONDS
        response = lal.ComputeDetAMResponse(site.response, truth["ra"], truth["dec"], psi, lal.GreenwichMeanSiderealTime(time))
        arrival = MERGER_SECONDS + lal.TimeDelayFromEarthCenter(site.location, truth["ra"], truth["dec"], time)
        yield (response[0] * plus.data.data + response[1] * cross.data.data) * np.exp(-2j * np.pi * HZ[BAND] * arrival)


def simulate(names, folder, random):
    """A source of SNR 20. It is kept with a chance that grows as the volume in which it would be that loud."""
    psds = [psd_of(name) for name in names]
    draws = []
    for _ in range(40):
        truth = dict(mass_1=60, mass_2=45, ra=random.uniform(0, 2 * np.pi), dec=np.arcsin(random.uniform(-1, 1)))
        spectra = list(signals(names, truth, random))
        truth["distance"] = np.sqrt(sum(4 / SECONDS * np.sum(abs(h) ** 2 / psd) for h, psd in zip(spectra, psds))) / 20
        draws.append((truth, spectra))
    volumes = np.array([truth["distance"] ** 3 for truth, _ in draws])
    truth, spectra = draws[random.choice(len(draws), p=volumes / volumes.sum())]
    folder.mkdir(parents=True, exist_ok=True)
    for name, signal, psd in zip(names, spectra, psds):
        spectrum = np.zeros(len(HZ), complex)
        spectrum[BAND] = signal / truth["distance"] + np.sqrt(psd * SECONDS) / 2 * (random.normal(size=(len(psd), 2)) @ [1, 1j])
        np.save(folder / f"{name}.npy", np.fft.irfft(spectrum) * RATE)
        np.save(folder / f"{name}_psd.npy", np.column_stack([HZ[BAND], psd]))
    return truth


def follow_up(names, folder):
    flags = f"--start-time {START} --sample-rate {RATE} --time {START + MERGER_SECONDS} --mass1 60 --mass2 45 --f-low 20"
    files = ["--strain", *(folder / f"{name}.npy" for name in names), "--psd", *(folder / f"{name}_psd.npy" for name in names)]
    subprocess.run([*COMMAND, "follow-up", *flags.split(), *files, "--out", folder / "out"], check=True, stdout=subprocess.DEVNULL)


def ranks(truth, out):
    samples = pd.read_parquet(out / "posterior.parquet")
    sky_map = io.read_sky_map(str(out / "skymap.multiorder.fits"), moc=True)
    found = crossmatch(sky_map["UNIQ", "PROBDENSITY"], SkyCoord(truth["ra"] * u.rad, truth["dec"] * u.rad), contours=[0.9])
    return dict(sky=found.searched_prob, distance=np.mean(samples.luminosity_distance < truth["distance"]), area=found.contour_areas[0])


def agrees_with_bayestar(network, out):
    coinc = out / "coinc.xml"
    flags = ["--f-low", "20", "--waveform", "IMRPhenomD"]
    subprocess.run([*COMMAND, "skymap", coinc, *flags, "--out", out / "ours.fits"], check=True, stdout=subprocess.DEVNULL)
    bayestar = Path(sys.executable).with_name("bayestar-localize-coincs")
    subprocess.run([bayestar, coinc, coinc, *flags, "-o", out], check=True, capture_output=True)
    return compare(network, out / "ours.fits", out / "0.fits")


root, count = Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 8
rows, passed = [], True
for number, network in enumerate(NETWORKS):
    names = network.split()
    for index in range(count):
        folder = root / f"{''.join(names)}-{index}"
        truth = simulate(names, folder, np.random.default_rng([number, index]))
        follow_up(names, folder)
        rows.append(dict(network=network, **ranks(truth, folder / "out")))
        print(json.dumps(rows[-1], default=float), flush=True)
        if index == 0 and "CE" not in names:
            passed &= agrees_with_bayestar(network, folder / "out")

table = pd.DataFrame(rows)
for name, inside in dict(sky=table.sky < 0.9, distance=table.distance.between(0.05, 0.95)).items():
    p_value = stats.kstest(table[name], "uniform").pvalue
    print(f"{name}: {inside.sum()} of {len(table)} inside 90%; the ranks are uniform with p = {p_value:.2f}")
    passed &= p_value > 0.01
sys.exit(0 if passed else 1)
