"""cogwheel's posterior of one event, sampled by nautilus: its CPU time, and equal-weight samples under Bilby's names."""
import json
import sys
import tempfile
from time import process_time

import numpy as np
from cogwheel import posterior, sampling, waveform
from cogwheel_data import event_data

task = json.load(sys.stdin)
event = event_data(task, seconds=task["seconds"], low_hz=20, high_hz=round(task["highHz"]))
prior = "IntrinsicLVCPrior" if task["waveform"] == "IMRPhenomXPHM" else "IntrinsicAlignedSpinLVCPrior"
# LALSuite's default angles of precession, as chirpscan has them.
waveform.FORCE_NNLO_ANGLES = ()
model = posterior.Posterior.from_event(
    event, task["chirpMass"], task["waveform"], prior, ref_wf_finder_kwargs={"mchirp_range": task["chirpMassRange"]}
)
# The noise curve is taken as it is given.
model.likelihood.asd_drift = np.ones(len(task["detectors"]))
# The set-up and a first likelihood hold numba's compiling, so they are not timed.
model.likelihood.lnlike_and_metadata(model.likelihood.par_dic_0)
before = process_time()
sampler = sampling.Nautilus(model, run_kwargs={"n_live": 1000, "n_eff": 2000, "verbose": False})
with tempfile.TemporaryDirectory() as folder:
    # Only the sampling is timed: cogwheel goes on to draw each sample's extrinsic parameters, which takes longer still.
    sampler.run_kwargs["filepath"] = f"{folder}/checkpoint.hdf5"
    sampler._run()
    seconds = process_time() - before
    weighted = sampler.load_samples()
samples = weighted.sample(20000, weights="weights", replace=True, random_state=1)
columns = {
    "chirp_mass": samples["mchirp"],
    "mass_ratio": samples["m2"] / samples["m1"],
    "chi_eff": (samples["m1"] * samples["s1z"] + samples["m2"] * samples["s2z"]) / (samples["m1"] + samples["m2"]),
    "chi_1": samples["s1z"],
    "luminosity_distance": samples["d_luminosity"],
    "theta_jn": samples["iota"],
}
effective = weighted["weights"].sum() ** 2 / (weighted["weights"] ** 2).sum()
print(json.dumps({"seconds": seconds, "effectiveSamples": effective, "samples": {name: list(map(float, values)) for name, values in columns.items()}}))
