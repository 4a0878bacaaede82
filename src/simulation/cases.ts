import { InputError } from "../errors.ts";
import type { PriorLimits } from "../follow-up/input.ts";
import { takes } from "../waveforms/extras.ts";
import type { Injection, InjectionTable } from "./injection.ts";
import { type Injector, injectorOf } from "./injector.ts";
import type { Group, SimulationSpec, TableSelection } from "./spec.ts";
import { classOfRow, injectionOfRow, notesOnRows } from "./table-row.ts";
import { selectRows } from "./table-selection.ts";

/** One signal of a campaign, before it has been simulated. */
export interface SimulatedCase {
  /** Safe as a file name. */
  id: string;
  /** A population's group, or the class of a table's row. */
  group: string;
  /** Its place within the group, from 0. */
  rank: number;
  /** The prior that it is drawn from, and that should analyse it. */
  prior?: PriorLimits;
  /** From a table. A population's injection is drawn when its case runs. */
  injection?: Injection;
}

export interface CaseList {
  cases: SimulatedCase[];
  /** For the user to read. */
  notes: string[];
}

/** Spreads each group evenly through the list, so that every leading part has the mix of the whole. */
function interleaved(groups: SimulatedCase[][]): SimulatedCase[] {
  return groups
    .flatMap((cases) => cases.map((one) => ({ one, position: (one.rank + 0.5) / cases.length })))
    .sort((first, second) => first.position - second.position)
    .map(({ one }) => one);
}

export function numbered(prefix: string, index: number): string {
  return `${prefix}-${String(index + 1).padStart(4, "0")}`;
}

function casesOfGroup({ name, count, prior }: Group): SimulatedCase[] {
  return Array.from({ length: count }, (_, rank) => ({
    id: numbered(name, rank),
    group: name,
    rank,
    ...(prior && { prior }),
  }));
}

function notesOnGroup({ name, prior }: Group, { model, tides }: Injector): string[] {
  if (takes(model, "tides")) {
    return prior || tides ? [] : [`The group ${name} has no tides. Give injection_tides to add them.`];
  }
  if (prior?.lambda_max === undefined) return [];
  return [`The group ${name} gives lambda_max, but its signals have no tides: ${model.name} has none.`];
}

function notesOnNoise({ noise_estimate_seconds: seconds }: SimulationSpec): string[] {
  if (seconds === undefined) return [];
  return [
    `Each case estimates its noise curves from ${seconds} s of its own strain, or more if its signal needs more.`,
  ];
}

function casesOfTable(table: InjectionTable, selection: TableSelection, seed: number, injector: Injector): CaseList {
  const { rows, note } = selectRows(table, selection, seed, injector);
  const prior = selection.resample_to_prior;
  const rules = { ...injector, prior };
  const groups = new Map<string, SimulatedCase[]>();
  for (const row of rows) {
    const injection = injectionOfRow(table, row, seed, rules);
    const group = classOfRow(table, row);
    const cases = groups.get(group) ?? [];
    cases.push({ id: numbered("row", row), group, rank: cases.length, injection, ...(prior && { prior }) });
    groups.set(group, cases);
  }
  return { cases: interleaved([...groups.values()]), notes: [note, ...notesOnRows(table, rows, rules)] };
}

/** Every case of a spec. `table` is the contents of the file that its `injections` names. */
export function listCases(spec: SimulationSpec, seed: number, table?: InjectionTable): CaseList {
  const { population, injections } = spec;
  if (population) {
    const notes = population.groups.flatMap((group) => notesOnGroup(group, injectorOf(spec, group)));
    return { cases: interleaved(population.groups.map(casesOfGroup)), notes: [...notes, ...notesOnNoise(spec)] };
  }
  if (injections && table) {
    const { cases, notes } = casesOfTable(table, injections, seed, injectorOf(spec));
    return { cases, notes: [...notes, ...notesOnNoise(spec)] };
  }
  throw new InputError("The spec has no signals to simulate. Give it a population or injections.");
}
