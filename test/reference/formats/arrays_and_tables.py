"""Has other programs write the small files in test/fixtures/arrays and test/fixtures/tables.

    python test/reference/formats/arrays_and_tables.py

Needs astropy, bilby, cogwheel-pe, h5py, lalsuite, pandas, pesummary, polars, pyarrow, pycbc and FFTW.
"""

import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
import pandas as pd

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"

# The values of fixtures.py, which the tests know.
START, RATE = 1380000000, 1024
STRAIN = 1e-21 * (np.arange(256) ** 2 % 101 - 50)
TIMES = START + 0.5 + np.arange(256) / RATE
ROW = np.arange(8.0)
SAMPLES = {
    "mass_1": 30 + ROW,
    "mass_2": 20 + ROW / 2,
    "spin_1z": ROW / 10,
    "spin_2z": -ROW / 20,
    "luminosity_distance": 400 + 10 * ROW,
}


def strain_arrays():
    from pycbc import types

    np.save("bare.npy", STRAIN)
    np.save("big-endian-float32.npy", STRAIN.astype(">f4"))
    np.save("one-row.npy", STRAIN[None, :])
    np.save("two-rows.npy", np.vstack([TIMES, STRAIN]))
    np.save("fields.npy", np.rec.fromarrays([TIMES, STRAIN], names=["time", "strain"]))
    # Two columns, in Fortran's order.
    types.TimeSeries(STRAIN, delta_t=1 / RATE, epoch=START + 0.5).save("pycbc.npy")
    np.savez("noted.npz", strain=STRAIN, t0=START + 0.5, dt=1 / RATE, ifo="L1", settings={"pickled": True})
    np.savez_compressed("network.npz", H1=-STRAIN, L1=STRAIN, times=TIMES, psd_L1=np.ones(129))
    np.save("pickled.npy", {"strain": STRAIN})
    np.save("complex.npy", np.fft.rfft(STRAIN))
    Path("pickle.pkl").write_bytes(pickle.dumps(list(STRAIN[:4])))

    with h5py.File("bare.hdf5", "w") as file:
        file["data"] = STRAIN
    with h5py.File("groups.hdf5", "w") as file:
        file.attrs["sample_rate"] = RATE
        for detector, sign, start in [("H1", -1, START), ("L1", 1, START + 0.5)]:
            file[f"{detector}/strain"] = sign * STRAIN
            file[f"{detector}/gps_start"] = start


def frame_cache():
    from igwn_segments import segment
    from lal.utils import CacheEntry

    # The tests put the folder of their files in the place of /frames.
    spans = [(site, START + 4 * step) for site in "HL" for step in range(3)]
    entries = [
        CacheEntry(site, f"{site}1_TEST", segment(start, start + 4), f"file://localhost/frames/{site}-{site}1_TEST-{start}-4.gwf")
        for site, start in spans
    ]
    Path("frames.lcf").write_text("".join(f"{entry}\n" for entry in entries))


def pycbc_psds():
    """Two segments of simulated noise. Beside the file goes one value of each, unscaled."""
    import pycbc
    from igwn_segments import segment, segmentlist
    from pycbc.workflow.core import SegFile

    with tempfile.TemporaryDirectory() as scratch:
        segments = segmentlist([segment(START, START + 16), segment(START + 100, START + 116)])
        listing = SegFile.from_segment_list("DATA", segments, "DATA", "H1", extension="xml", directory=scratch)
        flags = f"""--analysis-segment-file {listing.storage_path} --segment-name DATA --low-frequency-cutoff 20
            --fake-strain aLIGOZeroDetHighPower --fake-strain-flow 10 --fake-strain-seed 1 --fake-strain-sample-rate 1024
            --channel-name H1:FAKE --sample-rate 1024 --strain-high-pass 15 --pad-data 4 --segment-length 1
            --segment-start-pad 0 --segment-end-pad 0 --psd-estimation median --psd-segment-length 1
            --psd-segment-stride 0.5 --psd-num-segments 15 --cores 1 --output-file pycbc-psds.hdf"""
        subprocess.run([sys.executable, shutil.which("pycbc_calculate_psd"), *flags.split()], check=True)
    with h5py.File("pycbc-psds.hdf") as file:
        segments = [
            {"start": int(start), "at_100_hz": float(file[f"H1/psds/{index}"][100]) / pycbc.DYN_RANGE_FAC**2}
            for index, start in enumerate(file["H1/start_time"])
        ]
    Path("pycbc-psds.json").write_text(json.dumps(segments) + "\n")


def plain_tables():
    import astropy.units as u
    import polars
    import pyarrow as pa
    import pyarrow.parquet as pq
    from astropy.table import Table

    frame = pd.DataFrame(SAMPLES)
    np.save("records.npy", frame.assign(label="a").to_records(index=False, column_dtypes={"label": "U3"}))
    np.savez_compressed("columns.npz", **SAMPLES, log_evidence=-3.0)
    np.savez("matrix.npz", samples=frame.to_numpy(), names=list(frame))
    np.save("unnamed.npy", frame.to_numpy())
    polars.DataFrame(SAMPLES).write_parquet("polars.parquet")
    many = pa.table({"x": np.arange(60000.0) % 7, "label": ["a", None] * 30000})
    pq.write_table(many, "zstd-pages.parquet", compression="zstd", use_dictionary=False, data_page_version="2.0")

    table = Table(SAMPLES)
    table["mass_1"] = (SAMPLES["mass_1"] * u.Msun).to(u.kg)
    table["mass_2"] = SAMPLES["mass_2"] * u.Msun
    table["luminosity_distance"] = (SAMPLES["luminosity_distance"] * u.Mpc).to(u.Gpc)
    table.write("astropy.ecsv")
    table.write("astropy.parquet")
    table.write("astropy.hdf5", path="table", serialize_meta=True)


def pycbc_posteriors():
    from astropy.cosmology import Planck15, z_at_value
    from astropy.units import Mpc
    from pycbc import conversions
    from pycbc.inference.io import DynestyFile, EmceeFile, PosteriorFile

    m1, m2 = SAMPLES["mass_1"], SAMPLES["mass_2"]
    redshift = z_at_value(Planck15.luminosity_distance, SAMPLES["luminosity_distance"] * Mpc).value
    # The parameters that PyCBC's examples sample.
    samples = {
        "srcmchirp": conversions.mchirp_from_mass1_mass2(m1, m2) / (1 + redshift),
        "q": conversions.q_from_mass1_mass2(m1, m2),
        "comoving_volume": Planck15.comoving_volume(redshift).value,
        "spin1z": SAMPLES["spin_1z"],
        "spin2z": SAMPLES["spin_2z"],
        "delta_tc": ROW / 100,
        "loglikelihood": -1e5 - ROW,
    }
    with PosteriorFile("pycbc-posterior.hdf", "w") as file:
        file.write_samples(samples)
        file.write_kwargs_to_attrs(file.attrs, static_params={"trigger_time": START, "ra": 1.5, "approximant": "IMRPhenomD"})
    with DynestyFile("pycbc-dynesty.hdf", "w") as file:
        file.write_samples({"mass1": m1, "mass2": m2, "logwt": np.where(ROW == 7, -3.0, -1e3)})
    with EmceeFile("pycbc-emcee.hdf", "w") as file:
        file.write_samples({"mass1": m1.reshape(2, 4), "mass2": m2.reshape(2, 4)}, last_iteration=4)


def pesummary_labels():
    from pesummary.io import write
    from pesummary.utils.samples_dict import MultiAnalysisSamplesDict

    doubled = {name: 2 * values for name, values in SAMPLES.items()}
    analyses = {"C01:IMRPhenomXPHM:LowSpin": doubled, "C01:Mixed:HighSpin": SAMPLES}
    with tempfile.TemporaryDirectory() as scratch:
        options = dict(package="gw", file_format="pesummary", filename="whole.h5", outdir=scratch, hdf5=True)
        write(MultiAnalysisSamplesDict(analyses), **options)
        # What it notes about the machine that it ran on is of no use here.
        with h5py.File(f"{scratch}/whole.h5") as whole, h5py.File("pesummary-prefixed.h5", "w") as lean:
            for label in analyses:
                whole.copy(f"{label}/posterior_samples", lean.create_group(label))


def precessing_sources():
    """Four sources in each program's own terms. The last has its lighter body first."""
    from bilby.gw import conversion
    from cogwheel.waveform import inplane_spins_xy_to_xy_n
    from pycbc import coordinates

    random = np.random.default_rng(1)
    draw = lambda high: random.uniform(0, high, 4)
    bilby = {"mass_1": np.array([30.0, 12, 2, 9]), "mass_2": np.array([20.0, 3, 1.4, 25]), "luminosity_distance": 100 + draw(900)}
    bilby |= {name: draw(0.9) for name in ["a_1", "a_2"]}
    bilby |= {name: draw(np.pi) for name in ["tilt_1", "tilt_2", "theta_jn", "psi"]}
    bilby |= {name: draw(2 * np.pi) for name in ["phi_12", "phi_jl", "phase"]}
    bilby |= {"lambda_1": draw(500), "lambda_2": draw(900), "reference_frequency": np.array([20.0, 50, 100, 11])}
    truth = conversion.generate_spin_parameters(pd.DataFrame(bilby).assign(mass_ratio=bilby["mass_2"] / bilby["mass_1"]))
    truth["lambda_tilde"] = [
        conversion.lambda_1_lambda_2_to_lambda_tilde(*((l1, l2, m1, m2) if m1 > m2 else (l2, l1, m2, m1)))
        for l1, l2, m1, m2 in truth[["lambda_1", "lambda_2", "mass_1", "mass_2"]].to_numpy()
    ]
    truth.to_json("precessing.json", orient="records", double_precision=13)
    pd.DataFrame(bilby).to_csv("precessing-bilby.csv", index=False)

    lal = {f"s{body}{axis}": truth[f"spin_{body}{axis}"].to_numpy() for body in "12" for axis in "xyz"} | {"phi_ref": bilby["phase"]}
    inplane_spins_xy_to_xy_n(lal)
    cogwheel = {name: values for name, values in lal.items() if name[-1] not in "xy"}
    cogwheel |= {"m1": bilby["mass_1"], "m2": bilby["mass_2"], "d_luminosity": bilby["luminosity_distance"], "iota": truth["iota"]}
    cogwheel |= {"psi": bilby["psi"], "l1": bilby["lambda_1"], "l2": bilby["lambda_2"], "f_ref": bilby["reference_frequency"]}
    pd.DataFrame(cogwheel).to_csv("precessing-cogwheel.csv", index=False)

    pycbc = {"mass1": bilby["mass_1"], "mass2": bilby["mass_2"], "distance": bilby["luminosity_distance"]}
    for body in "12":
        spherical = coordinates.cartesian_to_spherical(*(lal[f"s{body}{axis}"] for axis in "xyz"))
        pycbc |= dict(zip([f"spin{body}_{name}" for name in ["a", "azimuthal", "polar"]], spherical))
    pycbc |= {"inclination": truth["iota"], "coa_phase": bilby["phase"], "polarization": bilby["psi"]}
    pycbc |= {"lambda1": bilby["lambda_1"], "lambda2": bilby["lambda_2"], "f_ref": bilby["reference_frequency"]}
    pd.DataFrame(pycbc).to_csv("precessing-pycbc.csv", index=False)

    names = {"mass_1": "m1", "mass_2": "m2", "a_1": "a1", "a_2": "a2", "phi_12": "phi12", "phase": "phi_orb", "reference_frequency": "f_ref"}
    lalinference = pd.DataFrame(bilby).rename(columns=names)
    for angle, cosine in {"tilt_1": "costilt1", "tilt_2": "costilt2", "theta_jn": "costheta_jn"}.items():
        lalinference[cosine] = np.cos(lalinference.pop(angle))
    lalinference["logdistance"] = np.log(lalinference.pop("luminosity_distance"))
    lalinference.to_csv("precessing-lalinference.dat", sep="\t", index=False)


WRITERS = {
    "arrays": [strain_arrays, frame_cache, pycbc_psds],
    "tables": [plain_tables, pycbc_posteriors, pesummary_labels, precessing_sources],
}
for name, writers in WRITERS.items():
    folder = FIXTURES / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for write_files in writers:
        os.chdir(folder)
        write_files()
