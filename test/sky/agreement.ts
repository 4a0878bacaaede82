import { expect } from "vitest";
import { sum } from "../../src/numerics/arrays.ts";
import { pixelDirection } from "../../src/sky/healpix.ts";
import { momentsFromAnsatz } from "../../src/sky/sky-map.ts";
import { credibleArea, rowHolding } from "../../src/sky/statistics.ts";

/** Holds a map against a summary of BAYESTAR's in test/reference/sky/maps.json. */
export function expectLikeBayestar(map, { area90, distmean, diststd, log_bsn, log_bci, probes }) {
  const rows = probes.map(([uniq]) => rowHolding(map, pixelDirection(uniq)));
  // 1 − overlap = ½ Σ (√p − √q)², and the probes are draws from p.
  const gaps = probes.map(
    ([, density], probe) => (1 - Math.sqrt(map.probabilityPerSteradian[rows[probe]] / density)) ** 2,
  );
  expect(1 - sum(gaps) / (2 * probes.length), "overlap").toBeGreaterThan(0.98);
  expect(Math.abs(credibleArea(map, 0.9) / area90 - 1), "90% area").toBeLessThan(0.05);
  expect(Math.abs(map.distanceMeanMpc / distmean - 1), "mean distance").toBeLessThan(0.03);
  expect(Math.abs(map.distanceStdMpc - diststd) / distmean, "spread of distance").toBeLessThan(0.03);
  const { mean } = momentsFromAnsatz(map.distanceMuMpc, map.distanceSigmaMpc);
  probes.forEach(([, , meanMpc], probe) => {
    expect(Math.abs(mean[rows[probe]] / meanMpc - 1), "a pixel's mean distance").toBeLessThan(0.03);
  });
  // Bayes factors are read to the nearest unit of their logarithm.
  expect(map.logBayesSignal).toBeCloseTo(log_bsn, 0);
  expect(map.logBayesCoherent).toBeCloseTo(log_bci, 0);
}
