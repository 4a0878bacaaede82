"""A signal of lal_neutron_stars.py under IMRPhenomXAS_NRTidalv3: cogwheel's marginalised likelihood, sampled by nautilus.

Prints the CPU time, without the set-up and numba's compiling, and equal-weight samples. The task's prior must keep both
masses under 3, so that both bodies are neutron stars.
"""
import json
import sys
from time import process_time

import nautilus
import numpy as np
from cogwheel import waveform
from cogwheel.likelihood import MarginalizedExtrinsicLikelihoodQAS
from cogwheel_data import event_data
from ridge import Ridge, source_at

APPROXIMANT = "IMRPhenomXAS_NRTidalv3"
task = json.load(sys.stdin)
limits = task["prior"]
spin_max, lambda_max = limits["neutron_star_spin_max"], limits["lambda_max"]

waveform.APPROXIMANTS[APPROXIMANT] = waveform.Approximant(tides=True)
event = event_data(task, seconds=128, low_hz=task["fLowHz"], high_hz=task["fHighHz"])
binary = task["binary"]
# Relative binning's reference is the truth; its extrinsic values do not matter.
reference = dict.fromkeys(waveform.WaveformGenerator.params, 0.0) | {
    "m1": binary["mass1"], "m2": binary["mass2"], "s1z": binary["spin1z"], "s2z": binary["spin2z"],
    "l1": task["lambdas"][0], "l2": task["lambdas"][1], "f_ref": 100.0, "d_luminosity": 50.0, "iota": 1.0,
}
generator = waveform.WaveformGenerator.from_event_data(event, APPROXIMANT)
# An eighth of cogwheel's usual extrinsic draws scatters ln L by a few tenths, and takes an eighth of the time.
likelihood = MarginalizedExtrinsicLikelihoodQAS(
    event, generator, reference, pn_phase_tol=0.05, t_range=(-0.04, 0.04), coherent_score={"max_log2n_qmc": 12}
)
likelihood.asd_drift = np.ones(len(task["detectors"]))

likelihood.lnlike(reference)

hz = np.geomspace(task["fLowHz"], task["fHighHz"], 64)
psd = np.interp(hz, *np.loadtxt(task["detectors"][0]["psd"], unpack=True))
others = {"difference": binary["spin1z"] - binary["spin2z"], "l1": reference["l1"], "l2": reference["l2"]}
ridge = Ridge(task["truth"] | others, hz, psd, snr=33)

box = nautilus.Prior()
for name, bounds in {
    "across_1": (-12, 12), "across_2": (-12, 12), "mass_ratio": limits["mass_ratio"],
    "difference": (-2 * spin_max, 2 * spin_max), "l1": (0, lambda_max), "l2": (0, lambda_max),
}.items():
    box.add_parameter(name, tuple(bounds))


def log_posterior(coordinates):
    point = ridge.point_at(coordinates)
    source = {name: float(value) for name, value in source_at(point).items()}
    sizes = np.abs([source["s1z"], source["s2z"]]) / spin_max
    if sizes.max() >= 1 or not limits["chirp_mass"][0] < point["chirp_mass"] < limits["chirp_mass"][1]:
        return -np.inf
    # Uniform masses: dm1 dm2 = m1² / Mc dMc dq.
    log_prior = np.log(source["m1"] ** 2 / point["chirp_mass"] * np.prod(-np.log(sizes)))
    return log_prior + likelihood.lnlike(reference | source)


before = process_time()
sampler = nautilus.Sampler(box, log_posterior, n_live=500, n_networks=1, seed=1)
sampler.run(n_eff=1500, n_like_max=150_000, verbose=task.get("verbose", False))
seconds = process_time() - before
points, log_weights, _ = sampler.posterior(return_as_dict=True)
rows = np.random.default_rng(1).choice(len(log_weights), 20000, p=np.exp(log_weights) / np.exp(log_weights).sum())
chosen = [ridge.point_at({name: values[row] for name, values in points.items()}) for row in rows]
samples = {name: np.array([point[name] for point in chosen]) for name in chosen[0]}
source = source_at(samples)
shares = [source[name] / (source["m1"] + source["m2"]) for name in ("m1", "m2")]
samples["lambda_tilde"] = sum(16 / 13 * (12 - 11 * x) * x**4 * source[name] for x, name in zip(shares, ("l1", "l2")))
columns = {name: samples[name].tolist() for name in ("chirp_mass", "mass_ratio", "chi_eff", "lambda_tilde")}
print(json.dumps({"seconds": seconds, "effectiveSamples": float(sampler.n_eff), "calls": int(sampler.n_like), "samples": columns}))
