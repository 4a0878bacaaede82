import { describe, expect, test } from "vitest";
import { tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";
import { listCases } from "../../src/simulation/cases.ts";
import { drawInjection } from "../../src/simulation/population.ts";
import { luminosityDistanceMpc } from "../../src/source/cosmology.ts";
import { expectSameDistribution, simulationSpec } from "./measures.ts";

function tableOf(rows) {
  const columns = Object.keys(rows[0]).map((name) => [name, tabulate(rows.length, (row) => rows[row][name])]);
  return { origin: "table.csv", ...Object.fromEntries(columns) };
}

function casesOf(table, selection = {}, seed = 1) {
  return listCases(simulationSpec({ injections: { file: "table.csv", ...selection } }), seed, table);
}

const heavy = { mass1: 30, mass2: 20, distanceMpc: 500 };
const light = { mass1: 1.5, mass2: 1.4, distanceMpc: 100 };

test("a row keeps its values, with the heavier body first, and its missing angles come from the seed", () => {
  const table = tableOf([
    { mass1: 20, mass2: 30, spin1z: 0.1, spin2z: -0.4, distanceMpc: 500, dec: 0.3, timeGps: 1e9 + 0.5 },
  ]);
  const [{ id, group, injection }] = casesOf(table).cases;
  expect([id, group]).toEqual(["row-0001", "BBH"]);
  expect(injection).toMatchObject({ distanceMpc: 500, dec: 0.3, time: { epoch: 1e9, offsetSeconds: 0.5 } });
  expect(injection.binary).toEqual({ mass1: 30, mass2: 20, spin1z: -0.4, spin2z: 0.1 });
  expect(casesOf(table).cases[0].injection).toEqual(injection);
  expect(casesOf(table, {}, 2).cases[0].injection.ra).not.toBe(injection.ra);
});

test("dropped in-plane spins are reported, and only when there are some", () => {
  const rows = [0, 0.3, 0.6].map((spin2x) => ({ ...heavy, spin2x }));
  expect(casesOf(tableOf(rows)).notes[1]).toMatch(
    /2 of the 3 injections have in-plane spins, up to 0.60. These are dropped/,
  );
  expect(casesOf(tableOf(rows.slice(0, 1))).notes).toHaveLength(1);
});

test("a limit on MBTA's false alarm rate leaves out the rows above it and those that MBTA missed", () => {
  const rates = [0.5, 2, Number.NaN, Number.POSITIVE_INFINITY, 0];
  const { cases, notes } = casesOf(tableOf(rates.map((rate) => ({ ...heavy, mbtaFarPerYear: rate }))), {
    mbta_far_max: 1,
    count: 3,
  });
  expect(cases.map(({ id }) => id)).toEqual(["row-0001", "row-0005"]);
  expect(notes[0]).toMatch(/5 injections; 2 with an MBTA .* 2 chosen, short of the 3 asked for/);
});

test("oversampling a class tenfold multiplies its odds by ten, and uses no row twice", () => {
  const table = tableOf(Array.from({ length: 22_000 }, (_, row) => (row % 11 === 0 ? light : heavy)));
  const { cases } = casesOf(table, { oversample: { BNS: 10 }, count: 2000 });
  expect(new Set(cases.map(({ id }) => id)).size).toBe(2000);
  expect(Math.abs(cases.filter(({ group }) => group === "BNS").length - 1000)).toBeLessThan(4 * Math.sqrt(500));
});

test("resampling to a prior gives that prior's masses, spins and distances", () => {
  const random = new Random("LVK-like table");
  // Drawn log-uniformly in each mass, with a density ∝ z in redshift, and uniformly in spin magnitude and tilt.
  // Far rows are drawn half as often again, which their `weights` undo.
  const rows = Array.from({ length: 150_000 }, () => {
    const [source1, source2] = [10 * 4 ** random.uniform(), 5 * 6 ** random.uniform()];
    const redshift = 0.4 * Math.sqrt(random.uniform());
    const [spin1, spin2, tilt1, tilt2] = [1, 1, Math.PI, Math.PI].map((largest) => random.between(0, largest));
    return {
      mass1: source1 * (1 + redshift),
      mass2: source2 * (1 + redshift),
      distanceMpc: luminosityDistanceMpc(redshift),
      spin1x: spin1 * Math.sin(tilt1),
      spin1z: spin1 * Math.cos(tilt1),
      spin2y: spin2 * Math.sin(tilt2),
      spin2z: spin2 * Math.cos(tilt2),
      weights: redshift > 0.3 ? 2 : 1,
      source1,
      source2,
      redshift,
    };
  }).filter((row) => row.source2 < row.source1 && row.weights * random.uniform() < 1);
  const table = tableOf(rows);
  const flat = new Float64Array(rows.length);
  table.logDrawDensities = {
    lnpdraw_mass1_source: table.source1.map((mass) => -Math.log(mass)),
    lnpdraw_mass2_source_GIVEN_mass1_source: table.source2.map((mass) => -Math.log(mass)),
    lnpdraw_z: table.redshift.map(Math.log),
    lnpdraw_spin1_magnitude: flat,
    lnpdraw_spin2_magnitude: flat,
    lnpdraw_spin1_polar_angle: flat,
    lnpdraw_spin2_polar_angle: flat,
  };
  const prior = { chirp_mass: [13, 22], mass_ratio: [0.4, 1], spin_max: 0.9, distance_max: 2200 };
  const { cases } = casesOf(table, { resample_to_prior: prior });
  expect(cases.length).toBeGreaterThan(1000);
  expect(cases[0].prior).toEqual(prior);
  const direct = Array.from({ length: 20_000 }, () => drawInjection({ name: "prior", prior }, random));
  const measures = ["mass1", "mass2", "spin1z", "spin2z"].map((name) => (injection) => injection.binary[name]);
  for (const measure of [...measures, (injection) => injection.distanceMpc]) {
    expectSameDistribution(
      cases.map(({ injection }) => measure(injection)),
      direct.map(measure),
    );
  }
  const comoving = { ...prior, distance_prior: "comoving" };
  expectSameDistribution(
    casesOf(table, { resample_to_prior: comoving }).cases.map(({ injection }) => injection.distanceMpc),
    direct.map(() => drawInjection({ name: "prior", prior: comoving }, random).distanceMpc),
  );
});

describe("a table is refused", () => {
  const prior = { chirp_mass: [13, 22], mass_ratio: [0.4, 1], spin_max: 0.9, distance_max: 2200 };

  test.each([
    [[heavy, { ...heavy, mass2: -1 }], {}, /table.csv, injection 2: mass2 is -1/],
    [[{ ...heavy, distanceMpc: 0 }], {}, /injection 1: the distance is 0/],
    [[{ ...heavy, dec: 45 }], {}, /Give angles in radians/],
    [[{ ...heavy, ra: Number.NaN }], {}, /ra is NaN/],
    [[heavy], { mbta_far_max: 1 }, /has no column mbta_far/],
    [[heavy], { resample_to_prior: prior }, /has no column lnpdraw_mass1_source/],
    [[{ ...heavy, mbtaFarPerYear: 5 }], { mbta_far_max: 1 }, /0 with an MBTA .* select less strictly/],
  ])("case %#", (rows, selection, message) => {
    expect(() => casesOf(tableOf(rows), selection)).toThrow(message);
  });
});
