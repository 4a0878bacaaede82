import { counted, percent, pStatement, pValue } from "../notation.ts";
import type { ArmSummary } from "./arms.ts";
import type { Finding } from "./finding.ts";
import {
  type Calibration,
  FEWEST_CASES_TO_PASS,
  type Outcome,
  QUANTITIES,
  type QuantityTest,
} from "./measures/calibration.ts";

/** The test with the smallest p-value, over all cases and each group. */
function worstTest(calibration: Calibration, pValue: "p_value" | "coverage_p_value"): QuantityTest & { name: string } {
  const groups = Object.entries(calibration.groups).map(([group, set]) => ({ where: ` in ${group}`, set }));
  const tests = [{ where: "", set: calibration.overall }, ...groups].flatMap(({ where, set }) =>
    QUANTITIES.filter(({ name }) => name in set.quantities).map(({ name, label }) => ({
      ...set.quantities[name],
      name: label.toLowerCase() + where,
    })),
  );
  return tests.reduce((worst, test) => (test[pValue] < worst[pValue] ? test : worst));
}

function judged(outcome: Outcome, words: { value: string; pass: string; fail: string }): Finding {
  const { value, pass, fail } = words;
  if (outcome === "pass") return { value, verdict: pass, tone: "good" };
  if (outcome === "too_few") {
    return { value, verdict: `Too few cases to tell: a pass takes ${FEWEST_CASES_TO_PASS}.`, tone: "neutral" };
  }
  if (outcome === "fail") return { value, verdict: fail, tone: "bad" };
  return { value, verdict: "The test does not apply: these signals are not drawn from the prior.", tone: "neutral" };
}

export function ppFinding({ calibration }: ArmSummary): Finding | null {
  if (!calibration) return null;
  const worst = worstTest(calibration, "p_value");
  const limit = `the limit for ${counted(calibration.tests, "test")} is ${pValue(calibration.threshold)}`;
  return judged(calibration.pp_verdict, {
    value: `smallest ${pStatement(worst.p_value)}`,
    pass: `Passes: ${limit}.`,
    fail: `Fails, worst for ${worst.name}: ${limit}.`,
  });
}

export function coverageFinding({ calibration }: ArmSummary): Finding | null {
  if (!calibration) return null;
  const coverages = Object.values(calibration.overall.quantities).map((test) => test.coverage_90);
  const ends = new Set([percent(Math.min(...coverages)), percent(Math.max(...coverages))]);
  const worst = worstTest(calibration, "coverage_p_value");
  const fault = worst.coverage_90 < 0.9 ? "too seldom" : "too often";
  return judged(calibration.coverage_verdict, {
    value: [...ends].join(" to "),
    pass: "Passes: consistent with 90%.",
    fail: `Fails: ${fault} for ${worst.name} (${percent(worst.coverage_90)}).`,
  });
}
