"""Usage: sky_maps.py SHARED_FOLDER MAP_FOLDER [FOLLOW_UP_FOLDER...]

Compares whole sky maps with BAYESTAR's, reading both with ligo.skymap: the simulated signals and samples whose maps
test/reference/sky/run_bayestar.py left in MAP_FOLDER, and the map of each follow-up against what
bayestar-localize-coincs makes of its coinc.xml. Exits 1 if any misses the targets. Build first.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from astropy.io import fits
from ligo.skymap import io, moc
from ligo.skymap.postprocess import crossmatch

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent / "reference/sky"))
import signals
from run_bayestar import SAMPLES


def overlap(first, second):
    """Σ √(p q) over the pieces into which the two grids cut the sky."""
    starts = [index << (2 * (29 - order.astype(np.int64))) for order, index in (moc.uniq2nest(m["UNIQ"]) for m in (first, second))]
    edges = np.union1d(*starts)
    product = 1
    for sky_map, start in zip((first, second), starts):
        rows = np.argsort(start)
        product = product * sky_map["PROBDENSITY"][rows[np.searchsorted(start[rows], edges, "right") - 1]]
    return float(np.sum(np.sqrt(product) * np.diff(edges, append=12 << 58) / (12 << 58)) * 4 * np.pi)


def compare(name, our_path, their_path):
    with fits.open(our_path) as units:
        units.verify("exception")
    ours, theirs = (io.read_sky_map(str(path), moc=True) for path in (our_path, their_path))
    our_area, their_area = (crossmatch(m["UNIQ", "PROBDENSITY"], contours=[0.9]).contour_areas[0] for m in (ours, theirs))
    shared, area, distance = overlap(ours, theirs), our_area / their_area - 1, ours.meta["distmean"] / theirs.meta["distmean"] - 1
    bayes = "  ".join(f"{key} {ours.meta[key] - theirs.meta[key]:+.2f}" for key in ("log_bsn", "log_bci") if key in ours.meta)
    print(f"{name:36} overlap {shared:.5f}  90% area {their_area:8.1f} {area:+.2%}  distance {distance:+.2%}  {bayes}", flush=True)
    return shared >= 0.98 and abs(area) <= 0.05 and abs(distance) <= 0.03


def coinc_of(description, event):
    gps = lambda time: dict(epoch=time.gpsSeconds, offsetSeconds=time.gpsNanoSeconds / 1e9)
    triggers, noise = [], {}
    for single in event.singles:
        snr, psd = single.snr_series, single.psd
        series = dict(start=gps(snr.epoch), sampleRateHz=1 / snr.deltaT, real=snr.data.data.real.tolist(), imag=snr.data.data.imag.tolist())
        triggers.append(dict(detector=single.detector, snr=single.snr, phase=single.phase, time=gps(single.time), series=series))
        hz = psd.f0 + psd.deltaF * np.arange(psd.data.length)
        noise[single.detector] = dict(frequenciesHz=hz.tolist(), psd=psd.data.data.tolist(), origin="simulated")
    return dict(binary=description["binary"], triggers=triggers, noise=noise)


def comparisons(formats, maps, follow_ups, ours):
    for index in range(len(signals.SIGNALS)):
        description, event = signals.simulate(index)
        task = json.dumps(dict(coinc=coinc_of(description, event), fLowHz=description["fLow"]))
        ours.write_bytes(subprocess.check_output(["node", HERE / "sky-map-of-json.mjs"], input=task.encode()))
        yield compare(description["name"], ours, maps / f"{description['name']}.fits")
    for file, psd_file in SAMPLES.items():
        command = ["node", HERE / "../../dist/cli/main.js", "skymap", formats / "coinc" / file, "--psd-file", formats / psd_file]
        subprocess.run([*command, "--out", ours], check=True, capture_output=True)
        yield compare(file, ours, maps / f"{file.split('.')[0]}.fits")
    for folder in follow_ups:
        theirs, coinc = maps / folder.name, folder / "coinc.xml"
        if not list(theirs.glob("*.fits")):
            summary = json.loads((folder / "summary.json").read_text())
            flags = ["--waveform", summary["waveform"], "--f-low", str(summary["f_low"]), "--output", theirs]
            subprocess.run([Path(sys.executable).with_name("bayestar-localize-coincs"), coinc, coinc, *flags], check=True)
        yield compare(folder.name, folder / "skymap.multiorder.fits", next(theirs.glob("*.fits")))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        shared, maps, *follow_ups = map(Path, sys.argv[1:])
        sys.exit(0 if all(list(comparisons(shared / "data/formats", maps, follow_ups, Path(scratch, "ours.fits")))) else 1)
