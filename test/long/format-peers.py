"""Has the field's programs read what a follow-up writes. From the root, after building:

    python test/long/format-peers.py

Needs gwpy, pyarrow, pesummary and ligo.skymap. BAYESTAR takes about half a minute.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
from gwpy.timeseries import TimeSeries
from igwn_ligolw import lsctables, utils
from ligo.skymap.io import read_sky_map
from pesummary.io import read


def chirpscan(*arguments):
    subprocess.run(["node", "dist/cli/main.js", *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


with tempfile.TemporaryDirectory() as scratch:
    data, out = Path(scratch, "data"), Path(scratch, "out")
    chirpscan("simulate", "--mass1", 35, "--mass2", 30, "--distance", 1500, "--out", data)
    strain = {detector: next(data.glob(f"*{detector}*.hdf5")) for detector in ["H1", "L1"]}
    series = TimeSeries.read(strain["H1"], format="hdf5.gwosc")
    print(f"GWpy reads our strain: {series.duration} at {series.sample_rate} from {series.t0}")

    # A notch, so that the coinc.xml has unusable bins inside the band.
    for detector in strain:
        hz, psd = np.loadtxt(next(data.glob(f"*{detector}*.txt")), unpack=True)
        np.savetxt(data / f"{detector}.notched", np.column_stack([hz, np.where(abs(hz - 60) < 1, np.inf, psd)]))
    noise = [f"{detector}={data / detector}.notched" for detector in strain]
    chirpscan("follow-up", "--strain", *strain.values(), "--psd", *noise, "--trigger", next(data.glob("*.xml")), "--out", out)

    posterior = pq.read_table(out / "posterior.parquet")
    summary = json.loads((out / "summary.json").read_text())
    assert np.isclose(np.median(posterior["chirp_mass"]), summary["posterior"]["chirp_mass"]["median"])
    print(f"pyarrow reads {posterior.shape} samples and {pq.read_table(out / 'templates.parquet').shape} templates")

    samples = read(str(out / "posterior.h5")).samples_dict["chirpscan"]
    for name in ["mass_1", "chi_eff", "luminosity_distance", "ra"]:
        assert np.array_equal(samples[name], posterior[name])
    print("PESummary reads the same samples")

    coinc = str(out / "coinc.xml")
    document = utils.load_filename(coinc)
    for table in [lsctables.SnglInspiralTable, lsctables.CoincInspiralTable, lsctables.CoincTable]:
        assert set(table.get_table(document).columnnamesreal) == set(table.validcolumns)
    print("igwn-ligolw finds every column that GraceDB asks for")

    bayestar = Path(sys.executable).with_name("bayestar-localize-coincs")
    subprocess.run([bayestar, coinc, coinc, "--waveform", "IMRPhenomD", "-o", scratch], check=True, capture_output=True)
    theirs = read_sky_map(Path(scratch, "0.fits"), moc=True)
    assert np.all(np.isfinite(theirs["PROBDENSITY"]))
    print(f"BAYESTAR puts it at {theirs.meta['distmean']:.0f} Mpc, and we at {summary['sky']['distmean']:.0f} Mpc")
