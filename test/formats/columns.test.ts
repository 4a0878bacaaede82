// The files are other programs' own: see test/reference/formats/arrays_and_tables.py.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readEquationsOfState } from "../../src/formats/equations-of-state.ts";
import { readInjections } from "../../src/formats/injections/read.ts";
import { readPosterior } from "../../src/formats/posterior/read.ts";
import { readTable } from "../../src/formats/table/read.ts";
import { recognise } from "../../src/formats/table/recognition.ts";
import { VOCABULARY } from "../../src/formats/table/vocabulary.ts";
import { fixture, START } from "./examples.mjs";
import { expectRefusal, expectRow, saved } from "./support.ts";

const table = (name) => `test/fixtures/tables/${name}`;
const injections = (text, seed = 1) => readInjections(saved(text), seed);
const LAST = { mass_1: 37, mass_2: 23.5, chi_eff: (37 * 0.7 - 23.5 * 0.35) / 60.5, luminosity_distance: 470 };

describe("posteriors of other programs", () => {
  const NAMES =
    "records.npy columns.npz matrix.npz polars.parquet astropy.ecsv astropy.parquet astropy.hdf5 pesummary-prefixed.h5";
  test.each([...NAMES.split(" ").map(table), fixture("pyarrow-zstd.parquet")])(
    "%s gives Bilby's columns",
    async (path) => {
      expectRow(await readPosterior(path), 7, LAST);
    },
  );

  test("zstd pages of many blocks, with nulls, are read", async () => {
    const pages = await readTable(table("zstd-pages.parquet"));
    expect(pages.numbers("x").every((value, row) => value === row % 7)).toBe(true);
    expect([pages.rowCount, ...pages.cells("label").slice(-2)]).toEqual([60000, "a", null]);
  });

  test("PyCBC's source-frame chirp mass, comoving volume and fixed values are read", async () => {
    const samples = await readPosterior(table("pycbc-posterior.hdf"));
    // Our cosmology follows Astropy's to a part in a million, which is 0.0005 Mpc here.
    expectRow(samples, 7, { ...LAST, ra: 1.5, geocent_time: START + 0.07 }, 3);
    expect(samples.log_likelihood).toBeUndefined();
  });

  test("a nested sampler's weights count, and raw chains are refused", async () => {
    expect(new Set((await readPosterior(table("pycbc-dynesty.hdf"))).mass_1)).toEqual(new Set([37]));
    await expectRefusal(readPosterior(table("pycbc-emcee.hdf")), /raw chains.*pycbc_inference_extract_samples/);
  });

  test("a label needs no prefix", async () => {
    expectRow(await readPosterior(table("pesummary-prefixed.h5"), { label: "IMRPhenomXPHM:LowSpin" }), 0, {
      mass_1: 60,
    });
  });

  test("a matrix with no names is refused", () =>
    expectRefusal(readPosterior(table("unnamed.npy")), /no column for the masses/));

  test("a column that can be done without may have gaps", async () => {
    const samples = await readPosterior(saved("m1,m2,lambda_1,log_likelihood,psi\n2,1,,-inf,1\n2,1,3,4,2\n"));
    expect([samples.lambda_1, samples.log_likelihood, samples.psi]).toEqual([
      undefined,
      undefined,
      Float64Array.of(1, 2),
    ]);
  });
});

describe.each(["bilby.csv", "pycbc.csv", "lalinference.dat", "cogwheel.csv"])("precessing sources in %s", (name) => {
  const truths = JSON.parse(readFileSync(table("precessing.json"), "utf8"));
  const path = table(`precessing-${name}`);

  test("are injected with the Cartesian spins that Bilby gives LALSuite", async () => {
    const read = await readInjections(path);
    for (const [row, truth] of truths.entries()) {
      const spins = ["1x", "1y", "1z", "2x", "2y", "2z"].map((part) => [`spin${part}`, truth[`spin_${part}`]]);
      const { iota: inclination, phase, reference_frequency: fRefHz, lambda_1: lambda1, lambda_2: lambda2 } = truth;
      expectRow(read, row, { ...Object.fromEntries(spins), inclination, phase, fRefHz, lambda1, lambda2 }, 8);
    }
    expect(read.account).toContain("Columns ignored: none.");
    expect(read.account).toContain("Drawn at random: ra, dec, time.");
  });

  test("give Bilby's angles as a posterior, with the heavier body first", async () => {
    const samples = await readPosterior(path);
    const SHARED = ["theta_jn", "phi_jl", "psi", "lambda_tilde", "luminosity_distance"];
    const pick = (truth, names) => Object.fromEntries(names.map((column) => [column, truth[column]]));
    for (const row of [0, 1, 2]) {
      const own = ["a_1", "a_2", "tilt_1", "tilt_2", "phi_12", "phase", "chi_p", "chi_eff", "lambda_1"];
      expectRow(samples, row, pick(truths[row], [...SHARED, ...own]), 8);
    }
    const { a_2, tilt_1, lambda_2, phi_12, phase } = truths[3];
    const swapped = { a_1: a_2, tilt_2: tilt_1, lambda_1: lambda_2, phi_12: 2 * Math.PI - phi_12 };
    expectRow(samples, 3, { ...pick(truths[3], SHARED), ...swapped, phase: (phase + Math.PI) % (2 * Math.PI) }, 8);
  });
});

describe("units and frames", () => {
  test.each([
    "mass1,mass2,distance (Gpc),ra [deg]\n36,29,1.5,90",
    "mass1 (solar masses) mass2 [M☉] distance (Gpc) ra (°)\n36 29 1.5 90",
    "M1_Msun;M2_Msun;D_L_kpc;RA_hours\n36;29;1500000;6",
    "m1/kg,m2,distance in Gpc,ra / deg\n7.158275534513e31,29,1.5,90",
    "$m_1$ [$M_\\odot$],$m_2$,log10(distance) [Gpc],ra_deg\n36,29,0.17609125905568,90",
    "mass1,mass2,distance,ra,chi_eff\nMsun,Msun,Gpc,deg,\n36,29,1.5,90,0",
    "# mass1 mass2 distance ra\n# [Msun] [Msun] [Gpc] [deg]\n36 29 1.5 90",
    "# distance in Gpc, angles in degrees\nmass1,mass2,distance,ra\n36,29,1.5,90",
  ])("%j is 36 + 29 solar masses at 1,500 Mpc", async (text) => {
    expectRow(await injections(text), 0, { mass1: 36, mass2: 29, distanceMpc: 1500, ra: Math.PI / 2 }, 8);
    expectRow(await readPosterior(saved(text)), 0, { mass_1: 36, luminosity_distance: 1500, ra: Math.PI / 2 }, 8);
  });

  test.each([
    "mass1 (source),mass2 (source),z\n20,10,0.5",
    "mass1 [source frame] [Msun];mass2 (Msun, source);z\n20;10;0.5",
    "m1_source_frame_Msun,m2_src,redshift\n20,10,0.5",
    "srcmtotal,q,redshift\n30,2,0.5",
    "source mass 1,mass_ratio,z\n20,0.5,0.5",
    "mass1,mass2,mass1_detector,mass2_detector,z\n20,10,30,15,0.5",
    `ln_mchirp,lnq,z\n${Math.log(450 ** 0.6 / 45 ** 0.2)},${Math.log(0.5)},0.5`,
  ])("%j is 30 + 15 in the detector frame", async (text) =>
    expectRow(await injections(text), 0, { mass1: 30, mass2: 15 }),
  );

  test.each([
    ["mass1,mass2,distance (Mpc/h)\n36,29,1", /"distance \(Mpc\/h\)" is marked "Mpc\/h".*one of Mpc, Gpc/],
    ["mass1,mass2,distance (deg)\n36,29,1", /marked "deg"/],
    ["mass1,mass2,distance (comoving)\n36,29,1", /marked "comoving"/],
    ["mass1,mass2,distance,spin1z (%)\n36,29,1,0.5", /pure number/],
    ["mass1,mass2,distance,time (MJD)\n36,29,1,60000", /marked "MJD"/],
    ["mass1,mass2,distance_Mpc\nMsun,Msun,Gpc\n36,29,1", /two units/],
    ["mass1 mass2 chi_eff distance\nMsun Msun Gpc\n36 29 0 1", /3 units for 4 columns/],
    ["mass1,mass2,distance,chi_eff\nM_S,M_S,Gpc,\n36,29,1,0", /marked "M_S"/],
    ['mass1,mass2,distance,chi_eff\n"M\nsolar!",Msun,Gpc,\n36,29,1,0', /marked "M solar!"/],
    ["mass1 (source),mass2,distance\n36,29,1", /both in one frame/],
    ["mass1,mass2,distance,cos_iota\n36,29,1,1.5", /cos_iota is 1.5/],
    ["mass1,mass2,distance,spin1x,spin1z\n36,29,1,0.8,0.8", /size of spin 1 is 1.13/],
    ["mass1,mass2,distance,spin1x,theta_jn\n36,29,1,0.8,1", /theta_jn is not the inclination/],
  ])("%j is refused", (text, cause) => expectRefusal(injections(text), cause));

  test("an equation of state's radius may be in metres", async () => {
    const [curve] = await readEquationsOfState(saved("M (Msun),R (m)\n1.0,12000\n2.1,11000\n"));
    expect([...curve.radiiKm]).toEqual([12, 11]);
  });

  test("every spelling means its own quantity, in any case and with any separator", () => {
    const spellings = Object.entries(VOCABULARY).flatMap(([word, [, ...others]]) =>
      [word, ...others].map((name) => [word, name]),
    );
    for (const [word, name] of spellings) expect(recognise(name)?.quantity, name).toBe(word);
    const property = fc.property(
      fc.constantFrom(...spellings),
      fc.constantFrom("", " ", "-"),
      ([word, name], separator) => {
        expect(recognise(name.toUpperCase().replaceAll("_", separator))?.quantity).toBe(word);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test.each(["time_H", "mbta_mass1_detector", "eff_dist_h", "mass_1_err", "source", "ra_det"])(
    "%s is none of ours",
    (name) => {
      expect(recognise(name)).toBeUndefined();
    },
  );
});

describe("an injection table's account", () => {
  test("says what was taken, ignored and drawn", async () => {
    const read = await injections("mass1,mass2,distance (Gpc),ra,dec,incl,s1z,snr,L1\n36,29,1,1.2,0.4,1.5,0.8,20,1");
    expectRow(read, 0, { inclination: 1.5, spin1z: 0.8 });
    expect(read.account).toEqual([
      "Columns taken: mass1 as mass_1 (detector frame), mass2 as mass_2 (detector frame), distance (Gpc) as " +
        "luminosity_distance (converted from Gpc), ra, dec, incl as inclination, s1z as spin_1z.",
      "Columns ignored: snr, L1.",
      "Set to zero: spin_2z.",
      "Drawn at random: polarization, phase, time.",
    ]);
  });

  test("chi_eff sets the spins that are not given, and lambda_tilde both tides", async () => {
    const alone = await injections("m1,m2,dist,χ_eff,lambda_tilde\n30,10,100,0.4,300");
    expectRow(alone, 0, { spin1z: 0.4, spin2z: 0.4, lambda1: 300, lambda2: 300 });
    expect(alone.account).toContain("Both aligned spins are set to chi_eff.");
    expectRow(await injections("m1,m2,dist,chi_eff,chi1z\n30,10,100,0.4,0.5"), 0, { spin1z: 0.5, spin2z: 0.1 });
  });

  test("azimuths that are left open come from the seed", async () => {
    const text = "m1,m2,dist,a_1,cos_tilt_1,theta_jn\n30,10,100,0.5,0.6,1";
    const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => injections(text, seed)));
    expect(Math.hypot(first.spin1x[0], first.spin1y[0])).toBeCloseTo(0.4, 12);
    expect(again.spin1x).toEqual(first.spin1x);
    expect(other.spin1x).not.toEqual(first.spin1x);
    expect(first.account.at(-1)).toBe("Drawn at random: ra, dec, polarization, time, phi_12, phi_jl, phase.");
  });

  test("precessing spins hold at f_lower where f_ref is 0", async () => {
    const read = await injections("m1,m2,dist,spin1x,f_ref,f_lower\n30,10,100,0.5,0,15\n30,10,100,0.5,50,15");
    expect([...read.fRefHz]).toEqual([15, 50]);
  });
});
