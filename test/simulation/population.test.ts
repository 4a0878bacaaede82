import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { Random } from "../../src/numerics/random.ts";
import { listCases } from "../../src/simulation/cases.ts";
import { samplerOf } from "../../src/simulation/distributions.ts";
import { drawInjection, drawObserving } from "../../src/simulation/population.ts";
import { followsPrior, simulationFields } from "../../src/simulation/spec.ts";
import { trueParameters } from "../../src/simulation/truth.ts";
import { classOf } from "../../src/source/classes.ts";
import { chirpMass } from "../../src/waveforms/binary.ts";
import { expectDistribution, expectSameDistribution, shippedSpec } from "./measures.ts";

const DRAWS = 20_000;
const schema = z.object(simulationFields);

function drawMany(draw) {
  const random = new Random("population test");
  return Array.from({ length: DRAWS }, () => draw(random));
}

describe("a draw from a prior", () => {
  const prior = { chirp_mass: [7, 33], mass_ratio: [0.2, 0.9], spin_max: 0.8, distance_max: 5000 };
  const draws = drawMany((random) => drawInjection({ name: "box", prior }, random));

  test("has masses that are uniform within the limits of chirp mass and mass ratio", () => {
    const plain = drawMany((random) => {
      for (;;) {
        const masses = { mass1: random.between(0, 100), mass2: random.between(0, 40) };
        const [chirp, ratio] = [chirpMass(masses), masses.mass2 / masses.mass1];
        if (chirp > 7 && chirp < 33 && ratio > 0.2 && ratio < 0.9) return masses;
      }
    });
    for (const measure of [chirpMass, ({ mass1 }) => mass1, ({ mass1, mass2 }) => mass2 / mass1]) {
      expectSameDistribution(
        draws.map(({ binary }) => measure(binary)),
        plain.map(measure),
      );
    }
  });

  test("has spins of density −½ ln|χ / max| / max, and distances uniform in volume", () => {
    const spinShare = (spin) => 0.5 + (spin / 1.6) * (1 - Math.log(Math.abs(spin / 0.8)));
    expectDistribution(
      draws.map(({ binary }) => binary.spin1z),
      spinShare,
    );
    expectDistribution(
      draws.map(({ binary }) => binary.spin2z),
      spinShare,
    );
    expectDistribution(
      draws.map(({ distanceMpc }) => distanceMpc),
      (distance) => (distance / 5000) ** 3,
    );
  });

  test("is isotropic in direction and orientation", () => {
    expectDistribution(
      draws.map(({ ra }) => ra),
      (ra) => ra / (2 * Math.PI),
    );
    expectDistribution(
      draws.map(({ dec }) => dec),
      (dec) => (1 + Math.sin(dec)) / 2,
    );
    expectDistribution(
      draws.map(({ inclination }) => inclination),
      (angle) => (1 - Math.cos(angle)) / 2,
    );
    expectDistribution(
      draws.map(({ polarization }) => polarization),
      (angle) => angle / Math.PI,
    );
    expectDistribution(
      draws.map(({ phase }) => phase),
      (angle) => angle / (2 * Math.PI),
    );
  });
});

describe("an astrophysical draw", () => {
  test("follows power laws, truncated normals and mixtures", () => {
    const powerLaw = { shape: "power_law", index: -3, range: [5, 50] };
    const powerLawShare = (mass) => (5 ** -2 - Math.min(50, mass) ** -2) / (5 ** -2 - 50 ** -2);
    expectDistribution(drawMany(samplerOf(powerLaw)), powerLawShare);
    expectDistribution(drawMany(samplerOf({ ...powerLaw, index: -1 })), (mass) => Math.log10(mass / 5));
    expectSameDistribution(
      drawMany(samplerOf({ shape: "normal", mean: 3, std: 2, range: [3, 30] })),
      drawMany((random) => 3 + 2 * Math.abs(random.normal())),
    );
    const mixture = { shape: "mixture", weights: [3, 1], parts: [powerLaw, { shape: "uniform", range: [5, 105] }] };
    expectDistribution(drawMany(samplerOf(mixture)), (mass) => 0.75 * powerLawShare(mass) + (0.25 * (mass - 5)) / 100);
  });

  test("has its masses in the source frame, and Astropy's distribution of redshift", () => {
    const { redshiftQuantiles } = JSON.parse(readFileSync("test/reference/source/peers.json", "utf8"));
    const mass = { shape: "uniform", range: [10, 10] };
    const sources = { mass_1_source: mass, mass_2_source: mass, redshift: { max: 2, rate_index: 2.9 } };
    const truths = drawMany((random) => trueParameters(drawInjection({ name: "far", sources }, random)));
    expect(truths[0].mass_1_source).toBeCloseTo(10, 5);
    for (const [share, redshift] of redshiftQuantiles) {
      const below = truths.filter((truth) => truth.redshift < redshift).length / DRAWS;
      expect(Math.abs(below - share)).toBeLessThan(4 * Math.sqrt((share * (1 - share)) / DRAWS));
    }
  });

  test("keeps to its group's class, and is refused if it never can", () => {
    const { sources } = shippedSpec("pop-1").population.groups[2];
    const truths = drawMany((random) => trueParameters(drawInjection({ name: "BBH", sources }, random)));
    expect(new Set(truths.map((truth) => classOf(truth.mass_1_source, truth.mass_2_source)))).toEqual(new Set(["BBH"]));
    const impossible = { name: "odd", sources: { ...sources, class: "BNS" } };
    expect(() => drawInjection(impossible, new Random(1))).toThrow(/group odd: its masses never give a BNS/);
  });
});

test("cases take the networks in turn, and detectors observe with their duty cycles", () => {
  const population = { networks: [["V1"], ["H1", "L1"]], duty_cycle: { H1: 0.25 } };
  expect(drawObserving(population, 2, new Random(1))).toEqual(["V1"]);
  const observing = drawMany((random) => drawObserving(population, 3, random).join());
  expect(new Set(observing)).toEqual(new Set(["L1", "H1,L1"]));
  expect(observing.filter((names) => names === "L1").length / DRAWS).toBeCloseTo(0.75, 1);
});

describe("the shipped campaigns", () => {
  const countsOf = (cases) =>
    cases.reduce((counts, { group }) => counts.set(group, (counts.get(group) ?? 0) + 1), new Map());

  test.each([
    ["pop-1", { BNS: 160, NSBH: 133, BBH: 707 }, false],
    ["pop-2", { "below-100": 152, "above-100": 152 }, true],
    ["calibration", { BNS: 500, NSBH: 500, BBH: 500, heavy: 500 }, true],
  ])("%s has its mix in every leading part", (name, counts, fromPrior) => {
    const spec = shippedSpec(name);
    const { cases } = listCases(spec, 1);
    expect(Object.fromEntries(countsOf(cases))).toEqual(counts);
    expect(new Set(cases.map(({ id }) => id)).size).toBe(cases.length);
    expect(followsPrior(spec)).toBe(fromPrior);
    expect(cases.every(({ prior }) => prior !== undefined)).toBe(fromPrior);
    for (const limit of [10, 37, 200]) {
      const leading = countsOf(cases.slice(0, limit));
      for (const [group, count] of Object.entries(counts)) {
        expect(Math.abs(leading.get(group) - (limit * count) / cases.length)).toBeLessThanOrEqual(1);
      }
    }
  });

  test("calibration's strata hold what their names say", () => {
    for (const group of shippedSpec("calibration").population.groups) {
      const truths = drawMany((random) => trueParameters(drawInjection(group, random)));
      const fits = (truth) =>
        group.name === "heavy"
          ? truth.total_mass >= 100 && truth.total_mass <= 500
          : truth.total_mass < 100 && classOf(truth.mass_1, truth.mass_2) === group.name;
      expect(truths.every(fits)).toBe(true);
    }
  });
});

describe("a wrong spec is refused at its key", () => {
  const prior = { chirp_mass: [7, 33], mass_ratio: [0.2, 1], spin_max: 0.8, distance_max: 5000 };
  const box = { name: "a", count: 1, prior };
  const withGroups = (...groups) => ({ population: { groups, snr_threshold: 9 } });
  const sources = {
    mass_1_source: { shape: "uniform", range: [2, 1] },
    mass_ratio: { shape: "uniform", range: [1, 1] },
    redshift: { max: 1 },
  };

  test.each([
    [withGroups({ ...box, name: "../a" }), "population.groups.0.name"],
    [withGroups(box, { ...box, name: "A" }), "population.groups"],
    [withGroups({ name: "a", count: 1 }), "population.groups.0"],
    [withGroups({ ...box, min_detectors: 3 }), "population.networks"],
    [withGroups({ ...box, prior: { ...prior, mass_ratio: [1, 8] } }), "population.groups.0.prior.mass_ratio.1"],
    [withGroups({ name: "a", count: 1, sources }), "population.groups.0.sources.mass_1_source.range"],
    [{ injections: { file: "a.csv", detectors: ["H1", "H1"] } }, "injections.detectors"],
    [{ noise: { H1: "O5" } }, "noise.H1"],
  ])("case %#", (spec, key) => {
    expect(schema.safeParse(spec).error.issues[0].path.join(".")).toBe(key);
  });
});
