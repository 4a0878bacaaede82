import { describe, expect, test } from "vitest";
import { armsOf } from "../../src/report/campaign/arms.ts";
import { ppFinding } from "../../src/report/campaign/calibration-findings.ts";
import { measureMassBias } from "../../src/report/campaign/measures/bias.ts";
import { measureCalibration } from "../../src/report/campaign/measures/calibration.ts";
import { failureCauses } from "../../src/report/campaign/measures/causes.ts";
import { measureSampling } from "../../src/report/campaign/measures/cost.ts";
import { measureSkyGain, measureSnrGain } from "../../src/report/campaign/measures/gains.ts";
import { measureOverlaps } from "../../src/report/campaign/measures/overlaps.ts";
import { measureSource } from "../../src/report/campaign/measures/source.ts";
import { Rows } from "../../src/report/campaign/rows.ts";
import { summarise } from "../../src/report/campaign/summary.ts";
import { inputOf, syntheticRows } from "./synthetic-campaign.ts";

const rowsOf = (rows) => new Rows(inputOf(rows).results);
const columns = (table) => new Rows({ id: Object.values(table)[0].map((_, row) => `case-${row}`), ...table });

function summaryOf(rows, run = {}) {
  const all = rowsOf(rows);
  return summarise(inputOf(rows, run).run, all, armsOf(all));
}

describe("the calibration verdict", () => {
  test("an exact posterior passes, overall and in each group", () => {
    const { calibrated, arms } = summaryOf(syntheticRows(1000));
    const { pp_verdict, coverage_verdict, groups, tests, threshold } = arms[0].calibration;
    expect([calibrated, pp_verdict, coverage_verdict]).toEqual([true, "pass", "pass"]);
    expect(Object.values(groups).map((group) => group.pp_verdict)).toEqual(["pass", "pass", "pass"]);
    expect([tests, threshold]).toEqual([28, 0.01 / 28]);
  });

  test.each([
    ["30% too narrow", { width: 0.7 }],
    ["shifted by half its standard deviation", { shift: 0.5 }],
  ])("a posterior %s fails, with as few cases as pop-2", (_, fault) => {
    const { calibrated, arms } = summaryOf(syntheticRows(304, { ...fault, only: "BBH" }));
    expect([calibrated, arms[0].calibration.pp_verdict]).toEqual([false, "fail"]);
  });

  test("exact posteriors fail about once in 100 campaigns", () => {
    const rows = syntheticRows(12_000, { only: "BBH" });
    const campaigns = Array.from({ length: 300 }, (_, index) => rowsOf(rows.slice(40 * index, 40 * (index + 1))));
    const failures = campaigns.filter((campaign) => measureCalibration(campaign).pp_verdict === "fail");
    // 3 are expected; without the correction for 7 tests it would be 20.
    expect(failures.length).toBeLessThan(10);
  });

  test("a fault in one small group fails the arm, though the whole passes", () => {
    const rows = [...syntheticRows(1000, { only: "BBH" }), ...syntheticRows(25, { only: "BNS", shift: 1.5 })];
    const { pp_verdict, overall, groups } = measureCalibration(rowsOf(rows));
    expect([pp_verdict, overall.pp_verdict, groups.BNS.pp_verdict]).toEqual(["fail", "pass", "fail"]);
  });

  test("under 100 cases can fail but cannot pass", () => {
    expect(measureCalibration(rowsOf(syntheticRows(99))).pp_verdict).toBe("too_few");
    expect(measureCalibration(rowsOf(syntheticRows(30, { shift: 3 }))).pp_verdict).toBe("fail");
  });

  test("the test does not apply, and so cannot fail, unless the signals follow the prior", () => {
    const rows = rowsOf(syntheticRows(30, { shift: 3 }));
    const [elsewhere, fromPrior] = [false, true].map((followsPrior) => armsOf(rows, followsPrior)[0].summary);
    expect(ppFinding(elsewhere)).toMatchObject({ tone: "neutral", verdict: expect.stringContaining("does not apply") });
    expect(elsewhere.calibration.overall.quantities.chi_eff.p_value).toBeLessThan(1e-6);
    expect(ppFinding(fromPrior)).toMatchObject({ tone: "bad", verdict: expect.stringContaining("Fails") });
  });

  test("a 90% interval is central for a parameter, and the most probable 90% for the sky", () => {
    const levels = [0.01, 0.02, 0.5, 0.92];
    const { quantities } = measureCalibration(columns({ quantile_chi_eff: levels, searched_prob: levels })).overall;
    expect([quantities.chi_eff.coverage_90, quantities.sky.coverage_90]).toEqual([0.5, 0.75]);
  });
});

test("there is one arm per preset and waveform, named by what differs", () => {
  const labels = (preset, waveform) => armsOf(columns({ preset, waveform })).map(({ label }) => label);
  expect(labels(["paper", "o4c", "paper"], ["A", "A", "A"])).toEqual(["paper", "o4c"]);
  expect(labels(["paper", "paper"], ["A", "B"])).toEqual(["A", "B"]);
  expect(labels(["paper", "o4c"], ["A", "B"])).toEqual(["paper", "o4c"]);
  expect(labels(["paper", "o4c", "o4c"], ["A", "A", "B"])).toEqual(["paper, A", "o4c, A", "o4c, B"]);
});

test("gains are ratios case by case, and sky areas use only coincident cases that gained SNR", () => {
  const rows = columns({
    detectors: ["H1,L1", "H1,L1,V1", "H1", "H1,L1", "H1,L1"],
    trigger_snr: [10, 20, 10, 10, 10],
    snr_2: [11, 21, 12, 10, 10.2],
    trigger_area90: [100, 10, 9000, 500, 40],
    area90: [50, 9, 1, 1, 80],
  });
  expect(measureSnrGain(rows)).toMatchObject({
    iteration_1: null,
    iteration_2: { median: expect.closeTo(0.05) },
    share_gained: 0.8,
  });
  const { counts, selected, all } = measureSkyGain(rows);
  expect(counts).toEqual({ all: 5, single_detector: 1, without_snr_gain: 1, selected: 3 });
  expect(selected.area90).toMatchObject({ before: 40, after: 50, ratio: { count: 3, median: 0.9 } });
  expect(all.area90).toMatchObject({ before: 100, after: 9 });
});

test("bias is binned by the true mass", () => {
  const rows = columns({ true_total_mass: [3, 199, 200, 250, 500], median_total_mass: [3, 250, 190, 225, 400] });
  const { above_200, bins } = measureMassBias(rows, "total_mass");
  expect(above_200).toMatchObject({ count: 3, median: expect.closeTo(-0.1) });
  expect(bins.map(({ from, to, bias }) => `${from}-${to}: ${bias.count}`)).toEqual([
    "0-5: 1",
    "100-200: 1",
    "200-300: 2",
    "400-null: 1",
  ]);
});

test("a confusion matrix is indexed by true class, then by most probable class", () => {
  const { confusion, changes, roc_area, has_ssm_above_10_percent } = measureSource(
    columns({
      true_class: ["NSBH", "NSBH", "BBH", "SSM"],
      trigger_p_nsbh: [0, 0, 0, 1],
      trigger_p_bbh: [1, 1, 1, 0],
      p_nsbh: [0.6, 0.4, 0, 1],
      p_bbh: [0.4, 0.6, 1, 0],
      true_has_ns: [true, true, false, null],
      trigger_has_ns: [0, 0, 0, 1],
      has_ns: [0.6, 0.4, 0, 1],
      has_ssm: [0.1, 0.11, 0, 1],
    }),
  );
  expect(confusion.before).toMatchObject({ count: 3, matrix: { NSBH: { NSBH: 0, BBH: 2 }, BBH: { NSBH: 0, BBH: 1 } } });
  expect(confusion.after).toMatchObject({ accuracy: 2 / 3, matrix: { NSBH: { NSBH: 1, BBH: 1 } } });
  expect(changes).toMatchObject({ corrected: 1, spoiled: 0 });
  expect(roc_area.has_ns).toEqual({ before: 0.5, after: 1, positives: 2, negatives: 1 });
  expect(has_ssm_above_10_percent.after).toBe(2);
});

test("overlaps name the events under 80%, and shares leave out missing values", () => {
  const overlaps = measureOverlaps(columns({ overlap_masses: [0.8, 0.79, null], overlap_chi_eff: [0.5, 0.9, null] }));
  expect(overlaps.under_80_percent).toEqual({ masses: ["case-1"], chi_eff: ["case-0"] });
  expect(overlaps.events).toHaveLength(2);
  expect(measureSampling(columns({ effective_samples: [1000, 999, null] })).share_with_1000_effective_samples).toBe(
    0.5,
  );
});

test("errors that differ only in numbers are one cause, and the counts add up however many causes there are", () => {
  const error = ["Gap at 12.5 s", "Gap at 7 s", ...Array.from("abcdefghijklmnopqrst", (letter) => `Fault ${letter}`)];
  const causes = failureCauses(columns({ error, status: error.map(() => "failed") }));
  expect(causes[0]).toEqual({ message: "Gap at 12.5 s", count: 2, cases: ["case-0", "case-1"] });
  expect([causes.length, causes.reduce((total, { count }) => total + count, 0)]).toEqual([13, 22]);
});
