// From a row of a table to its injection.

import { gpsTime } from "../detectors/gps-time.ts";
import { InputError } from "../errors.ts";
import { maximum } from "../numerics/arrays.ts";
import { Random } from "../numerics/random.ts";
import { rounded } from "../numerics/rounding.ts";
import { classOf, type SourceClass } from "../source/classes.ts";
import { redshiftAt } from "../source/cosmology.ts";
import { takes } from "../waveforms/extras.ts";
import { checkedSource, type FullBinary, type SourceValues } from "../waveforms/full-binary.ts";
import { imrPhenomXphm } from "../waveforms/imrphenomxphm/model.ts";
import { imrPhenomXasNrTidal } from "../waveforms/nrtidal/model.ts";
import type { Injection, InjectionTable, Placement } from "./injection.ts";
import { drawTides, type Injector } from "./injector.ts";
import { drawPlacement } from "./population.ts";
import type { PriorBox } from "./spec.ts";
import { TIDES_FROM_PRIOR } from "./tide-origins.ts";

const ALIGNED_NAMES = ["spin1z", "spin2z"] as const;
const IN_PLANE_NAMES = ["spin1x", "spin1y", "spin2x", "spin2y"] as const;
const TIDE_NAMES = ["lambda1", "lambda2"] as const;
const PLACEMENT_NAMES = ["ra", "dec", "inclination", "polarization", "phase", "timeGps"] as const;

/** How a table's rows become signals. */
export interface RowRules extends Injector {
  /** The prior to which the rows were resampled. */
  prior?: PriorBox;
}

export function redshiftOfRow(table: InjectionTable, row: number): number {
  return table.redshift?.[row] ?? redshiftAt(table.distanceMpc[row]);
}

export function classOfRow(table: InjectionTable, row: number): SourceClass {
  const stretch = 1 + redshiftOfRow(table, row);
  return classOf(table.mass1[row] / stretch, table.mass2[row] / stretch);
}

/** Each body's spin in the orbital plane, and its whole magnitude. */
export function spinsOfRow(table: InjectionTable, row: number): { inPlane: number; magnitude: number }[] {
  return ([1, 2] as const).map((body) => {
    const inPlane = Math.hypot(table[`spin${body}x`]?.[row] ?? 0, table[`spin${body}y`]?.[row] ?? 0);
    return { inPlane, magnitude: Math.hypot(inPlane, table[`spin${body}z`]?.[row] ?? 0) };
  });
}

function keepsTides({ model, tides, prior }: RowRules): boolean {
  return takes(model, "tides") && tides === undefined && prior === undefined;
}

/** With only the parts that will be injected, so that a case's true values are those of its signal. */
function sourceOfRow(table: InjectionTable, row: number, rules: RowRules, origin: string): FullBinary {
  const values: SourceValues = { mass1: table.mass1[row], mass2: table.mass2[row] };
  const { model } = rules;
  const names = [
    ...ALIGNED_NAMES,
    ...(takes(model, "inPlaneSpins") ? IN_PLANE_NAMES : []),
    ...(keepsTides(rules) ? TIDE_NAMES : []),
  ];
  for (const name of names) values[name] = table[name]?.[row];
  if (model.harmonics || model.withTides) values.referenceHz = table.fRefHz?.[row];
  return checkedSource(values, origin);
}

function placementOfRow(table: InjectionTable, row: number, seed: number, origin: string): Placement {
  const distanceMpc = table.distanceMpc[row];
  if (!(distanceMpc > 0 && Number.isFinite(distanceMpc))) {
    throw new InputError(`${origin}: the distance is ${rounded(distanceMpc, 6)}. Give a positive distance, in Mpc.`);
  }
  const placement = drawPlacement(new Random("placement", seed, row));
  for (const name of PLACEMENT_NAMES) {
    const value = table[name]?.[row];
    if (value === undefined) continue;
    if (!Number.isFinite(value)) throw new InputError(`${origin}: ${name} is ${value}. Give a number.`);
    if (name === "timeGps") placement.time = gpsTime(value);
    else placement[name] = value;
  }
  if (Math.abs(placement.dec) > 1.571) {
    throw new InputError(`${origin}: the declination is ${placement.dec}. Give angles in radians.`);
  }
  return { distanceMpc, ...placement };
}

export function injectionOfRow(table: InjectionTable, row: number, seed: number, rules: RowRules): Injection {
  const origin = `${table.origin}, injection ${row + 1}`;
  const injection = { ...sourceOfRow(table, row, rules, origin), ...placementOfRow(table, row, seed, origin) };
  if (keepsTides(rules) || !takes(rules.model, "tides")) return injection;
  return { ...injection, tides: drawTides(injection, rules, rules.prior, new Random("tides", seed, row)) };
}

/** A signal that another program injected: with all that its row has, which must be all of its placement. */
export function givenInjectionOfRow(table: InjectionTable, row: number): Injection {
  const origin = `${table.origin}, injection ${row + 1}`;
  const absent = PLACEMENT_NAMES.filter((name) => !table[name]).map((name) => name.replace("Gps", ""));
  if (absent.length > 0) {
    throw new InputError(
      `${table.origin}: it has no column for ${absent.join(", ")}. The signals are in the strain already, so nothing ` +
        "can be drawn at random: give the table that they were made from.",
    );
  }
  const values: SourceValues = { mass1: table.mass1[row], mass2: table.mass2[row], referenceHz: table.fRefHz?.[row] };
  for (const name of [...ALIGNED_NAMES, ...IN_PLANE_NAMES, ...TIDE_NAMES]) values[name] = table[name]?.[row];
  return { ...checkedSource(values, origin), ...placementOfRow(table, row, 0, origin) };
}

function spinNotes(table: InjectionTable, rows: number[], { model }: RowRules): string[] {
  const inPlane = rows.map((row) => Math.max(...spinsOfRow(table, row).map((spin) => spin.inPlane)));
  const count = inPlane.filter((spin) => spin > 0).length;
  if (count === 0 || takes(model, "inPlaneSpins")) return [];
  return [
    `${count} of the ${rows.length} injections have in-plane spins, up to ${maximum(inPlane).toPrecision(2)}. ` +
      `These are dropped: ${model.name} does not precess. With the injection_waveform ${imrPhenomXphm.name} they are kept.`,
  ];
}

function tideNotes({ lambda1, lambda2 }: InjectionTable, rows: number[], rules: RowRules): string[] {
  const count = rows.filter((row) => lambda1?.[row] || lambda2?.[row]).length;
  const having = `${count} of the ${rows.length} injections have tides.`;
  const { model, tides = TIDES_FROM_PRIOR } = rules;
  if (!takes(model, "tides")) {
    const remedy = `With the injection_waveform ${imrPhenomXasNrTidal.name} they are kept.`;
    return count > 0 ? [`${having} These are dropped: ${model.name} has none. ${remedy}`] : [];
  }
  if (keepsTides(rules)) return count > 0 ? [] : ["No injection has tides. Give injection_tides to add them."];
  const origin = tides === TIDES_FROM_PRIOR ? "the prior" : `the equation of state ${tides}`;
  return [count > 0 ? `${having} Those of ${origin} take their place.` : `Tides come from ${origin}.`];
}

/** Wherever the signals of these rows will differ from what the table says. */
export function notesOnRows(table: InjectionTable, rows: number[], rules: RowRules): string[] {
  return [...spinNotes(table, rows, rules), ...tideNotes(table, rows, rules)];
}
