import { describe, expect, it } from "vitest";
import { addSeconds, secondsBetween } from "../../src/detectors/gps-time.ts";
import { prepareAnalysis } from "../../src/follow-up/analysis.ts";
import { locate } from "../../src/follow-up/filtering.ts";
import { SearchData, tilesOf } from "../../src/follow-up/search/data.ts";
import { SliceSearch } from "../../src/follow-up/search/slice-search.ts";
import { sum } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { ALONE } from "../../src/numerics/team.ts";
import { SliceBank } from "../../src/search/bank.ts";
import { logCoherentSeconds } from "../../src/search/evidence.ts";
import { Sketcher } from "../../src/search/ladder.ts";
import { binaryOf as binaryOfShape, drawShape, SLICE_COUNT, SLICES } from "../../src/search/space.ts";
import { chirpMass } from "../../src/waveforms/binary.ts";
import { binaryOf, simulated } from "../support/candidates.ts";

const sliceOf = (binary) => SLICES.find(({ heaviest }) => heaviest > chirpMass(binary));

/** The loudest hit in the binary's own slice, for strain without noise whose merger is this far from the time. */
function scanned(binary, offsetSeconds, kinds) {
  const { candidate } = simulated(binary, { snr: 20, noise: "none", sampleRateHz: 2048 });
  const tile = { time: addSeconds(candidate.time, -offsetSeconds), halfWidthSeconds: 1 };
  const context = new SearchData(candidate, {}, tile).contextFor(sliceOf(binary));
  const search = new SliceSearch(context, sliceOf(binary), { centreSeconds: 0, halfWidthSeconds: 1.06 });
  const hits = kinds.flatMap((kind) => search.hits(kind, ALONE));
  return hits.reduce((best, hit) => (hit.networkSnr > best.networkSnr ? hit : best));
}

describe("the scan", () => {
  // The band, the bank and the sampling in time each lose a few percent.
  it.each([
    [binaryOf(1.5, 1.3), -0.95],
    [binaryOf(9, 1.5, 0.4, 0), 0.95],
    [binaryOf(36, 29, -0.3), 0.4],
    [binaryOf(260, 170, 0.5), -0.7],
  ])("gives %o at %d s most of its SNR, and never more", (binary, offsetSeconds) => {
    const { networkSnr, seconds } = scanned(binary, offsetSeconds, ["usual"]);
    expect(networkSnr).toBeGreaterThan(0.88 * 20);
    expect(networkSnr).toBeLessThan(1.01 * 20);
    expect(Math.abs(seconds - offsetSeconds)).toBeLessThan(0.06);
  });

  it("covers extreme masses and spins", () => {
    const random = new Random("unusual binaries");
    for (const slice of [SLICES[9], SLICES[12], SLICES[16]]) {
      const binary = binaryOfShape(drawShape("unusual", slice, random), 1.1 * slice.lightest);
      expect(scanned(binary, 0, ["usual", "unusual"]).networkSnr).toBeGreaterThan(0.8 * 20);
    }
  });
});

it("a slice's usual templates share its usual part of the prior", () => {
  const { model, noise, data } = prepareAnalysis(simulated(binaryOf(10, 8)).candidate);
  const bank = new SliceBank(SLICES[10], new Sketcher(model, noise, { ...data.band, highHz: 400 }));
  const shares = bank.patches("usual", 40, 0.5).flatMap(({ logPriors }) => logPriors.map(Math.exp));
  expect(sum(shares)).toBeCloseTo(0.9 / SLICE_COUNT, 9);
});

it("detectors that agree in phase are far likelier than those that do not", () => {
  const binary = binaryOf(36, 29);
  const { triggers } = locate(prepareAnalysis(simulated(binary, { snr: 9, noise: "none" }).candidate), binary);
  const { series } = triggers[1];
  const turned = {
    ...triggers[1],
    series: { ...series, real: series.real.map((x) => -x), imag: series.imag.map((x) => -x) },
  };
  const agreeing = logCoherentSeconds(triggers, [1, 1]);
  expect(agreeing - logCoherentSeconds([triggers[0], turned], [1, 1])).toBeGreaterThan(1.5);
});

it("a long window is cut into tiles, the nearest first, and ends where the strain does", () => {
  const { candidate } = simulated(binaryOf(36, 29));
  const [{ start, samples, sampleRateHz }] = candidate.strain;
  const endSeconds = secondsBetween(candidate.time, start) + samples.length / sampleRateHz;
  const tiles = tilesOf(candidate, 30).map(({ time, halfWidthSeconds }) => ({
    centre: secondsBetween(candidate.time, time),
    halfWidthSeconds,
  }));
  expect(Math.abs(tiles[0].centre)).toBeLessThanOrEqual(1);
  expect(Math.max(...tiles.map(({ halfWidthSeconds }) => halfWidthSeconds))).toBeLessThanOrEqual(1);
  const last = Math.max(...tiles.map(({ centre, halfWidthSeconds }) => centre + halfWidthSeconds));
  expect(last).toBeCloseTo(Math.min(30, endSeconds - 1.5), 6);
});
