import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readEquationsOfState } from "../../src/formats/equations-of-state.ts";
import { writeHdf5 } from "../../src/formats/hdf5/library.ts";
import { readInjections } from "../../src/formats/injections/read.ts";
import { readNoiseCurve } from "../../src/formats/noise/read.ts";
import { writePesummary } from "../../src/formats/posterior/pesummary-writer.ts";
import { readPosterior } from "../../src/formats/posterior/read.ts";
import { writeParquet, writeParquetRows } from "../../src/formats/table/parquet-writer.ts";
import { readTable } from "../../src/formats/table/read.ts";
import { VERSION_KEY } from "../../src/formats/version.ts";
import { exampleCoinc, fixture, OLD_STYLE_COINC, START } from "./examples.mjs";
import { expectRefusal, expectRow, freshPath, saved } from "./support.ts";

describe("Parquet", () => {
  test("whole columns read back exactly, with none or many rows", async () => {
    for (const length of [0, 9000]) {
      const path = freshPath();
      const columns = {
        x: Float64Array.from({ length }, (_, row) => 1 / row),
        n: Int32Array.from({ length }, (_, row) => 5 - row),
      };
      await writeParquet(path, columns);
      const table = await readTable(path);
      expect([table.numbers("x"), Int32Array.from(table.numbers("n"))]).toEqual([columns.x, columns.n]);
    }
  });

  test("streamed rows keep their nulls, text and booleans across row groups", async () => {
    const path = freshPath();
    const rows = Array.from({ length: 5000 }, (_, row) => ({
      x: row % 3 ? row : null,
      id: `é${row}`,
      ok: row % 2 === 0,
    }));
    const fields = [
      { name: "x", type: "double" },
      { name: "id", type: "string" },
      { name: "ok", type: "boolean" },
    ];
    await writeParquetRows(path, fields, rows);
    const table = await readTable(path);
    for (const { name } of fields) expect(table.cells(name)).toEqual(rows.map((row) => row[name]));
  });

  test("a failure while writing leaves no file", async () => {
    const path = freshPath();
    function* failing() {
      yield { x: 1 };
      throw new Error("no more");
    }
    await expect(writeParquetRows(path, [{ name: "x", type: "double" }], failing())).rejects.toThrow("no more");
    expect(existsSync(path)).toBe(false);
  });

  test("pyarrow's strings, integers and float32 are read", async () => {
    const table = await readTable(fixture("pyarrow.parquet"));
    expect(["label", "count", "single"].map((name) => table.cells(name).slice(6))).toEqual([
      ["a", null],
      [6, 7],
      [6, 7],
    ]);
  });

  test("a file cut short is refused", async () => {
    await expectRefusal(readTable(saved(readFileSync(fixture("pyarrow.parquet")).subarray(0, 3000))), /cut short/);
  });
});

describe("posteriors", () => {
  const LAST = { mass_1: 37, mass_2: 23.5, chi_eff: (37 * 0.7 - 23.5 * 0.35) / 60.5, luminosity_distance: 470 };

  test.each(["pesummary.h5", "pesummary.json", "lalinference.hdf5", "pyarrow.parquet"])(
    "%s gives Bilby's columns",
    async (name) => {
      expectRow(await readPosterior(fixture(name)), 7, LAST);
    },
  );

  test("a label chooses the analysis", async () => {
    expectRow(await readPosterior(fixture("pesummary.h5"), { label: "C00:Other" }), 0, { mass_1: 60 });
    await expectRefusal(readPosterior(fixture("pesummary.h5"), { label: "C01" }), /one of C00:Mixed, C00:Other/);
  });

  test("the heavier body comes first, with its spin, under names in any case", async () => {
    const samples = await readPosterior(saved("M1 (Msun),Mass 2,CHI_1,chi_2\n10,30,0.2,-0.4\n"));
    expectRow(samples, 0, { mass_1: 30, mass_ratio: 1 / 3, chi_1: -0.4, chi_eff: -0.25 });
    expect(samples.mass_1_source).toBeUndefined();
  });

  test("source masses and a distance give detector masses", async () => {
    // Astropy's Planck15 has z = 0.5 at 2918.3 Mpc.
    expectRow(
      await readPosterior(saved("mass_1_source mass_2_source distance\n20 10 2918.3\n")),
      0,
      { mass_1: 30, redshift: 0.5 },
      2,
    );
  });

  test("weighted samples are drawn in proportion", async () => {
    const { mass_1 } = await readPosterior(saved("m1,m2,weights\n10,5,0\n20,5,3\n30,5,1\n40,5,0\n"));
    expect([...mass_1].sort()).toEqual([20, 20, 20, 30]);
  });

  test.each([
    ["mass_1,mass_2\n30,20\n31,\n", /row 2 of the data, mass_2 is missing/],
    ["mass_1,mass_2\n30,-20\n", /a mass is -20/],
    ["mass_1,mass_2,mass_2\n30,20,21\n", /several columns could be mass_2/],
  ])("%j is refused", (text, cause) => expectRefusal(readPosterior(saved(text)), cause));

  test("our PESummary file gives back its samples and curves", async () => {
    const [path, samples, { noise }] = [freshPath(), await readPosterior(fixture("pesummary.h5")), exampleCoinc()];
    await writePesummary(path, samples, { waveform: "IMRPhenomD", fLowHz: 20, noise });
    expect(await readPosterior(path)).toEqual(samples);
    expect((await readNoiseCurve(path, "psd", "L1")).psd).toEqual(noise.L1.psd);
  });

  test("a file of a newer chirpscan is refused", async () => {
    const path = freshPath();
    await writeHdf5(path, (root) => {
      root.delete_attribute(VERSION_KEY);
      root.create_attribute(VERSION_KEY, 2);
    });
    await expectRefusal(readPosterior(path), /format 2.*Upgrade/);
  });
});

describe("injections", () => {
  test("the LVK's set gives the true masses, MBTA's false alarm rate and the draw densities", async () => {
    const table = await readInjections(fixture("lvk-injections.hdf"));
    const expected = { mass1: 13.2, mass2: 7.7, redshift: 0.1, distanceMpc: 475.5, spin1x: 0.1, ra: 1, dec: -0.2 };
    expectRow(table, 2, { ...expected, phase: 2 / 3, timeGps: START + 2, weights: 3, mbtaFarPerYear: 0.01 });
    expectRow(table.logDrawDensities, 2, { lnpdraw_z: -2, lnpdraw_mass2_source_GIVEN_mass1_source: -4 });
    expect(table.mbtaFarPerYear[7]).toBe(Infinity);
  });

  test("sim_inspiral's longitude, latitude and split time are read", async () => {
    expectRow(await readInjections(saved(OLD_STYLE_COINC)), 0, { ra: 1, dec: -0.5, timeGps: START + 0.25 });
  });

  test("source masses are redshifted, and a tilted spin keeps its part in the plane", async () => {
    const table = await readInjections(
      saved(`mass_1_source,mass_2_source,redshift,a_1,tilt_1\n20,10,0.5,0.5,${Math.acos(0.6)}\n`),
    );
    expectRow(table, 0, { mass1: 30, mass2: 15, spin1z: 0.3 });
    expect(Math.hypot(table.spin1x[0], table.spin1y[0])).toBeCloseTo(0.4, 10);
    expect(table.distanceMpc[0]).toBeCloseTo(2918.3, 0);
  });

  test.each([
    ["mass1,mass2\n30,20\n", /no column for the distance/],
    ["mass1,mass2,distance,ra\n30,20,100,180\n", /ra, in radians, is 180/],
    ["mass1,mass2,distance,spin1z\n30,20,100,1.5\n", /spin1z is 1.5/],
    ["mass1,mass2,distance,a_1\n30,20,100,0.5\n", /direction of spin 1/],
  ])("%j is refused", (text, cause) => expectRefusal(readInjections(saved(text)), cause));
});

test("an equation of state in CSV is cut at its heaviest star", async () => {
  const [curve] = await readEquationsOfState(saved("rhoc,M,R\n1,1.0,12\n2,2.1,11\n3,2.0,10\n"));
  expect([...curve.massesSolar, ...curve.radiiKm]).toEqual([1, 2.1, 12, 11]);
  await expectRefusal(readEquationsOfState(fixture("gwpy.hdf5")), /fields M and R/);
});
