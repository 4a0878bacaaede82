// Whether credible regions hold the truth as often as they claim: P-P tests, and the coverage of 90% intervals.
import { binomialPValue } from "../../../statistics/beta.ts";
import { combinedPValue, uniformityTest } from "../../../statistics/kolmogorov-smirnov.ts";
import type { Rows } from "../rows.ts";

export interface Quantity {
  name: string;
  label: string;
  /** Where the truth's credible level is: uniform on [0, 1] if the posterior is right. */
  column: string;
  /** Whether the paper shows it. These make the combined p-value. */
  inPaper: boolean;
  /** A function or another estimate of an earlier quantity, so not one more test to correct for. */
  repeats?: boolean;
  /** It is tested only in the cases that have this column. */
  needs?: string;
}

function parameter(name: string, label: string, inPaper: boolean, repeats?: boolean): Quantity {
  return { name, label, column: `quantile_${name}`, inPaper, repeats };
}

export const QUANTITIES: Quantity[] = [
  parameter("chirp_mass_source", "Source-frame chirp mass", true),
  parameter("total_mass_source", "Source-frame total mass", true),
  parameter("symmetric_mass_ratio", "Symmetric mass ratio", true),
  parameter("chi_eff", "Effective spin", true),
  { name: "sky", label: "Sky position", column: "searched_prob", inPaper: true },
  { name: "sky_map_distance", label: "Distance in the sky map", column: "searched_prob_dist", inPaper: true },
  parameter("chirp_mass", "Detector-frame chirp mass", false),
  parameter("lambda_tilde", "Tidal deformability Λ̃", false),
  parameter("chi_p", "Precessing spin", false),
  // The dominant mode alone measures the inclination only through the distance.
  { ...parameter("theta_jn", "Inclination", false), needs: "median_log_likelihood" },
  parameter("mass_ratio", "Mass ratio", false, true),
  parameter("luminosity_distance", "Luminosity distance", false, true),
];

const SIGNIFICANCE = 0.01;
/** With fewer cases a test still can fail, but passing it says little: a P-P curve could be 0.2 off unnoticed. */
export const FEWEST_CASES_TO_PASS = 100;

export type Outcome = "pass" | "fail" | "too_few" | "not_applicable";

export interface QuantityTest {
  count: number;
  ks_statistic: number;
  p_value: number;
  coverage_90: number;
  coverage_p_value: number;
}

export interface Outcomes {
  pp_verdict: Outcome;
  coverage_verdict: Outcome;
}

interface TestedSet {
  count: number;
  /** By the names of QUANTITIES; one with no values is left out. */
  quantities: Record<string, QuantityTest>;
  /** Fisher's, over the paper's quantities. It takes them as independent, so no verdict rests on it. */
  combined_p_value: number | null;
}

export type JudgedSet = TestedSet & Outcomes;

/** Its verdicts fail if the whole or any group does. */
export interface Calibration extends Outcomes {
  significance: number;
  tests: number;
  /** The significance over the number of tests (Bonferroni): a smaller p-value fails. */
  threshold: number;
  overall: JudgedSet;
  groups: Record<string, JudgedSet>;
}

/** The population's strata, if it has more than one. */
export function strataOf(rows: Rows): [name: string, rows: Rows][] {
  const groups = rows.groupedBy("group").filter(([name]) => name !== "");
  return groups.length > 1 ? groups.sort(([a], [b]) => (a < b ? -1 : 1)) : [];
}

/** Null if the truths are unknown. A right posterior must pass only if the signals follow its prior. */
export function measureCalibration(rows: Rows, followsPrior = true): Calibration | null {
  const whole = testSet(rows);
  if (whole.count === 0) return null;
  const strata = strataOf(rows).map(([name, members]) => ({ name, tested: testSet(members) }));
  const distinct = QUANTITIES.filter(({ name, repeats }) => !repeats && name in whole.quantities).length;
  const tests = Math.max(1, distinct) * (1 + strata.length);
  const threshold = SIGNIFICANCE / tests;

  const overall = judge(whole, threshold, followsPrior);
  const groups = Object.fromEntries(strata.map(({ name, tested }) => [name, judge(tested, threshold, followsPrior)]));
  const worst = (verdict: keyof Outcomes): Outcome =>
    Object.values(groups).some((group) => group[verdict] === "fail") ? "fail" : overall[verdict];
  const verdicts = { pp_verdict: worst("pp_verdict"), coverage_verdict: worst("coverage_verdict") };
  return { ...verdicts, significance: SIGNIFICANCE, tests, threshold, overall, groups };
}

function testSet(rows: Rows): TestedSet {
  const quantities: Record<string, QuantityTest> = {};
  for (const { name, column, needs } of QUANTITIES) {
    const levels = (needs ? rows.having(needs) : rows).present(column);
    if (levels.length > 0) quantities[name] = testLevels(levels, name === "sky" ? [0, 0.9] : [0.05, 0.95]);
  }
  const combined = QUANTITIES.filter(({ name, inPaper }) => inPaper && name in quantities);
  return {
    count: Math.max(0, ...Object.values(quantities).map(({ count }) => count)),
    quantities,
    combined_p_value: combined.length > 0 ? combinedPValue(combined.map(({ name }) => quantities[name].p_value)) : null,
  };
}

function testLevels(levels: Float64Array, [low, high]: [number, number]): QuantityTest {
  const { statistic, pValue } = uniformityTest(levels);
  const covered = levels.filter((level) => level >= low && level <= high).length;
  return {
    count: levels.length,
    ks_statistic: statistic,
    p_value: pValue,
    coverage_90: covered / levels.length,
    coverage_p_value: binomialPValue(covered, levels.length, 0.9),
  };
}

function judge(set: TestedSet, threshold: number, applies: boolean): JudgedSet {
  const outcome = (pValue: "p_value" | "coverage_p_value"): Outcome => {
    if (!applies) return "not_applicable";
    if (Object.values(set.quantities).some((test) => test[pValue] < threshold)) return "fail";
    return set.count < FEWEST_CASES_TO_PASS ? "too_few" : "pass";
  };
  return { pp_verdict: outcome("p_value"), coverage_verdict: outcome("coverage_p_value"), ...set };
}
