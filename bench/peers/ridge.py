"""Coordinates in which the thin, curved ridge of a neutron star binary's posterior is straight.

In a plain box of masses and spins, nested sampling loses the ridge's far end, where the mass ratio is low. Here the chirp mass
and the effective spin are counted from where TaylorF2's phase is most like the reference's, given all else. That is a shear,
so it changes no volume, however rough it is.
"""
import lal
import lalsimulation
import numpy as np

STEPS = np.array([1e-6, 1e-3])


def source_at(point):
    ratio = point["mass_ratio"]
    mass1 = point["chirp_mass"] * (1 + ratio) ** 0.2 / ratio**0.6
    spin2 = point["chi_eff"] - point["difference"] / (1 + ratio)
    return {"m1": mass1, "m2": ratio * mass1, "s1z": spin2 + point["difference"], "s2z": spin2, "l1": point["l1"], "l2": point["l2"]}


class Ridge:
    def __init__(self, reference, hz, psd, snr):
        """The frequencies are even in their logarithm."""
        self.hz = hz
        power = hz ** (-4 / 3) / psd
        self.whitening = snr * np.sqrt(power / power.sum())
        self.time_and_phase = np.linalg.qr(np.column_stack([self.whitening, self.whitening * hz]))[0]
        self.centre = np.array([reference["chirp_mass"], reference["chi_eff"]])
        self.target = self.phase(reference, self.centre)
        slopes = self.slopes(reference)
        self.widths = np.linalg.cholesky(np.linalg.inv(slopes.T @ slopes))

    def phase(self, others, pair):
        source = {name: float(value) for name, value in source_at(others | {"chirp_mass": pair[0], "chi_eff": pair[1]}).items()}
        options = lal.CreateDict()
        lalsimulation.SimInspiralWaveformParamsInsertTidalLambda1(options, source["l1"])
        lalsimulation.SimInspiralWaveformParamsInsertTidalLambda2(options, source["l2"])
        lalsimulation.SimInspiralSetQuadMonParamsFromLambdas(options)
        series = lalsimulation.SimInspiralTaylorF2AlignedPhasing(source["m1"], source["m2"], source["s1z"], source["s2z"], options)
        velocity = np.cbrt(np.pi * (source["m1"] + source["m2"]) * lal.MTSUN_SI * self.hz)
        powers = velocity[:, None] ** (np.arange(len(series.v)) - 5)
        whitened = self.whitening * (powers @ series.v + np.log(velocity) * (powers @ series.vlogv))
        return whitened - self.time_and_phase @ (self.time_and_phase.T @ whitened)

    def slopes(self, others):
        middle = self.phase(others, self.centre)
        return np.column_stack([(self.phase(others, self.centre + step) - middle) / step.sum() for step in np.diag(STEPS)])

    def point_at(self, coordinates):
        """`across_1` and `across_2` are in about the posterior's widths."""
        others = {name: float(value) for name, value in coordinates.items()}
        slopes, pair = self.slopes(others), self.centre
        for _ in range(3):
            pair = pair + np.linalg.lstsq(slopes, self.target - self.phase(others, pair), rcond=None)[0]
            pair = np.clip(pair, self.centre - (0.01, 0.5), self.centre + (0.01, 0.5))
        pair = pair + self.widths @ (others["across_1"], others["across_2"])
        return others | {"chirp_mass": pair[0], "chi_eff": pair[1]}
