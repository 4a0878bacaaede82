import { type Content, markup } from "../../markup.ts";
import { fixed, percent, significant } from "../../notation.ts";
import { facts, table } from "../../page.ts";
import type { SearchTally } from "../search-tally.ts";
import type { ReportSection } from "./common.ts";

function listOf(title: string, order: string, count: number, headings: string[], rows: string[][]): Content {
  if (count === 0) return undefined;
  const extent = rows.length < count && `: ${fixed(rows.length, 0)} of ${fixed(count, 0)}`;
  return markup`<h3>${title} <small>${order}${extent}</small></h3><div class="tall">${table(headings, rows)}</div>`;
}

export function searchSection(tally: SearchTally | undefined): ReportSection | undefined {
  if (!tally) return undefined;
  const missed = tally.missed_injections.map(({ id, time, chirp_mass, distance }) => [
    id,
    time.toFixed(2),
    significant(chirp_mass),
    significant(distance),
  ]);
  const unmatched = tally.unmatched_triggers.map(({ name, time, chirp_mass, snr, far }) => [
    name,
    time.toFixed(2),
    significant(chirp_mass),
    fixed(snr, 1),
    far && far < 0.001 ? far.toExponential(1).replace("-", "−") : significant(far, 2),
  ]);
  const shared = ["GPS time", "Chirp mass (M☉)"];
  const body = markup`<p>An injection is found if a trigger lies within ${tally.match_window} s of it${
    tally.far_max !== null && `, with a false alarm rate under ${tally.far_max} per year`
  }. Only those are followed up, each from its most significant trigger. An injection at a time that the search did not
analyse counts as missed.</p>
${facts({
  Injections: fixed(tally.injections, 0),
  Found: `${fixed(tally.found, 0)} (${percent(tally.found / tally.injections)})`,
  Missed: fixed(tally.missed, 0),
  Triggers: fixed(tally.triggers, 0),
  "Above the threshold's rate": tally.far_max !== null && fixed(tally.above_far_max, 0),
  "Further ones at an injection": fixed(tally.repeated, 0),
  Unmatched: fixed(tally.unmatched, 0),
})}
${listOf("Missed injections", "The strongest first", tally.missed, ["Injection", ...shared, "Distance (Mpc)"], missed)}
${listOf("Unmatched triggers", "The most significant first", tally.unmatched, ["Trigger", ...shared, "SNR", "False alarms per year"], unmatched)}`;
  return { id: "search", title: "What the search found", body, figures: [] };
}
