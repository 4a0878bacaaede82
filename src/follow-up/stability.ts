// Repeats a follow-up from higher starting frequencies. A result that a low-frequency glitch has moved will move back.
import { InputError } from "../errors.ts";
import { overlap1d } from "../statistics/overlap.ts";
import { type Analysis, prepareAnalysis } from "./analysis.ts";
import { runAllStages } from "./follow-up.ts";
import type { Candidate } from "./input.ts";
import type { FollowUp, Summary } from "./results.ts";

const FACTORS = [1.25, 1.5, 2];
const COMPARED = ["chirp_mass", "mass_ratio", "chi_eff"] as const;
/** Cutting the band widens a sound posterior, which alone lowers the overlap. Only one that moves falls under this. */
const UNSTABLE_OVERLAP = 0.7;

/** The summary with the overlaps added, and a warning for each starting frequency that moves the result. */
export function withStability(candidate: Candidate, analysis: Analysis, result: FollowUp): Summary {
  const stability: NonNullable<Summary["stability"]> = [];
  const warnings = [...result.summary.warnings];
  for (const factor of FACTORS) {
    const lowHz = Math.round(factor * analysis.data.band.lowHz);
    const byDetector = analysis.data.detectors.map(({ detector }, index) => [
      detector,
      Math.max(lowHz, analysis.coverage[index].band.lowHz),
    ]);
    const settings = { ...analysis.settings, fLowHz: Object.fromEntries(byDetector) };
    let repeat: FollowUp;
    try {
      repeat = runAllStages(prepareAnalysis(candidate, settings, analysis.team, analysis.search));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`Stability was not checked from ${lowHz} Hz: ${error.message}`);
      continue;
    }
    const overlaps = COMPARED.map(
      (name) => [name, overlap1d(result.source.samples[name], repeat.source.samples[name])] as const,
    );
    const network_snr = repeat.summary.iterations[1].network_snr;
    stability.push({ f_low: lowHz, network_snr, overlaps: Object.fromEntries(overlaps) });
    const moved = overlaps.filter(([, overlap]) => overlap < UNSTABLE_OVERLAP);
    if (moved.length === 0) continue;
    const list = moved.map(([name, overlap]) => `${name} ${overlap.toFixed(2)}`).join(", ");
    warnings.push(
      `The result moves when the analysis starts at ${lowHz} Hz (overlaps: ${list}). Suspect the noise below that.`,
    );
  }
  return { ...result.summary, stability, warnings };
}
