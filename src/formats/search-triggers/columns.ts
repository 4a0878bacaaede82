// A table with a row for each of a search's triggers.
import { gpsTime } from "../../detectors/gps-time.ts";
import { DETECTOR_NAMES, type DetectorName } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { checkedBinary } from "../../waveforms/binary.ts";
import { LATEST_GPS_SECONDS } from "../limits.ts";
import { numbersIn, requireAll } from "../table/columns.ts";
import { parseHeader } from "../table/header.ts";
import { Quantities } from "../table/quantities.ts";
import { massesAndDistance } from "../table/source-columns.ts";
import { alignedSpin, BODIES, isSpin } from "../table/spin-columns.ts";
import { findColumn, noSuchColumn, type Table } from "../table/table.ts";
import { type Dimension, YEAR_SECONDS } from "../table/units.ts";
import { listed, printable, quoted } from "../wording.ts";
import { astrophysical, CLASS_NAMES, PROPERTY_NAMES, type ReportedTrigger, type ReportedTriggers } from "./reported.ts";

const TIME_SPELLINGS = ["end_time", "time", "gps_time", "gps", "geocent_time", "tc"];

/** Reads the columns that only triggers have, and keeps account of them. A gap is NaN. */
class TriggerColumns {
  readonly taken: string[] = [];
  readonly assumptions: string[] = [];

  constructor(private readonly table: Table) {}

  find(spellings: string[]): string | undefined {
    const column = findColumn(this.table, spellings);
    if (column !== undefined) this.taken.push(column);
    return column;
  }

  /** Values from 0 to `most`. */
  numbers(spellings: string[], dimension: Dimension = "number", most = Infinity): Float64Array | undefined {
    const column = this.find(spellings);
    if (column === undefined) return undefined;
    const values = numbersIn(this.table, column, dimension);
    requireAll(values, printable(column), (value) => !(value < 0 || value > most), this.table.origin);
    return values;
  }

  /** A rate with no unit is in hertz, as in a coinc.xml and on GraceDB. PyCBC's inverse rate is in years. */
  ratesPerYear(): Float64Array | undefined {
    const perYear = this.numbers(["far_per_year"], "rate");
    if (perYear) return perYear;
    const column = findColumn(this.table, ["far_hz", "far", "combined_far"]);
    if (column === undefined) return this.numbers(["ifar"], "rate")?.map((years) => 1 / years);
    const { name, remarks } = parseHeader(column);
    const rates = this.numbers([name], "rate");
    if (remarks.length > 0 || this.table.unitOf?.(column, "rate")) return rates;
    if (name === "far") this.assumptions.push(`${column} is taken to be in Hz. If it is not, name it "far (1/yr)".`);
    return rates?.map((hz) => hz * YEAR_SECONDS);
  }
}

function detectorsNamedIn(text: string, origin: string): DetectorName[] {
  const names = DETECTOR_NAMES.filter((name) => text.includes(name));
  if (!/\w/.test(names.reduce((rest, name) => rest.replace(name, ""), text))) return names;
  throw new InputError(`${origin}: its detectors are ${quoted(text)}. Give names among ${DETECTOR_NAMES.join(", ")}.`);
}

export function triggersOfTable(table: Table): ReportedTriggers {
  const own = new TriggerColumns(table);
  const seconds = own.numbers(TIME_SPELLINGS, "time", LATEST_GPS_SECONDS);
  if (!seconds) throw noSuchColumn(table, "the time (end_time or time, in GPS seconds)");
  requireAll(seconds, "the time", Number.isFinite, table.origin);
  const nanoseconds = own.numbers(["end_time_ns"], "nanoseconds", 1e9);
  requireAll(nanoseconds, "end_time_ns", Number.isFinite, table.origin);

  const given = new Quantities(table);
  const [mass1, mass2] = massesAndDistance(given).masses;
  const spins = BODIES.map((body) => alignedSpin(given, body, isSpin) ?? given.take("chi_eff", isSpin));
  if (spins.includes(undefined)) own.assumptions.push("Spins that it lacks are zero.");

  const networkSnrs = own.numbers(["network_snr", "snr"]);
  const singleSnrs = DETECTOR_NAMES.map((name) => own.numbers([`${name}_snr`, `snr_${name}`]));
  const networkColumn = own.find(["ifos", "detectors", "instruments"]);
  const networks = networkColumn === undefined ? undefined : table.cells(networkColumn);
  const rates = own.ratesPerYear();
  const probabilities = [...CLASS_NAMES, ...PROPERTY_NAMES].map((name) => ({
    name,
    values: own.numbers([name, name.replace(/^p_/, "")], "number", 1),
  }));

  const triggers = Array.from(seconds, (whole, row): ReportedTrigger => {
    const name = `row ${row + 1}`;
    const origin = `${table.origin}, ${name}`;
    const cell = (values?: Float64Array): number | undefined =>
      Number.isFinite(values?.[row]) ? values?.[row] : undefined;
    const snrs = singleSnrs.map((values) => cell(values) ?? 0);
    const heard = DETECTOR_NAMES.filter((_, index) => snrs[index] > 0);
    const named = detectorsNamedIn(String(networks?.[row] ?? ""), origin);
    return {
      name,
      time: gpsTime(whole, (cell(nanoseconds) ?? 0) * 1e-9),
      binary: checkedBinary(
        { mass1: mass1[row], mass2: mass2[row], spin1z: cell(spins[0]), spin2z: cell(spins[1]) },
        origin,
      ),
      detectors: [named, heard].find(({ length }) => length > 0),
      networkSnr: cell(networkSnrs) ?? (heard.length > 0 ? Math.hypot(...snrs) : undefined),
      farPerYear: cell(rates),
      probabilities: astrophysical(Object.fromEntries(probabilities.map(({ name, values }) => [name, cell(values)]))),
    };
  });
  const [templateColumns] = given.account();
  return { triggers, account: [templateColumns, `Also taken: ${listed(own.taken)}.`, ...own.assumptions] };
}
