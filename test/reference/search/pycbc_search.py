"""Writes triggers.csv: what a small coincident search made of PyCBC's parts finds in the strain of strain.mjs.

    node test/reference/search/strain.mjs FOLDER && python test/reference/search/pycbc_search.py FOLDER

It is told nothing of the signals. Its false alarm rates come from time slides.
"""
import sys
from pathlib import Path

import h5py
import numpy as np
from pycbc import conversions, filter as filters, psd as spectra, vetoes, waveform
from pycbc.events import coinc, ranking
from pycbc.types import TimeSeries
from scipy.signal import find_peaks

LOW_HZ = 20
EDGE_SECONDS = 8
SINGLE_THRESHOLD = 4
COINCIDENCE_SECONDS = 0.015
SLIDE_SECONDS = 0.1
CHI_SQUARED_BINS = 8
YEAR_SECONDS = 365.25 * 86400
BANK = [
    (conversions.mass1_from_mchirp_q(chirp, ratio), conversions.mass2_from_mchirp_q(chirp, ratio))
    for chirp in np.geomspace(18, 70, 24)
    for ratio in (1, 2.5)
]


def conditioned(name):
    with h5py.File(Path(sys.argv[1]) / f"{name}.hdf5") as file:
        data = file["strain/Strain"]
        strain = TimeSeries(data[:], delta_t=data.attrs["Xspacing"], epoch=int(data.attrs["Xstart"]))
    strain = filters.highpass(strain, 15)
    psd = spectra.interpolate(strain.psd(4), strain.delta_f)
    psd = spectra.inverse_spectrum_truncation(psd, int(4 * strain.sample_rate), low_frequency_cutoff=15)
    return strain.to_frequencyseries(), psd


def singles(template, data, psd):
    """Rows of time, SNR and reweighted SNR."""
    snr, correlation, norm = filters.matched_filter_core(template, data, psd, LOW_HZ)
    rate = int(snr.sample_rate)
    size = np.abs(snr.numpy()) * norm
    peaks, _ = find_peaks(size, height=SINGLE_THRESHOLD, distance=rate // 10)
    peaks = peaks[(peaks > EDGE_SECONDS * rate) & (peaks < len(size) - EDGE_SECONDS * rate)]
    if len(peaks) == 0:
        return np.empty((0, 3))
    bins = vetoes.power_chisq_bins(template, CHI_SQUARED_BINS, psd, LOW_HZ)
    chisq = vetoes.power_chisq_at_points_from_precomputed(correlation, snr.numpy()[peaks], norm, bins, peaks)
    reweighted = ranking.newsnr(size[peaks], chisq / (2 * CHI_SQUARED_BINS - 2))
    return np.column_stack([float(data.start_time) + peaks / rate, size[peaks], np.atleast_1d(reweighted)])


network = [conditioned(name) for name in ("H1", "L1")]
spectrum = network[0][0]
rows = []
for mass1, mass2 in BANK:
    template, _ = waveform.get_fd_waveform(
        approximant="IMRPhenomD", mass1=mass1, mass2=mass2, f_lower=LOW_HZ, f_final=512, delta_f=spectrum.delta_f
    )
    template.resize(len(spectrum))
    hanford, livingston = (singles(template, *detector) for detector in network)
    if len(hanford) == 0 or len(livingston) == 0:
        continue
    times = (np.ascontiguousarray(each[:, 0]) for each in (hanford, livingston))
    for first, second, slide in zip(*coinc.time_coincidence(*times, COINCIDENCE_SECONDS, SLIDE_SECONDS)):
        rows.append([slide, *hanford[first], *livingston[second], mass1, mass2])

slide, h_time, h_snr, h_rank, l_time, l_snr, l_rank, mass1, mass2 = np.array(rows).T
rank = np.hypot(h_rank, l_rank)
kept = np.array(coinc.cluster_coincs(rank, h_time, l_time, slide.astype(np.int32), SLIDE_SECONDS, 1.0), dtype=int)
foreground = kept[slide[kept] == 0]
# As for PyCBC's exclusive rate, the background leaves out the times of the foreground.
is_clear = [np.abs(times[kept, None] - h_time[foreground]).min(axis=1) > 1 for times in (h_time, l_time)]
background = rank[kept[(slide[kept] != 0) & is_clear[0] & is_clear[1]]]
background_years = (spectrum.duration - 2 * EDGE_SECONDS) ** 2 / SLIDE_SECONDS / YEAR_SECONDS

lines = ["end_time,mass1,mass2,H1_snr,L1_snr,ifar"]
for row in sorted(foreground, key=lambda row: h_time[row]):
    ifar = background_years / (1 + np.sum(background >= rank[row]))
    lines.append(f"{h_time[row]:.4f},{mass1[row]:.3f},{mass2[row]:.3f},{h_snr[row]:.3f},{l_snr[row]:.3f},{ifar:.3e}")
Path(__file__).with_name("triggers.csv").write_text("\n".join(lines) + "\n")
