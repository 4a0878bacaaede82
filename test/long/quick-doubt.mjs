// How often the quick answer warns of precession or higher modes, on the first signals of a campaign's spec.
//   node test/long/quick-doubt.mjs SPEC.json COUNT
import { readFileSync } from "node:fs";
import { checkedSpec } from "../../dist/src/campaign/spec/spec.js";
import { followUp } from "../../dist/src/follow-up/follow-up.js";
import { listCases } from "../../dist/src/simulation/cases.js";
import { findInjection } from "../../dist/src/simulation/finding.js";
import { trueParameters } from "../../dist/src/simulation/truth.js";

const JUDGED = ["chirp_mass", "mass_ratio", "chi_eff"];
const spec = checkedSpec(JSON.parse(readFileSync(process.argv[2], "utf8")), process.argv[2]);
const { seed } = spec;
const outcomes = [];
for (const simulated of listCases(spec, seed).cases.slice(0, Number(process.argv[3]))) {
  const { found, candidate } = findInjection(simulated, { spec, seed, noise: {} });
  const { summary, source } = followUp(candidate, {
    waveform: "IMRPhenomD",
    prior: simulated.prior,
    search: "never",
    seed,
  });
  const truth = trueParameters(found.injection);
  const quantileOf = (name) =>
    source.samples[name].filter((value) => value < truth[name]).length / source.samples[name].length;
  const misses = JUDGED.some((name) => Math.abs(quantileOf(name) - 0.5) > 0.495);
  const warning = summary.warnings.find((text) => text.includes("--waveform IMRPhenomXPHM"));
  outcomes.push({ misses, warns: warning !== undefined });
  const snr = summary.iterations.at(-1).network_snr.toFixed(1);
  console.error(`${simulated.id}, SNR ${snr}${misses ? ", misses" : ""}. ${warning?.split(",")[0] ?? ""}`);
}
for (const misses of [true, false]) {
  const chosen = outcomes.filter((outcome) => outcome.misses === misses);
  const what = misses ? "a 99% interval misses the truth" : "all three hold it";
  console.log(`Where ${what}: ${chosen.filter(({ warns }) => warns).length} of ${chosen.length} warn.`);
}
