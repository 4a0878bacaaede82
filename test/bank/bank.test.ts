import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { binaryAt, chirpTimesOf, reducedSpin } from "../../src/bank/chirp-times.ts";
import { latticePatch } from "../../src/bank/lattice.ts";
import { metricAt } from "../../src/bank/metric.ts";
import { Projection, projectBank } from "../../src/bank/projection.ts";
import { gaussianBank, likelihoodWidth, uniformBank } from "../../src/bank/universal.ts";
import { evenlySpaced, sum } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { psdAt } from "../../src/signal/noise-curve.ts";
import { noiseQuadrature } from "../../src/signal/noise-quadrature.ts";
import { defaultNoiseCurve } from "../../src/simulation/noise-curves.ts";
import { frequencyGrid } from "../../src/waveforms/frequency-grid.ts";
import { waveformOn } from "../../src/waveforms/model.ts";
import { waveformModel } from "../../src/waveforms/registry.ts";
import { binaryOf } from "../support/candidates.ts";

const model = waveformModel("IMRPhenomD");
const curve = defaultNoiseCurve("H1");
const noise = noiseQuadrature([{ curve, band: { lowHz: 20, highHz: 1024 } }]);
const between = (min, max) => fc.double({ min, max, noNaN: true });
const distanceSquared = (a, b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
const nearestSquared = (points, to) => points.reduce((least, point) => Math.min(least, distanceSquared(point, to)), 1);

describe("chirp times", () => {
  it("θ0 is 2π f0 times the Newtonian time to merger, 158 s from 20 Hz for 1.4 + 1.4", () => {
    expect(chirpTimesOf(binaryOf(1.4, 1.4))[0] / (2 * Math.PI * 20)).toBeCloseTo(157.9, 1);
  });

  it("give back the masses and the reduced spin, with equal spins", () => {
    const check = (mass1, ratio, spin1z, spin2z) => {
      const binary = binaryOf(mass1, mass1 * ratio, spin1z, spin2z);
      const back = binaryAt(chirpTimesOf(binary));
      // The masses part as the root of 1 − 4η, which magnifies rounding at equal masses.
      expect(back.mass2 / binary.mass2).toBeCloseTo(1, 6);
      expect(reducedSpin(back)).toBeCloseTo(reducedSpin(binary), 7);
      expect(back.spin1z).toBe(back.spin2z);
    };
    fc.assert(fc.property(between(1, 250), between(0.01, 1), between(-0.9, 0.9), between(-0.9, 0.9), check), {
      seed: 2,
    });
  });
});

describe("the metric", () => {
  const grid = frequencyGrid(evenlySpaced(20, 1024, 4017));
  const psd = psdAt(curve, grid.hz);

  /** By brute force: the overlap on an even grid, maximised over phase, and over time by ever finer scans. */
  function measuredMismatch(first, second) {
    const [a, b] = [first, second].map((binary) => waveformOn(model, binary, grid));
    const product = (x, y) => psd.map((value, index) => (x.amplitude[index] * y.amplitude[index]) / value);
    const weights = product(a, b);
    const overlap = (seconds) => {
      const angles = grid.hz.map((hz, index) => a.phase[index] - b.phase[index] + 2 * Math.PI * hz * seconds);
      const [real, imag] = [Math.cos, Math.sin].map((part) =>
        sum(angles.map((angle, index) => weights[index] * part(angle))),
      );
      return Math.hypot(real, imag);
    };
    let best = 0;
    for (let step = 2e-3; step > 1e-6; step /= 4) {
      const times = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((steps) => best + steps * step);
      const overlaps = times.map(overlap);
      best = times[overlaps.indexOf(Math.max(...overlaps))];
    }
    return 1 - overlap(best) / Math.sqrt(sum(product(a, a)) * sum(product(b, b)));
  }

  const centres = [binaryOf(1.7, 1.1, 0.05), binaryOf(10, 1.4, 0.3), binaryOf(42, 22, -0.2), binaryOf(160, 70, 0.1)];
  it.each(centres)("predicts a mismatch of 0.001 to 10% along each axis, around $mass1 + $mass2", (centre) => {
    const projection = new Projection(centre, metricAt(centre, model, noise), [1, 1, 1], model);
    for (const axis of [0, 1, 2]) {
      // A step along the axis, on whichever side is physical. The metric changes on the way, so it is taken halfway.
      const at = (share) => projection.binaryAt([0, 0, 0].with(axis, share * Math.sqrt(0.001)));
      const side = at(1) ? 1 : -1;
      const halfway = new Projection(centre, metricAt(at(side / 2), model, noise), [1, 1, 1], model);
      const predicted = distanceSquared(halfway.pointOf(at(side)), [0, 0, 0]);
      expect(Math.abs(measuredMismatch(centre, at(side)) / predicted - 1), `axis ${axis}`).toBeLessThan(0.1);
    }
  });
});

describe("universal banks", () => {
  it("the first has 4,000 points in a ball of radius 1.27, and reaches a match of 0.98 once stretched", () => {
    const { points } = uniformBank("paper");
    const stretched = points.map(([x, y, z]) => [x, y, 2 * z]);
    const random = new Random("holes");
    const trials = Array.from({ length: 500 }, () => [0.7, 0.7, 1.4].map((reach) => random.between(-reach, reach)));
    expect(points).toHaveLength(4000);
    expect(Math.max(...points.map((point) => Math.hypot(...point)))).toBeCloseTo(1.27, 2);
    expect(nearestSquared(stretched.slice(1), stretched[0])).toBeGreaterThanOrEqual(0.02);
    expect(trials.filter((trial) => nearestSquared(stretched, trial) <= 0.02).length).toBeGreaterThan(
      0.98 * trials.length,
    );
  });

  it("the second has the density exp(−ρ̃² |U|²), with ρ̃ from equation 17", () => {
    const effectiveSnr = (15 * 0.4 * 10) / (0.4 * 10 + 15);
    const { points, logDensityAt } = gaussianBank(7000, likelihoodWidth(10));
    expect((sum(points.map((point) => distanceSquared(point, [0, 0, 0]))) / 7000) * effectiveSnr ** 2).toBeCloseTo(
      1.5,
      2,
    );
    expect(logDensityAt([0.1, 0, 0.2])).toBeCloseTo(-0.05 * effectiveSnr ** 2, 10);
  });

  it("the search's lattice just reaches its minimal match, wherever it is placed", () => {
    const random = new Random("lattice");
    const mismatches = Array.from({ length: 400 }, () => nearestSquared(latticePatch(0.965, 0.3, random), [0, 0, 0]));
    expect(Math.max(...mismatches)).toBeLessThanOrEqual(0.035);
    expect(Math.max(...mismatches)).toBeGreaterThan(0.032);
  });
});

describe("projection", () => {
  const centres = [
    binaryOf(1.4, 1.4),
    binaryOf(30, 30, 1),
    binaryOf(30, 10, -1),
    binaryOf(20, 5, 1, -1),
    binaryOf(250, 240),
  ];
  it.each(centres)(
    "gives a physical bank around $mass1 + $mass2 with spin $spin1z, the carried template first",
    (centre) => {
      const metric = metricAt(centre, model, noise);
      const { templates } = projectBank(uniformBank("paper"), { centre, carried: centre, metric, model });
      const isWithinCuts = ({ binary: { mass1, mass2, spin1z } }) =>
        mass2 > 0 && mass1 >= mass2 && mass1 <= 100 * mass2 && mass1 + mass2 <= 500 && Math.abs(spin1z) <= 1;
      expect(templates[0].binary).toBe(centre);
      expect(templates.length).toBeGreaterThan(100);
      expect(templates.every(isWithinCuts)).toBe(true);
    },
  );
});
