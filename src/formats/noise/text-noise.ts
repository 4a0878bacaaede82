import type { ByDetector, DetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import type { NoiseCurve } from "../../signal/noise-curve.ts";
import { detectorNamedIn } from "../detector-label.ts";
import { numbersIn } from "../table/columns.ts";
import { findColumn, type Table } from "../table/table.ts";
import { listed } from "../wording.ts";
import { checkedCurve, type NoiseKind } from "./curve.ts";

/** What a file holds: curves that name their detectors, or one that does not. */
export type CurvesInFile = ByDetector<NoiseCurve> & { unnamed?: NoiseCurve };

/** Frequency and one value; or frequency and a column for each detector, as in the GWTC-1 release. */
export function curvesInTable(table: Table, kind: NoiseKind): CurvesInFile {
  const { origin } = table;
  // pandas writes its row numbers under an empty name.
  const names = table.names.filter((name) => name !== "");
  const stated = findColumn(table, ["frequency", "frequencies", "freq", "freqs", "f", "frequency_hz"]);
  const frequencyName = stated ?? names[0];
  const frequenciesHz = (): Float64Array => (stated ? numbersIn(table, stated, "frequency") : table.numbers(names[0]));
  const valueNames = names.filter((name) => name !== frequencyName);
  const curveIn = (name: string): NoiseCurve => checkedCurve(frequenciesHz(), table.numbers(name), kind, origin);
  if (valueNames.length === 1) return { unnamed: curveIn(valueNames[0]) };

  const named = valueNames.flatMap((name): [DetectorName, string][] => {
    const detector = detectorNamedIn(name);
    return detector ? [[detector, name]] : [];
  });
  if (named.length > 0 && new Map(named).size === named.length) {
    return Object.fromEntries(named.map(([detector, name]) => [detector, curveIn(name)]));
  }
  const chosen = findColumn(table, kind === "either" ? ["psd", "asd"] : [kind]);
  if (chosen !== undefined && valueNames.includes(chosen)) return { unnamed: curveIn(chosen) };
  throw new InputError(
    `${origin}: its columns are ${listed(names)}. Give two, frequency and noise, or a header that names each one's detector.`,
  );
}
