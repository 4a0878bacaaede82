// The tables of docs/validation.md, from a finished campaign's folder.
//   node test/long/campaign-tables.mjs calibration FOLDER [QUANTITY...]    P-P tests, group by group
//   node test/long/campaign-tables.mjs gains FOLDER                        what each preset gains on the trigger
//   node test/long/campaign-tables.mjs models FOLDER                       each model against the injected one
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { median } from "../../dist/src/numerics/arrays.js";

const [kind, folder, ...named] = process.argv.slice(2);
const summary = JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
const rows = tableFromIPC(readFileSync(join(folder, "results.arrow")))
  .toArray()
  .filter((row) => row.status === "ok");
const PARAMETERS = ["chirp_mass", "mass_ratio", "chi_eff", "luminosity_distance"];
const CLASSES = ["BNS", "NSBH", "BBH"];

const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;
const change = ({ before, after }, digits) => `${before.toFixed(digits)} → ${after.toFixed(digits)}`;
const estimate = ({ median, low, high }, show) => `${show(median)} (${show(low)} to ${show(high)})`;

function printCalibration() {
  const quantities = named.length > 0 ? named : [...PARAMETERS, "total_mass_source", "sky"];
  const cellOf = ({ p_value, coverage_90 }) =>
    `${p_value < 0.01 ? p_value.toExponential(0) : p_value.toFixed(2)}; ${percent(coverage_90)}`;
  for (const { preset, waveform, calibration } of summary.arms) {
    console.log(`\n${preset}, ${waveform}: P-P ${calibration.pp_verdict}, coverage ${calibration.coverage_verdict}`);
    print("Group", "Signals", ...quantities);
    for (const [name, group] of Object.entries({ ...calibration.groups, all: calibration.overall })) {
      print(name, group.count, ...quantities.map((quantity) => cellOf(group.quantities[quantity])));
    }
  }
  const doubted = rows.filter((row) => String(row.warnings).includes("--waveform IMRPhenomXPHM"));
  console.log(`\n${doubted.length} of ${rows.length} rows warn of precession or higher modes.`);
}

function coverageRange({ overall }) {
  const shares = Object.values(overall.quantities).map(({ coverage_90 }) => coverage_90);
  return `${percent(Math.min(...shares), 0)} to ${percent(Math.max(...shares), 0)}`;
}

/** As in the paper, the areas are those of coincident signals that gained SNR, and the classes of all that did. */
function gainsOf({ snr_gain, sky, source, calibration, sampling }) {
  const { area50, area90, searched_area } = sky.selected;
  const { confusion, changes, roc_area, has_ssm_above_10_percent } = source.snr_gained;
  const classesOf = (matrix) => CLASSES.map((truth) => CLASSES.map((name) => matrix[truth][name]).join(", "));
  return {
    "Median SNR gain": estimate(snr_gain.iteration_2, (gain) => percent(gain, 2)),
    "After the first iteration": percent(snr_gain.iteration_1.median, 2),
    "Signals with no gain": percent(1 - snr_gain.share_gained),
    "In one detector; in the sky figures": `${sky.counts.single_detector}; ${sky.counts.selected}`,
    "Median 50% area, deg²": change(area50, 0),
    "Median 90% area, deg²": change(area90, 0),
    "Median ratio of 90% areas": area90.ratio.median.toFixed(3),
    "Median searched area, deg²": change(searched_area, 0),
    "Median ratio of searched areas": estimate(searched_area.ratio, (ratio) => ratio.toFixed(3)),
    "Right class": `${percent(confusion.before.accuracy)} → ${percent(confusion.after.accuracy)}`,
    "Right before, wrong after": changes.spoiled,
    "ROC area, HasNS": change(roc_area.has_ns, 3),
    "ROC area, HasRemnant": change(roc_area.has_remnant, 3),
    "ROC area, HasMassGap": change(roc_area.has_mass_gap, 3),
    "HasSSM above 10%": has_ssm_above_10_percent.after,
    "90% intervals that hold the truth": coverageRange(calibration),
    "Median effective samples": sampling.effective_samples.median.toFixed(0),
    "The trigger's classes, by true class": classesOf(confusion.before.matrix).join("; "),
    "The result's": classesOf(confusion.after.matrix).join("; "),
  };
}

function printGains() {
  const columns = summary.arms.map(gainsOf);
  print("", ...summary.arms.map(({ preset }) => preset));
  for (const name of Object.keys(columns[0])) print(name, ...columns.map((column) => column[name]));
}

/** A shift is that of the median, in widths of the injected model's 90% interval on the same signal. */
function printModels() {
  const injected = new Map(
    rows.filter((row) => row.waveform === summary.injection_waveform).map((row) => [row.id, row]),
  );
  const shiftOf = (row, name) => {
    const own = injected.get(row.id);
    return Math.abs(row[`median_${name}`] - own[`median_${name}`]) / (own[`high_${name}`] - own[`low_${name}`]);
  };
  console.log(`The median SNR is ${median([...injected.values()].map((row) => row.snr_2)).toFixed(1)}.`);
  print("Recovered with", "Signals", "SNR", ...PARAMETERS);
  for (const { waveform } of summary.arms) {
    const chosen = rows.filter((row) => row.waveform === waveform);
    const cells = PARAMETERS.map((name) => {
      const holding = chosen.filter((row) => Math.abs(row[`quantile_${name}`] - 0.5) <= 0.45);
      return `${median(chosen.map((row) => shiftOf(row, name))).toFixed(2)} (${holding.length})`;
    });
    const snrChange = median(chosen.map((row) => row.snr_2 / injected.get(row.id).snr_2 - 1));
    print(waveform, chosen.length, percent(snrChange, 2), ...cells);
  }
}

({ calibration: printCalibration, gains: printGains, models: printModels })[kind]();
