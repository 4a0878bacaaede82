"""Prints FITTED_ENDING of src/waveforms/spintaylort4/ending.ts. Needs lalsuite and scipy.

    npm run build && python test/reference/waveforms/ending_fit.py

The seven constants minimise the squared noise-weighted distance from LAL's SimInspiralFD, over its squared norm, summed
over eleven binaries, each at its best time and phase. The noise is Advanced LIGO's design curve.
"""

import json
import subprocess
import sys
from pathlib import Path

import lalsimulation
import numpy as np
from scipy.optimize import least_squares

sys.path.append(str(Path(__file__).parents[2] / "long"))
from waveform_sweep import HZ, lal_spectrum

# Total mass, mass ratio and spins. Lighter binaries end where detectors hear little.
BINARIES = [
    [total * ratio / (1 + ratio), total / (1 + ratio), spin1z, spin2z]
    for total, ratio, spin1z, spin2z in [
        (6, 1, 0, 0),
        (6, 4, -0.3, 0.2),
        (10, 2, 0.3, 0.3),
        (10, 8, 0, -0.2),
        (14, 1, -0.4, -0.4),
        (14, 4, 0.1, -0.3),
        (14, 10, 0.4, 0),
        (20, 1, 0.2, -0.2),
        (20, 3, 0.4, 0.4),
        (20, 5, -0.2, 0),
        (20, 10, -0.4, 0.3),
    ]
]
# A rough picture of a shadow's edge, half a taper before the orbit's end.
START = {
    "edgeLead": 23,
    "fadeCentre": 0,
    "fadeRate": 3,
    "rippleCentre": -1,
    "rippleRate": 1,
    "rippleHeight": 0.1,
    "ripplePhase": -np.pi / 2,
}
WHITENING = np.array([lalsimulation.SimNoisePSDaLIGOZeroDetHighPower(hz) for hz in HZ]) ** -0.5


def our_spectra(node, shape):
    node.stdin.write(json.dumps(dict(zip(START, shape))).encode() + b"\n")
    node.stdin.flush()
    parts = np.frombuffer(node.stdout.read(len(BINARIES) * 2 * HZ.nbytes)).reshape(len(BINARIES), 2, len(HZ))
    return parts[:, 0] * np.exp(-1j * parts[:, 1])


def aligned(ours, theirs):
    """Ours, moved in time and phase to lie nearest to theirs. The move is small: Gauss-Newton steps find it."""
    ours = ours * np.exp(1j * np.angle(np.vdot(ours, theirs)))
    line = np.array([np.ones_like(HZ), HZ])
    for _ in range(4):
        product = ours.conj() * theirs
        step = np.linalg.solve((line * product.real) @ line.T, line @ product.imag)
        ours = ours * np.exp(1j * (step @ line))
    return ours


def residuals(shape, node, targets):
    ours = our_spectra(node, shape) * WHITENING
    gaps = [(aligned(h, target) - target) / np.linalg.norm(target) for h, target in zip(ours, targets)]
    return np.concatenate(gaps).view(float)


if __name__ == "__main__":
    targets = [lal_spectrum("SpinTaylorT4", binary) * WHITENING for binary in BINARIES]
    command = ["node", Path(__file__).with_name("ending-spectra.mjs")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as node:
        node.stdin.write(json.dumps({"hz": HZ.tolist(), "binaries": BINARIES}).encode() + b"\n")
        fit = least_squares(residuals, list(START.values()), args=(node, targets), x_scale="jac", ftol=1e-7)
    for name, value in zip(START, fit.x):
        print(f"  {name}: {value:.3g},")
    print(f"// Half the squared distance: {fit.cost / len(BINARIES):.1e} on average.")
