// The cases of a campaign on a search's own output: the injections that one of its triggers matches in time.
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { gpsSeconds } from "../../detectors/gps-time.ts";
import { type ByDetector, detectorEntries } from "../../detectors/names.ts";
import { InputError } from "../../errors.ts";
import { gpsText } from "../../formats/gps-text.ts";
import { readInjections } from "../../formats/injections/read.ts";
import { readSearchTriggers } from "../../formats/search-triggers/read.ts";
import type { ReportedTrigger } from "../../formats/search-triggers/reported.ts";
import { countAtMost, maximum } from "../../numerics/arrays.ts";
import type { SearchTally } from "../../report/campaign/search-tally.ts";
import { numbered } from "../../simulation/cases.ts";
import type { Injection, InjectionTable } from "../../simulation/injection.ts";
import { classOfRow, givenInjectionOfRow } from "../../simulation/table-row.ts";
import { chirpMass } from "../../waveforms/binary.ts";
import type { ListedCase } from "../store/manifest.ts";
import { type EventSpec, filesOf, type SearchOutputSpec } from "./event-spec.ts";

/** Every worker reads the manifest, which holds these lists. */
const MOST_LISTED = 100;

export interface MatchedCase extends ListedCase {
  injection: Injection;
  trigger: ReportedTrigger;
}

interface Matching {
  /** By the injection's row. */
  found: Map<number, ReportedTrigger>;
  /** The most significant first. */
  unmatched: ReportedTrigger[];
}

function bySignificance(a: ReportedTrigger, b: ReportedTrigger): number {
  const rateOf = ({ farPerYear = Number.MAX_VALUE }: ReportedTrigger): number => farPerYear;
  return rateOf(a) - rateOf(b) || (b.networkSnr ?? 0) - (a.networkSnr ?? 0);
}

/** A trigger goes to the nearest injection within the window, and an injection keeps its most significant trigger. */
export function matchByTime(times: Float64Array, triggers: ReportedTrigger[], windowSeconds: number): Matching {
  const rows = [...times.keys()].sort((a, b) => times[a] - times[b]);
  const ascending = rows.map((row) => times[row]);
  const matching: Matching = { found: new Map(), unmatched: [] };
  for (const trigger of triggers.toSorted(bySignificance)) {
    const seconds = gpsSeconds(trigger.time);
    const gapTo = (place: number): number => Math.abs((ascending[place] ?? Infinity) - seconds);
    const next = countAtMost(ascending, seconds);
    const nearest = gapTo(next - 1) <= gapTo(next) ? next - 1 : next;
    if (gapTo(nearest) > windowSeconds) matching.unmatched.push(trigger);
    else if (!matching.found.has(rows[nearest])) matching.found.set(rows[nearest], trigger);
  }
  return matching;
}

function significantAmong(
  triggers: ReportedTrigger[],
  { far_max, triggers: origin }: SearchOutputSpec,
): ReportedTrigger[] {
  if (far_max === undefined) return triggers;
  const unrated = triggers.find(({ farPerYear }) => farPerYear === undefined);
  if (!unrated) return triggers.filter(({ farPerYear = 0 }) => farPerYear < far_max);
  throw new InputError(
    `search_output.far_max: in ${origin}, ${unrated.name} has no false alarm rate. Give each trigger one, or drop the key.`,
  );
}

/** Those that a search should least have missed come first: an inspiral's amplitude goes as Mc^(5/6) / distance. */
function missedInjections(
  table: InjectionTable,
  times: Float64Array,
  { found }: Matching,
): SearchTally["missed_injections"] {
  const amplitudeOf = (one: { chirp_mass: number; distance: number }): number =>
    one.chirp_mass ** (5 / 6) / one.distance;
  return [...times.keys()]
    .filter((row) => !found.has(row))
    .map((row) => ({
      id: numbered("row", row),
      time: times[row],
      chirp_mass: chirpMass({ mass1: table.mass1[row], mass2: table.mass2[row] }),
      distance: table.distanceMpc[row],
    }))
    .sort((a, b) => amplitudeOf(b) - amplitudeOf(a))
    .slice(0, MOST_LISTED);
}

function spanOf(times: ArrayLike<number>): string {
  const first = -maximum(Array.from(times, (time) => -time));
  return `GPS ${first.toFixed(1)} to ${maximum(times).toFixed(1)}`;
}

export async function listMatches(
  output: SearchOutputSpec,
  seed: number,
  specFolder: string,
): Promise<{ cases: MatchedCase[]; notes: string[]; tally: SearchTally }> {
  const absent = [output.strain, output.psd, output.asd]
    .flatMap((given) => filesOf(given, specFolder))
    .find(({ path }) => !existsSync(path));
  if (absent)
    throw new InputError(`search_output: ${absent.path} does not exist. Check the path, which starts at the spec.`);
  const table = await readInjections(resolve(specFolder, output.injections), seed);
  const times = table.timeGps;
  if (!times) throw new InputError(`${table.origin}: it has no times to match the triggers with. Add geocent_time.`);
  const { triggers, account } = await readSearchTriggers(resolve(specFolder, output.triggers));
  const significant = significantAmong(triggers, output);
  const matching = matchByTime(times, significant, output.match_window);
  const { found, unmatched } = matching;
  if (found.size === 0) {
    const which = output.far_max === undefined ? "" : `, of which ${significant.length} are under far_max,`;
    throw new InputError(
      `search_output: none of the ${triggers.length} triggers${which} is within ${output.match_window} s of an injection. The ` +
        `triggers span ${spanOf(triggers.map(({ time }) => gpsSeconds(time)))}, and the injections ${spanOf(times)}. ` +
        "Check that they are of one run.",
    );
  }
  const cases = [...found]
    .sort(([first], [second]) => first - second)
    .map(([row, trigger]) => ({
      id: numbered("row", row),
      group: classOfRow(table, row),
      injection: givenInjectionOfRow(table, row),
      trigger,
    }));
  const tally: SearchTally = {
    match_window: output.match_window,
    far_max: output.far_max ?? null,
    injections: times.length,
    found: found.size,
    missed: times.length - found.size,
    triggers: triggers.length,
    above_far_max: triggers.length - significant.length,
    repeated: significant.length - found.size - unmatched.length,
    unmatched: unmatched.length,
    with_classes: cases.filter(({ trigger }) => trigger.probabilities.p_bbh !== undefined).length,
    missed_injections: missedInjections(table, times, matching),
    unmatched_triggers: unmatched.slice(0, MOST_LISTED).map(({ name, time, binary, networkSnr, farPerYear }) => ({
      name,
      time: gpsSeconds(time),
      chirp_mass: chirpMass(binary),
      snr: networkSnr ?? null,
      far: farPerYear ?? null,
    })),
  };
  const notes = [
    `The search found ${tally.found} of ${tally.injections} injections, and ${tally.unmatched} of its ${significant.length} triggers${output.far_max === undefined ? "" : " under far_max"} matched none.`,
    [`The injections, ${basename(table.origin)}.`, ...(table.account ?? [])].join(" "),
    ...(account.length > 0 ? [[`The triggers, ${basename(output.triggers)}.`, ...account].join(" ")] : []),
  ];
  return { cases, notes, tally };
}

/** The event that a case is. It has the detectors of its trigger, since the others may not have been observing. */
export function eventOfMatch(output: SearchOutputSpec, { id, trigger }: MatchedCase): EventSpec {
  const { injections, triggers, match_window, far_max, ...data } = output;
  const detectors = trigger.detectors?.filter((name) => data.detectors?.includes(name) ?? true) ?? data.detectors;
  const event: EventSpec = { ...data, name: id, detectors };
  if (typeof data.strain === "object" && !Array.isArray(data.strain)) {
    const byDetector: ByDetector<string | string[]> = data.strain;
    event.strain = Object.fromEntries(
      detectorEntries(byDetector).filter(([name]) => detectors?.includes(name) ?? true),
    );
  }
  if (trigger.file !== undefined) return { ...event, trigger: join(triggers, trigger.file) };
  return { ...event, time: gpsText(trigger.time), trigger: trigger.binary };
}
