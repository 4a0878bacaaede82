import { indexOfMaximum } from "../numerics/arrays.ts";
import { type Band, overlaps, type Span } from "./network-data.ts";
import { energySeries, excessEnergies, excessEnergy, WHITENED_TOP_HZ, type WhitenedSpectrum } from "./whitening.ts";

export interface Glitch extends Span {
  snr: number;
}

const TILE_SECONDS = 1 / 8;
const GATING_SNR = 20;
/** Three standard deviations of a tile's energy in noise. */
const QUIET_EXCESS = 50;
/** No automatic gate reaches this near to where the merger may be, nor does its taper. */
export const UNGATED_SECONDS = 0.5;

/**
 * The loudest burst within a span that is loud enough to gate and cannot be the signal: the energy of a chirp grows
 * up to the merger, so its loud tiles always join up with those around the candidate's time.
 */
export function loudestGlitch(
  spectrum: WhitenedSpectrum,
  lowHz: number,
  within: Span,
  timeDoubtSeconds = 0,
): Glitch | undefined {
  const merger = { startSeconds: -UNGATED_SECONDS - timeDoubtSeconds, endSeconds: UNGATED_SECONDS + timeDoubtSeconds };
  const series = energySeries(spectrum, { lowHz, highHz: WHITENED_TOP_HZ });
  const firstTile = Math.floor(within.startSeconds / TILE_SECONDS);
  const startOf = (tile: number): number => (firstTile + tile) * TILE_SECONDS;
  const count = Math.ceil(within.endSeconds / TILE_SECONDS) - firstTile;
  const tiles = { startSeconds: startOf(0), stepSeconds: TILE_SECONDS, seconds: TILE_SECONDS, count };
  const excess = excessEnergies(series, tiles);
  // Whitening makes a loud signal ring at the spectral lines.
  const threshold = Math.max(GATING_SNR ** 2, 0.05 * excessEnergy(series, merger));
  for (;;) {
    const peak = indexOfMaximum(excess);
    if (!(excess[peak] > threshold)) return undefined;
    const edge = Math.max(QUIET_EXCESS, 0.01 * excess[peak]);
    let [first, last] = [peak, peak];
    while (excess[first - 1] > edge) first--;
    while (excess[last + 1] > edge) last++;
    const span = { startSeconds: startOf(first), endSeconds: startOf(last + 1) };
    const snr = Math.sqrt(excessEnergy(series, span));
    if (!overlaps(span, merger)) return { ...span, snr };
    excess.fill(0, first, last + 1);
  }
}

export interface ExcessPower extends Glitch {
  band: Band;
}

/** Scattered light lies in the lowest band and lasts seconds; blips are broad and short. */
const BAND_EDGES_HZ = [0, 32, 64, 128, WHITENED_TOP_HZ];
const DEGREES_OF_FREEDOM = [6, 24, 96];
/** A long signal spans thousands of tiles, and noise must fill none of them so. */
const SIGNIFICANT = 18;

/** −ln of Chernoff's bound on the chance that a χ² variable exceeds its mean by this much. */
export function surprise(excess: number, freedom: number): number {
  return excess > 0 ? (excess - freedom * Math.log1p(excess / freedom)) / 2 : 0;
}

/** The most significant tile of time and frequency within a span, if noise cannot explain it. */
export function strongestExcessPower(spectrum: WhitenedSpectrum, lowHz: number, within: Span): ExcessPower | undefined {
  let strongest: ExcessPower | undefined;
  let highestSignificance = SIGNIFICANT;
  for (let edge = 1; edge < BAND_EDGES_HZ.length; edge++) {
    const band = { lowHz: Math.max(lowHz, BAND_EDGES_HZ[edge - 1]), highHz: BAND_EDGES_HZ[edge] };
    const series = energySeries(spectrum, band);
    if (series.noisePerSecond < 4) continue;
    for (const wanted of DEGREES_OF_FREEDOM) {
      const samples = Math.ceil((wanted / series.noisePerSecond) * series.sampleRateHz);
      const seconds = samples / series.sampleRateHz;
      const freedom = series.noisePerSecond * seconds;
      // Tiles overlap by half, and the middle of each lies within the span.
      const stepSeconds = seconds / 2;
      const count = Math.ceil((within.endSeconds - within.startSeconds) / stepSeconds);
      const tiles = { startSeconds: within.startSeconds - stepSeconds, stepSeconds, seconds, count };
      const excess = excessEnergies(series, tiles);
      const loudest = indexOfMaximum(excess);
      const significance = surprise(excess[loudest], freedom);
      if (significance <= highestSignificance) continue;
      highestSignificance = significance;
      const startSeconds = tiles.startSeconds + loudest * stepSeconds;
      strongest = { startSeconds, endSeconds: startSeconds + seconds, snr: Math.sqrt(excess[loudest]), band };
    }
  }
  return strongest;
}
