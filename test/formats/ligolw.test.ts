import { describe, expect, test } from "vitest";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { secondsAndNanoseconds } from "../../src/formats/gps-text.ts";
import { readCoinc } from "../../src/formats/ligolw/coinc-reader.ts";
import { encodeCoinc } from "../../src/formats/ligolw/coinc-writer.ts";
import { writeStrain } from "../../src/formats/strain/write.ts";
import { readTrigger } from "../../src/formats/trigger.ts";
import { exampleCoinc, GRACEDB_EVENT, NEW_STYLE_COINC, OLD_STYLE_COINC, START } from "./examples.mjs";
import { expectRefusal, freshPath, saved } from "./support.ts";

function changed(change) {
  const coinc = exampleCoinc();
  change(coinc);
  return encodeCoinc(coinc);
}

describe("coinc.xml", () => {
  test("ours reads back as it was written", async () => {
    const { noise, triggers, ...rest } = exampleCoinc();
    const read = await readCoinc(saved(NEW_STYLE_COINC));
    expect(read).toMatchObject({ ...rest, triggers });
    expect({ ...read.noise.L1, origin: "example" }).toEqual(noise.L1);
  });

  test("GstLAL's phases are conjugated, the heavier body comes first, and text arrays go row by row", async () => {
    const { binary, triggers, noise } = await readCoinc(saved(`${OLD_STYLE_COINC}\0\0`));
    expect(binary).toEqual({ mass1: 1.5, mass2: 1.2, spin1z: 0, spin2z: 0.04 });
    expect(triggers).toMatchObject([
      { phase: -0.9273, series: { real: Float64Array.of(1, 3, 5), imag: Float64Array.of(-2, -4, -6) } },
    ]);
    expect(noise.H1).toMatchObject({
      frequenciesHz: Float64Array.of(20, 21, 22),
      psd: Float64Array.of(Infinity, 2e-46, 1e-46),
    });
  });

  test("a row with only a series takes its SNR and phase from the middle sample", async () => {
    const [trigger] = (await readCoinc(saved(OLD_STYLE_COINC.replace(`${START},501953125,5,0.9273`, ",,,")))).triggers;
    expect(trigger).toMatchObject({ snr: 5, phase: -Math.atan2(4, 3), time: gpsTime(START, 0.501953125) });
  });

  const withEntity = (definition) =>
    OLD_STYLE_COINC.replace("<LIGO_LW>", `<!DOCTYPE LIGO_LW [<!ENTITY x ${definition}>]><LIGO_LW>`).replace(
      "gstlal_inspiral",
      "&x;",
    );

  test.each([
    ["no PSD", changed((coinc) => delete coinc.noise.L1), /no PSD of L1/],
    ["a missing series", changed((coinc) => delete coinc.triggers[1].series), /unequal.*L1: none/],
    [
      "series at two rates",
      changed((coinc) => Object.assign(coinc.triggers[1].series, { sampleRateHz: 1024 })),
      /unequal/,
    ],
    [
      "a series off its trigger",
      changed((coinc) => Object.assign(coinc.triggers[0], { time: gpsTime(START) })),
      /0.250 s from its trigger/,
    ],
    ["two templates", NEW_STYLE_COINC.replace(",10.5,", ",11,"), /different templates/],
    ["an unknown search", NEW_STYLE_COINC.replace('"pycbc"', '"mine"'), /"mine" is unknown/],
    ["a time in milliseconds", OLD_STYLE_COINC.replace(`${START},5`, `${START}000,5`), /end_time .* is 1380000000000/],
    ["no end", NEW_STYLE_COINC.slice(0, -300), /cut short/],
    [
      "a value missing from an array",
      OLD_STYLE_COINC.replace("0.002 3 4", "0.002 3"),
      /8 values where it declares 3 × 3/,
    ],
    ["a cell missing from a table", OLD_STYLE_COINC.replace("1.2,1.5,0.04,", ""), /do not fill rows/],
    ["an entity", withEntity('"pycbc"'), /never expanded/],
    ["an entity that names a file", withEntity(`SYSTEM "${saved("pycbc")}"`), /never expanded/],
    ["deep nesting", "<LIGO_LW>".repeat(100), /more than 64 levels/],
  ])("one with %s is refused", (_, text, cause) => expectRefusal(readCoinc(saved(text)), cause));

  test("a coinc is chosen by an id in either style", async () => {
    const path = saved(OLD_STYLE_COINC);
    for (const id of ["7", "coinc_event:coinc_event_id:7"])
      expect((await readTrigger(path, id)).snr).toEqual({ H1: 5 });
    await expectRefusal(readTrigger(path, "8"), /no coinc 8.*--coinc-id: 7/);
  });

  test("a coinc from a time slide is no trigger", async () => {
    await expectRefusal(readTrigger(saved(NEW_STYLE_COINC.replace('"L1",0,', '"L1",5,'))), /time slide/);
  });
});

test("GraceDB's event, alone or inside a superevent, gives the loudest detector's time", async () => {
  for (const text of [GRACEDB_EVENT, `{"preferred_event_data": ${GRACEDB_EVENT}}`]) {
    const { time, ...rest } = await readTrigger(saved(text));
    expect(secondsAndNanoseconds(time)).toEqual([START, 7000001]);
    expect(rest).toMatchObject({ binary: { mass1: 30, spin2z: 0 }, snr: { H1: 6, L1: 9 }, falseAlarmRateHz: 2e-8 });
  }
});

describe("a candidate", () => {
  async function strainFile(detector, sampleRateHz, seconds = 8) {
    const path = freshPath();
    const samples = new Float64Array(seconds * sampleRateHz).fill(1e-21);
    await writeStrain(path, { detector, start: gpsTime(START - seconds * 0.75), sampleRateHz, samples, origin: "" });
    return { path };
  }
  const triggerOf = (mass) => ({ time: gpsTime(START), binary: { mass1: mass, mass2: mass, spin1z: 0, spin2z: 0 } });

  test("keeps each detector's rate, and takes the trigger file's PSD where none is given", async () => {
    const strain = [await strainFile("L1", 16384), await strainFile("H1", 1024)];
    const asd = [{ detector: "H1", path: saved("20 1e-23\n30 1e-23\n") }];
    const candidate = await loadCandidate({ strain, asd, trigger: { path: saved(NEW_STYLE_COINC) } });
    expect(candidate.strain.map((series) => series.sampleRateHz)).toEqual([1024, 16384]);
    expect([candidate.noise.H1.psd.length, candidate.noise.L1.psd.length]).toEqual([2, 4]);
    expect(candidate.triggers).toEqual([{ binary: exampleCoinc().binary, snr: { H1: 8, L1: 11 } }]);
  });

  test("reads 299 s for neutron stars, and less for a heavy binary", async () => {
    const strain = [await strainFile("H1", 1024, 400)];
    const secondsFor = async (mass) =>
      (await loadCandidate({ strain, trigger: triggerOf(mass) })).strain[0].samples.length / 1024;
    expect([await secondsFor(1.4), await secondsFor(200)]).toEqual([299, 105]);
  });

  test("is refused for a rate out of range, or a curve of a detector with no strain", async () => {
    await expectRefusal(loadCandidate({ strain: [await strainFile("H1", 256)], trigger: triggerOf(30) }), /256 Hz/);
    const files = {
      strain: [await strainFile("H1", 1024)],
      psd: [{ detector: "L1", path: "l1.txt" }],
      trigger: triggerOf(30),
    };
    await expectRefusal(loadCandidate(files), /L1, which has no strain/);
  });
});
