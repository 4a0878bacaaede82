"""Writes bilby-signals.json: signals with precession, higher modes or tides, as Bilby projects them onto three detectors."""
import json
from pathlib import Path

import bilby
import numpy as np

bilby.core.utils.logger.setLevel("ERROR")
random = np.random.default_rng(1)
FREQUENCIES_HZ = [20, 27, 35, 60, 110, 180, 300, 700]
EPOCH = 1380000000
NO_MULTIBANDING = {"PhenomXHMThresholdMband": 0, "PhenomXPHMThresholdMband": 0}


def case(waveform, mass_1, mass_2, reference_hz, **tides):
    precesses = waveform == "IMRPhenomXPHM"
    tilts = np.arccos(random.uniform(-1, 1, 2)) if precesses else [0.0, np.pi]
    spins = random.uniform(0, 0.3 if tides else 0.9, 2)
    parameters = dict(mass_1=mass_1, mass_2=mass_2, a_1=spins[0], a_2=spins[1], tilt_1=tilts[0], tilt_2=tilts[1], **tides)
    parameters |= dict(zip(["phi_12", "phi_jl", "phase", "ra"], random.uniform(0, 2 * np.pi, 4)))
    parameters |= dict(theta_jn=np.arccos(random.uniform(-1, 1)), dec=np.arcsin(random.uniform(-1, 1)), psi=random.uniform(0, np.pi))
    parameters |= dict(luminosity_distance=random.uniform(100, 1000), geocent_time=EPOCH + random.integers(64) / 64)
    arguments = dict(waveform_approximant=waveform, reference_frequency=reference_hz, minimum_frequency=15)
    generator = bilby.gw.WaveformGenerator(
        duration=4,
        sampling_frequency=4096,
        frequency_domain_source_model=bilby.gw.source.lal_binary_neutron_star if tides else bilby.gw.source.lal_binary_black_hole,
        parameter_conversion=lambda given: (given, []),
        waveform_arguments=arguments if tides else arguments | NO_MULTIBANDING,
    )
    polarizations = generator.frequency_domain_strain(parameters)
    spectra = {}
    for detector in bilby.gw.detector.InterferometerList(["H1", "L1", "V1"]):
        # Whole seconds do not turn the phase at whole frequencies.
        detector.set_strain_data_from_zero_noise(4096, 4, EPOCH - 2)
        response = detector.get_detector_response(polarizations, parameters)[4 * np.array(FREQUENCIES_HZ)]
        spectra[detector.name] = [[float(f"{part:.6e}") for part in (value.real, value.imag)] for value in response]
    return {"waveform": waveform, "referenceHz": reference_hz, "parameters": parameters, "spectra": spectra}


cases = [
    case("IMRPhenomXPHM", 36, 29, 20),
    case("IMRPhenomXPHM", 80, 16, 20),
    case("IMRPhenomXPHM", 30, 6, 50),
    case("IMRPhenomXHM", 50, 12, 30),
    case("IMRPhenomXAS_NRTidalv3", 1.48, 1.28, 20, lambda_1=300, lambda_2=700),
]
Path(__file__).with_name("bilby-signals.json").write_text(json.dumps({"frequenciesHz": FREQUENCIES_HZ, "cases": cases}) + "\n")
