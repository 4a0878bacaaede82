// Follows up signals like GW170817 from LALSuite with no settings, and counts those whose intervals hold the truth.
// Usage: node test/long/neutron-stars.mjs [COUNT]. Needs a build, and LALSuite in CHIRPSCAN_PYTHON.
import { withScratchFolder } from "../../dist/bench/harness.js";
import { lalSignal } from "../../dist/bench/neutron-stars.js";
import { followUp } from "../../dist/src/index.js";
import { median } from "../../dist/src/numerics/arrays.js";

const NAMES = ["mass_ratio", "chi_eff", "lambda_tilde"];
const count = Number(process.argv[2] ?? 40);
const rows = [];
for (let seed = 1; seed <= count; seed++) {
  const { signal, candidate } = await withScratchFolder((folder) => lalSignal(folder, seed));
  const { summary, samples } = followUp(candidate);
  const levels = NAMES.map(
    (name) => samples[name].filter((value) => value < signal.truth[name]).length / samples[name].length,
  );
  rows.push({ levels, summary });
  const { waveform, effective_samples, cpu_seconds, p_astro, warnings } = summary;
  const cost = `${effective_samples.toFixed(0)} effective samples, ${cpu_seconds.toFixed(1)} s`;
  console.log(`${seed}: ${waveform}, quantiles ${levels.join(" ")}, BNS ${p_astro.BNS}, ${cost}`, ...warnings);
}

const inside = (level, share) => Math.abs(level - 0.5) <= share / 2;
const counted = (holds) => `${rows.filter(holds).length} of ${count}`;
console.log(
  `All three inside their 99% intervals: ${counted(({ levels }) => levels.every((level) => inside(level, 0.99)))}`,
);
console.log(`BNS above 90%: ${counted(({ summary }) => summary.p_astro.BNS > 0.9)}`);
for (const [index, name] of NAMES.entries()) {
  const middle = median(rows.map(({ summary }) => summary.posterior[name].median)).toPrecision(3);
  console.log(
    `${name}: inside 90% for ${counted(({ levels }) => inside(levels[index], 0.9))}; typical median ${middle}`,
  );
}
