// The stand-in search on signals with no noise: how much SNR its bank loses, which bounds the gain of a follow-up.
//   node test/long/search-match.mjs [SIGNALS_PER_GROUP=200]
import { readFileSync } from "node:fs";
import { checkedSpec, findSpec } from "../../dist/src/campaign/spec/spec.js";
import { prepareAnalysis } from "../../dist/src/follow-up/analysis.js";
import { locate } from "../../dist/src/follow-up/filtering.js";
import { quantileOfSorted, sorted, tabulate } from "../../dist/src/numerics/arrays.js";
import { Random } from "../../dist/src/numerics/random.js";
import { simulateCandidate } from "../../dist/src/simulation/candidate.js";
import { drawInjection } from "../../dist/src/simulation/population.js";
import { searchNear } from "../../dist/src/simulation/search.js";

const count = Number(process.argv[2] ?? 200);
const path = findSpec("pop-1");
const spec = checkedSpec(JSON.parse(readFileSync(path, "utf8")), path);
for (const group of spec.population.groups) {
  const random = new Random("search match", group.name);
  const losses = tabulate(count, () => {
    const injection = drawInjection(group, random);
    const options = { detectors: ["L1"], seed: 1, noise: "none", networkSnr: 12 };
    const { candidate } = simulateCandidate(injection, options);
    const whole = locate(prepareAnalysis(candidate), injection.binary).networkSnr;
    return 1 - searchNear(candidate, injection.binary, {}, random).networkSnr / whole;
  });
  const percent = (share) => `${(100 * quantileOfSorted(sorted(losses), share)).toFixed(2)}%`;
  console.log(`${group.name}: median loss ${percent(0.5)}, 90% under ${percent(0.9)}, 99% under ${percent(0.99)}`);
}
