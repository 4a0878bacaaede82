// Works out how a text table is laid out, from its first lines.
import { InputError } from "../../errors.ts";
import { unitsRow } from "../table/stated-units.ts";
import { type Delimiter, leavesQuoteOpen, splitCells } from "./cells.ts";
import { type DecimalMark, decimalMarkOf, parseNumber } from "./numbers.ts";

/** In order of preference: a semicolon or a tab is never a decimal mark, while a comma may be. */
const DELIMITERS: Delimiter[] = [";", "\t", "|", ",", " "];

const ROWS_SAMPLED = 40;

export interface Layout {
  delimiter: Delimiter;
  mark: DecimalMark;
  /** Without the empty cells at the end of every row. */
  columnCount: number;
  header?: string[];
  /** The cells of a row of units that goes with the header. */
  units?: string[];
  /** The titles, comments and header above the first row. */
  preamble: string[];
}

/** A spreadsheet's error values start with # too, and are no comments. */
export function isComment(line: string): boolean {
  return /^\s*"?(#(?!N\/A|DIV\/0|VALUE!|REF!|NUM!|NAME\?)|%|\/\/)/.test(line);
}

export function isBlank(line: string): boolean {
  return /^[\s,;|"]*$/.test(line);
}

export function layoutOf(firstLines: readonly string[], origin: string, given?: Delimiter): Layout {
  const lines = withQuotedBreaksJoined(firstLines);
  const content = lines.filter((line) => !isComment(line) && !isBlank(line));
  // The last lines are the ones least likely to be titles.
  const sample = content.slice(-ROWS_SAMPLED);
  const delimiter = given ?? bestDelimiter(sample);
  const sampleRows = sample.map((line) => splitCells(line, delimiter));
  const mark = decimalMarkOf(sampleRows.flat());

  const numbersIn = (cells: string[]): number => cells.filter((cell) => isNumber(cell, mark)).length;
  const counts = sampleRows.map(numbersIn);
  const most = Math.max(0, ...counts);
  if (most === 0) {
    throw new InputError(`${origin}: it holds no rows of numbers. Give columns split by spaces, commas or semicolons.`);
  }
  const model = sampleRows[counts.lastIndexOf(most)];
  const firstRow = lines.findIndex((line) => !isComment(line) && isRowLike(splitCells(line, delimiter), model, mark));

  const preamble = lines.slice(0, Math.max(0, firstRow));
  const cells = splitCells(lines[preamble.length], delimiter);
  const titles = preamble.filter((line) => !unitsRow(line, delimiter));
  const header = headerIn(titles, delimiter, filledCount(cells), cells.length);
  return {
    delimiter,
    mark,
    columnCount: header?.length ?? filledCount(model),
    header,
    units: header && unitsIn(preamble, header, delimiter),
    preamble: preamble.flatMap((line) => line.split("\n")),
  };
}

function isNumber(cell: string, mark: DecimalMark): boolean {
  return cell !== "" && parseNumber(cell, mark) !== undefined;
}

/** Tells a row, even a damaged one that must not vanish as a title, from a title such as "Run 4". */
function isRowLike(cells: string[], model: string[], mark: DecimalMark): boolean {
  const underNumbers = cells.filter((_, column) => column >= model.length || isNumber(model[column], mark));
  const numbers = underNumbers.filter((cell) => isNumber(cell, mark));
  const words = underNumbers.filter((cell) => /^\p{L}/u.test(cell) && !isNumber(cell, mark));
  const hasFraction = numbers.some((cell) => /[.,]|e-/i.test(cell));
  return numbers.length > words.length || (hasFraction && cells.length === model.length);
}

/** A quoted cell may run over several lines. A quotation mark that is never closed joins nothing. */
function withQuotedBreaksJoined(lines: readonly string[]): string[] {
  const joined: string[] = [];
  for (let first = 0; first < lines.length; first++) {
    const opens = !isComment(lines[first]) && leavesQuoteOpen(lines[first]);
    const last = opens ? lines.findIndex((line, index) => index > first && leavesQuoteOpen(line)) : -1;
    joined.push(last < 0 ? lines[first] : lines.slice(first, last + 1).join("\n"));
    first = Math.max(first, last);
  }
  return joined;
}

/** The delimiter that leaves the least text outside numbers. */
function bestDelimiter(sample: readonly string[]): Delimiter {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = sample.map((line) => splitCells(line, delimiter)).filter((cells) => cells.length > 1);
    const cells = rows.flat();
    const mark = delimiter === "," ? "." : decimalMarkOf(cells);
    const numbers = cells.filter((cell) => parseNumber(cell, mark) !== undefined);
    // Tabs that only line columns up leave empty cells, unevenly.
    const uneven = delimiter === "\t" && isPadded(rows);
    return uneven ? 0 : numbers.reduce((total, cell) => total + cell.length + 1, 0);
  });
  const best = Math.max(...scores);
  return best === 0 ? " " : DELIMITERS[scores.findIndex((score) => score >= 0.95 * best)];
}

function isPadded(rows: string[][]): boolean {
  const numberRows = rows.filter((cells) => cells.some((cell) => /^[+-]?\d/.test(cell)));
  const widths = new Set(numberRows.map((cells) => cells.length));
  const filled = new Set(numberRows.map((cells) => cells.filter(Boolean).length));
  return widths.size > 1 && filled.size === 1;
}

function filledCount(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** The last line above the rows that has a name for each column. A line that is not a comment comes first. */
function headerIn(preamble: string[], delimiter: Delimiter, fewest: number, most: number): string[] | undefined {
  const candidates = [...preamble.filter(isComment), ...preamble.filter((line) => !isComment(line))];
  for (const line of candidates.reverse()) {
    // numpy.savetxt puts "# " before a header, which need not use the rows' delimiter.
    const text = line.replace(/^\s*(#+|%+|\/\/) */, "");
    for (const splitter of new Set<Delimiter>([delimiter, "\t", ",", " "])) {
      const cells = splitCells(splitter === " " ? withRemarksJoined(text) : text, splitter);
      const names = cells.slice(0, filledCount(cells));
      if (names.length >= fewest && names.length <= most && /\p{L}/u.test(text)) return names;
    }
  }
  return undefined;
}

/** A line that is no comment, between the header and the rows, needs only one unit to be a row of them. */
function unitsIn(preamble: string[], header: string[], delimiter: Delimiter): string[] | undefined {
  const headerLine = preamble.findLastIndex((line) => splitCells(line, delimiter)[0] === header[0]);
  const isUnderHeader = (line: string, index: number): boolean =>
    headerLine >= 0 && index > headerLine && !isComment(line);
  return preamble
    .map((line, index) => unitsRow(line, delimiter, isUnderHeader(line, index) ? 0 : undefined))
    .findLast(Boolean);
}

/** Between spaces, "distance (Gpc)" and "mass1 [solar masses]" are one name each. */
function withRemarksJoined(header: string): string {
  if (header.includes('"')) return header;
  return header.replace(/(?<=\S) ?([([][^()[\]]{0,40}[)\]])/g, (_, remark: string) => remark.replaceAll(" ", "_"));
}
