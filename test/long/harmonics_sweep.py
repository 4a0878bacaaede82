"""Compares both polarizations of IMRPhenomXHM and IMRPhenomXPHM with LALSuite, with no freedom in time or phase.

    npm run build && python test/long/harmonics_sweep.py O4A_ASD.txt [POINTS [SEED]]

The error is half the squared noise-weighted difference over LALSuite's squared norm, for the worse polarization.
A point above the limit is printed, and compared again with LALSuite's mean over its own rounding errors. Exits 1 if it
is above the limit there too. Takes about half a minute.
"""

import json
import subprocess
import sys
from pathlib import Path

import lal
import lalsimulation
import numpy as np

LIMIT = 1e-5
HZ = np.geomspace(20, 2048, 2000)
FREQUENCIES = lal.CreateREAL8Vector(len(HZ))
FREQUENCIES.data = HZ


def any_point(random):
    total, ratio = np.exp(random.uniform(np.log([5, 1]), np.log([300, 20])))
    spin1, spin2 = (random.uniform(0, 0.99) * axis / np.linalg.norm(axis) for axis in random.normal(size=(2, 3)))
    return {
        "mass1": total * ratio / (1 + ratio),
        "mass2": total / (1 + ratio),
        "spin1": spin1,
        "spin2": spin2,
        "referenceHz": random.choice([10.0, 20.0, 20.0, 50.0]),
        "inclination": np.arccos(random.uniform(-1, 1)),
        "phase": random.uniform(0, 2 * np.pi),
    }


def scaled(point, first, second):
    return {"spin1": point["spin1"] * first, "spin2": point["spin2"] * second}


def extreme(point):
    total = point["mass1"] + point["mass2"]
    sizes = (0.99 / np.linalg.norm(point[spin]) for spin in ["spin1", "spin2"])
    return {"mass1": total * 20 / 21, "mass2": total / 21} | scaled(point, *sizes)


ALONG_ORBIT = np.array([0, 0, 1])
# What each kind of edge case changes in a point. Each kind has one point in 25.
EDGES = {
    "equal masses": lambda point: dict.fromkeys(["mass1", "mass2"], (point["mass1"] + point["mass2"]) / 2),
    "lighter body first": lambda point: {"mass1": point["mass2"], "mass2": point["mass1"]},
    "no spins": lambda point: scaled(point, 0, 0),
    "one spin": lambda point: scaled(point, *np.roll([0, 1], point["phase"] > np.pi)),
    "aligned spins": lambda point: scaled(point, ALONG_ORBIT, ALONG_ORBIT),
    "ratio 20, spins 0.99": extreme,
    "face on or off": lambda point: {"inclination": np.pi * (point["inclination"] > np.pi / 2)},
    "edge on": lambda point: {"inclination": np.pi / 2},
}


def seeded_points(name, count, seed):
    random = np.random.default_rng(seed)
    kinds = [*EDGES, *["any"] * (25 - len(EDGES))]
    for index in range(count):
        kind, point = kinds[index % len(kinds)], any_point(random)
        if name == "IMRPhenomXHM":
            point |= {spin: ALONG_ORBIT * random.uniform(-0.99, 0.99) for spin in ["spin1", "spin2"]}
        yield kind, point | EDGES.get(kind, lambda _: {})(point)


def lal_polarizations(name, point):
    """On a sequence of frequencies LALSuite has no multibanding."""
    masses = (point["mass1"] * lal.MSUN_SI, point["mass2"] * lal.MSUN_SI)
    source = (*masses, *point["spin1"], *point["spin2"], point["referenceHz"], 1e6 * lal.PC_SI, point["inclination"])
    both = lalsimulation.SimInspiralChooseFDWaveformSequence(
        point["phase"], *source, None, getattr(lalsimulation, name), FREQUENCIES
    )
    return np.array([series.data.data for series in both])


def our_polarizations(name, points):
    request = json.dumps({"name": name, "hz": HZ, "points": points}, default=np.ndarray.tolist).encode()
    output = subprocess.check_output(["node", Path(__file__).with_name("harmonics-spectra.mjs")], input=request)
    parts = np.frombuffer(output).reshape(len(points), 2, 2, len(HZ))
    return parts[:, :, 0] + 1j * parts[:, :, 1]


def error_between(ours, theirs, weights):
    """Edge on and without precession h× vanishes, so each norm is at least a millionth of the other's square."""
    norms = np.abs(theirs) ** 2 @ weights
    return np.max(np.abs(ours - theirs) ** 2 @ weights / (2 * np.maximum(norms, 1e-6 * norms.max())))


def lal_nearby(name, point, count):
    """LALSuite's polarizations with the masses and spins changed by parts in 10¹¹, which changes only its rounding."""
    factors = 1 + 1e-11 * np.random.default_rng(0).normal(size=(count, 3))
    points = (
        point | scaled(point, first, second) | {body: point[body] * mass for body in ["mass1", "mass2"]}
        for first, second, mass in factors
    )
    return np.array([lal_polarizations(name, nearby) for nearby in points])


def is_rounding(name, point, ours, weights):
    """Whether we are within the limit of LALSuite's mean over its own rounding errors."""
    nearby = lal_nearby(name, point, 400)
    mean = nearby.mean(axis=0)
    scatter = np.median([error_between(other, mean, weights) for other in nearby])
    error = error_between(ours, mean, weights)
    print(f"    from LALSuite's mean: ours {error:.1e}, LALSuite's own typically {scatter:.1e}")
    return error < LIMIT


def sweep(name, weights, count=500, seed=1):
    kinds, points = zip(*seeded_points(name, count, seed))
    ours = our_polarizations(name, points)
    errors = np.array([error_between(h, lal_polarizations(name, p), weights) for p, h in zip(points, ours)])
    for kind in [*EDGES, "any", "all"]:
        part = errors if kind == "all" else errors[np.array(kinds) == kind]
        print(f"{name:13} {kind:20} {len(part):5} points  median {np.median(part):7.1e}  worst {part.max():7.1e}")
    explained = []
    for index in np.flatnonzero(~(errors < LIMIT)):
        print(f"  {errors[index]:.1e} at {json.dumps(points[index], default=np.ndarray.tolist)}")
        explained.append(is_rounding(name, points[index], ours[index], weights))
    return all(explained)


if __name__ == "__main__":
    noise_weights = np.gradient(HZ) / np.interp(HZ, *np.loadtxt(sys.argv[1]).T) ** 2
    passed = [sweep(name, noise_weights, *map(int, sys.argv[2:])) for name in ["IMRPhenomXHM", "IMRPhenomXPHM"]]
    sys.exit(0 if all(passed) else 1)
