import { shellWord } from "../../../formats/shell-word.ts";
import { type Markup, markup } from "../../markup.ts";
import { counted, fixed, gainPercent, isNumber, percent, significant } from "../../notation.ts";
import type { Arm } from "../arms.ts";
import { snrGains } from "../measures/gains.ts";
import { type Oddity, worstFirst } from "../outliers.ts";
import type { Rows } from "../rows.ts";
import type { ReportSection } from "./common.ts";

/** A browser sorts this many rows in about a second, and they take about 2 MB. */
const MOST_ROWS = 4000;
const LONGEST_MESSAGE = 160;

interface Column {
  heading: string;
  /** Empty where there is no value. */
  cells: string[];
  isText?: boolean;
}

function rerunCommand(id: string, preset: string, waveform: string): string {
  const folder = `rerun/${id.replace(/[^\w+-]/g, "_")}`;
  const flags = `--preset ${shellWord(preset)}${waveform && ` --waveform ${shellWord(waveform)}`} --out ${folder}`;
  // After "--", a name that starts with a dash is not taken for a flag.
  const words = id.startsWith("-") ? `${flags} -- . ${shellWord(id)}` : `. ${shellWord(id)} ${flags}`;
  return `chirpscan campaign rerun ${words}`;
}

function columnsOf(rows: Rows, oddities: Oddity[], arms: Arm[]): Column[] {
  const numeric = (heading: string, values: Float64Array, format: (value: number) => string): Column => ({
    heading,
    cells: Array.from(values, (value) => (isNumber(value) ? format(value) : "")),
  });
  const text = (heading: string, cells: string[]): Column => ({ heading, cells, isText: true });
  const waveforms = rows.texts("waveform");
  const labels = rows
    .texts("preset")
    .map(
      (preset, row) =>
        arms.find(({ summary }) => summary.preset === preset && summary.waveform === waveforms[row])?.label ?? "",
    );
  const remarks = oddities
    .map((oddity) => oddity.describe())
    .map((remark) => (remark.length > LONGEST_MESSAGE ? `${remark.slice(0, LONGEST_MESSAGE)}…` : remark));
  const groups = rows.texts("group");
  return [
    text("What stands out", remarks),
    text("Analysis", arms.length > 1 ? labels : []),
    text(
      "Group",
      rows.texts("true_class").map((name, row) => groups[row] || name),
    ),
    text("Detectors", rows.texts("detectors")),
    numeric("Trigger SNR", rows.numbers("trigger_snr"), (snr) => fixed(snr, 1)),
    numeric("SNR gain", snrGains(rows, 2), gainPercent),
    numeric("True chirp mass (M☉)", rows.numbers("true_chirp_mass"), (mass) => significant(mass, 4)),
    numeric("Median chirp mass (M☉)", rows.numbers("median_chirp_mass"), (mass) => significant(mass, 4)),
    numeric("Effective samples", rows.numbers("effective_samples"), (count) => fixed(count, 0)),
    numeric("90% area (deg²)", rows.numbers("area90"), (area) => significant(area, 2)),
    numeric("Searched area (deg²)", rows.numbers("searched_area"), (area) => significant(area, 2)),
    numeric("Overlap in masses", rows.numbers("overlap_masses"), (overlap) => percent(overlap, 1)),
    numeric("CPU (s)", rows.numbers("cpu_seconds"), (seconds) => fixed(seconds, 2)),
  ].filter(({ cells }) => cells.some(Boolean));
}

function headingCell(heading: string, isText?: boolean): Markup {
  return markup`<th scope="col"${isText && markup` class="text"`}><button type="button">${heading}</button></th>`;
}

export function casesSection(all: Rows, arms: Arm[]): ReportSection | undefined {
  if (all.count === 0) return undefined;
  const oddities = worstFirst(all).slice(0, MOST_ROWS);
  const rows = all.pick(oddities.map(({ row }) => row));
  const columns = columnsOf(rows, oddities, arms);
  const [ids, presets, waveforms, choices] = ["id", "preset", "waveform", "waveform_choice"].map((name) =>
    rows.texts(name),
  );
  const commands = ids.map((id, row) => rerunCommand(id, presets[row], choices[row] ? "" : waveforms[row]));
  const lines = ids.map((id, row) => {
    const cells = columns.map(({ cells, isText }) => {
      if (cells[row].startsWith("Failed: "))
        return markup`<td class="text"><span class="message rejected">${cells[row]}</span></td>`;
      return markup`<td${isText && markup` class="text"`}>${cells[row]}</td>`;
    });
    const name = markup`<td class="text"><button type="button">${id}</button></td>`;
    return markup`<tr data-command="${commands[row]}"><td>${row + 1}</td>${name}${cells}</tr>\n`;
  });
  const headings = columns.map(({ heading, isText }) => headingCell(heading, isText));
  const extent =
    rows.count < all.count &&
    ` These are the worst ${fixed(rows.count, 0)} of ${counted(all.count, "run")}; results.parquet holds them all.`;
  const body = markup`<p>The worst come first: failures, then those whose truth lies at the highest credible level,
or that agree least with their reference. Among many cases, a few reach 99.9% by chance.${extent}</p>
<p>Choose a heading to sort, or a case for the command that reruns it and writes its candidate page.
Run that in the campaign's folder.</p>
<code class="command" id="rerun" aria-live="polite">${commands[0]}</code>
<input type="search" id="filter" placeholder="Filter the cases" aria-label="Filter the cases">
<div class="scroll cases" tabindex="0"><table id="case-table">
<thead><tr>${headingCell("Rank")}${headingCell("Case", true)}${headings}</tr></thead>
<tbody>${lines}</tbody></table></div>`;
  return { id: "cases", title: "Cases", body, figures: [] };
}
