// How far the search's squared SNR rises above the true template's noisy one, for faint signals of the calibration
// campaign, none of them screened. screen.ts takes that gain to be bounded. Run from the root, after `npm run build`:
//   node test/long/screen-margin.mjs GROUP SIGNALS [WAVEFORM]
import { readFileSync } from "node:fs";
import { quantileOfSorted, sorted, sum } from "../../dist/src/numerics/arrays.js";
import { Random } from "../../dist/src/numerics/random.js";
import { simulateCandidate } from "../../dist/src/simulation/candidate.js";
import { injectorOf } from "../../dist/src/simulation/injector.js";
import { drawInjection } from "../../dist/src/simulation/population.js";
import { searchNear } from "../../dist/src/simulation/search.js";

/** Just under the screen's edge for a threshold of 10, where a wrong rejection is likeliest. */
const OPTIMAL_SNR = 7.5;
const [name, count, waveform] = process.argv.slice(2);
const injector = injectorOf({ injection_waveform: waveform });
const { groups, networks } = JSON.parse(readFileSync("campaigns/calibration.json", "utf8")).population;
const group = groups.find((one) => one.name === name);

function gain(detectors, index) {
  const seed = `margin ${name} ${detectors} ${index}`;
  const random = new Random(seed);
  const projections = detectors.map((detector) => [detector, { real: random.normal(), imag: random.normal() }]);
  const options = {
    detectors,
    seed,
    waveform,
    networkSnr: OPTIMAL_SNR,
    noiseProjections: Object.fromEntries(projections),
  };
  const { candidate, injection, optimalSnr } = simulateCandidate(drawInjection(group, random, injector), options);
  const truePower = sum(
    projections.map(([detector, { real, imag }]) => (optimalSnr[detector] + real) ** 2 + imag ** 2),
  );
  return searchNear(candidate, injection.binary, {}, random).networkSnr ** 2 - truePower;
}

for (const detectors of networks) {
  const gains = sorted(Array.from({ length: Number(count) }, (_, index) => gain(detectors, index)));
  const quantiles = [0.5, 0.9, 0.99, 1].map((share) => `${share}: ${quantileOfSorted(gains, share).toFixed(1)}`);
  console.log(`${name} in ${detectors}, quantiles of the gain: ${quantiles.join(", ")}`);
}
