import { expect, test } from "vitest";
import { loadCandidate } from "../../src/candidate-files/load.ts";
import { gpsTime } from "../../src/detectors/gps-time.ts";
import { followUp } from "../../src/follow-up/follow-up.ts";
import { readTable } from "../../src/formats/table/read.ts";
import { median } from "../../src/numerics/arrays.ts";
import { simulateCandidate } from "../../src/simulation/candidate.ts";
import { injectionOf } from "../../src/simulation/injection.ts";
import { chirpMass } from "../../src/waveforms/binary.ts";
import { describeWithData, sharedPath } from "../support/shared-data.ts";

function summaryFor(mass1, mass2) {
  const options = { detectors: ["H1", "L1"], seed: 1, networkSnr: 20 } as const;
  return followUp(simulateCandidate(injectionOf({ mass1, mass2 }), options).candidate, { preset: "paper" }).summary;
}

test("1.4 + 1.3 solar masses at SNR 20 has a neutron star and leaves a remnant", () => {
  const { HasNS, HasRemnant } = summaryFor(1.4, 1.3).em_bright;
  expect(Math.min(HasNS, HasRemnant)).toBeGreaterThan(0.9);
});

test("35 + 30 solar masses at SNR 20 is a black hole binary", () => {
  expect(summaryFor(35, 30).p_astro.BBH).toBeGreaterThan(0.99);
});

describeWithData("the source frame", () => {
  test("puts GW150914's median chirp mass within 3% of an independent sampler's", async () => {
    const detectors = ["H1", "L1"] as const;
    const strainFile = (name) => `data/real/strain/GW150914/${name[0]}-${name}_LOSC_4_V2-1126259446-32.hdf5`;
    const candidate = await loadCandidate({
      strain: detectors.map((detector) => ({ detector, path: sharedPath(strainFile(detector)) })),
      asd: detectors.map((detector) => ({ detector, path: sharedPath(`data/real/psd/GW150914/${detector}_ASD.txt`) })),
      trigger: { time: gpsTime(1126259462, 0.42), binary: { mass1: 44, mass2: 28, spin1z: 0, spin2z: 0 } },
    });
    const { posterior } = followUp(candidate, { preset: "paper", fLowHz: 20, fHighHz: 1024 }).summary;
    const table = await readTable(sharedPath("reference/GW150914/samples.csv"));
    const lighter = table.numbers("mass_2_source");
    const reference = median(
      table.numbers("mass_1_source").map((mass1, row) => chirpMass({ mass1, mass2: lighter[row] })),
    );
    expect(Math.abs(posterior.chirp_mass_source.median / reference - 1)).toBeLessThan(0.03);
  });
});
