import { PUBLISHED_PARAMETERS } from "../../formats/catalogue.ts";
import { fixed, percent } from "../notation.ts";
import { QUANTITIES } from "./measures/calibration.ts";
import { PUBLISHED_LABELS, shiftsIn } from "./measures/published.ts";
import type { Rows } from "./rows.ts";

/** What stands out most about one row. */
export interface Oddity {
  row: number;
  /** The smaller, the worse: negative for a failure, else a tail probability, an overlap, or 1 / (1 + shift). */
  score: number;
  describe: () => string;
}

/** Every row, the worst first: failures, then truths far in a tail of the posterior, low overlaps or large shifts. */
export function worstFirst(rows: Rows): Oddity[] {
  const [statuses, errors] = [rows.texts("status"), rows.texts("error")];
  const levels = QUANTITIES.filter(({ repeats }) => !repeats).map((each) => ({
    ...each,
    values: rows.numbers(each.column),
  }));
  const overlaps = [
    { label: "masses", values: rows.numbers("overlap_masses") },
    { label: "effective spin", values: rows.numbers("overlap_chi_eff") },
  ];
  const shifts = PUBLISHED_PARAMETERS.map((name) => ({ label: PUBLISHED_LABELS[name], values: shiftsIn(rows, name) }));
  const oddities = statuses.map((status, row): Oddity => {
    if (status !== "ok") return { row, score: -1, describe: () => `Failed: ${errors[row]}` };
    let worst = { row, score: 1, describe: () => "" };
    for (const { name, label, values } of levels) {
      // The sky's level is already that of the smallest region that holds the truth.
      const needed = name === "sky" ? values[row] : Math.abs(2 * values[row] - 1);
      if (1 - needed < worst.score) worst = { row, score: 1 - needed, describe: () => `${label} ${placeOf(needed)}` };
    }
    for (const { label, values } of overlaps) {
      if (values[row] < worst.score)
        worst = { row, score: values[row], describe: () => `Overlap of ${percent(values[row])} in ${label}` };
    }
    for (const { label, values } of shifts) {
      const score = 1 / (1 + Math.abs(values[row]));
      if (score < worst.score)
        worst = { row, score, describe: () => `${label} ${fixed(values[row], 2)} widths from the published` };
    }
    return worst;
  });
  // Truths outside every sample tie: among them, the furthest off in chirp mass comes first.
  const misses = rows.ratios("median_chirp_mass", "true_chirp_mass").map((ratio) => Math.abs(Math.log(ratio)) || 0);
  return oddities.sort((a, b) => a.score - b.score || misses[b.row] - misses[a.row]);
}

function placeOf(credibleLevel: number): string {
  return credibleLevel > 0.999 ? "outside 99.9%" : `at ${percent(credibleLevel, 1)}`;
}
