import { DETECTOR_NAMES } from "../../../detectors/names.ts";
import type { Rows } from "../rows.ts";

/** Messages that differ only in their numbers and their case's name. */
export interface Cause {
  /** The first of them. */
  message: string;
  count: number;
  /** The first few. */
  cases: string[];
}

const MOST_CAUSES = 12;
const MOST_CASES = 3;
const NUMBER_OR_DETECTOR = new RegExp(`-?\\d[\\d.,]*|\\b(${DETECTOR_NAMES.join("|")})\\b`, "g");

export function failureCauses(rows: Rows): Cause[] {
  return causesOf(rows.withStatus("failed"), "error", (text) => [text.trim() || "No error was recorded."]);
}

export function warningCauses(rows: Rows): Cause[] {
  return causesOf(rows, "warnings", (text) => text.split("\n").filter(Boolean));
}

/** The commonest first. The rarest are counted together in a last entry, so that the counts still add up. */
function causesOf(rows: Rows, column: string, messagesIn: (text: string) => string[]): Cause[] {
  const ids = rows.texts("id");
  const causes = new Map<string, Cause>();
  for (const [row, text] of rows.texts(column).entries()) {
    for (const message of messagesIn(text)) {
      const id = ids[row];
      const pattern = message.replaceAll(/\D/.test(id) ? id : "0", "0").replace(NUMBER_OR_DETECTOR, "0");
      const cause = causes.get(pattern) ?? { message, count: 0, cases: [] };
      causes.set(pattern, cause);
      cause.count++;
      if (cause.cases.length < MOST_CASES && !cause.cases.includes(id)) cause.cases.push(id);
    }
  }
  const ranked = [...causes.values()].sort((a, b) => b.count - a.count);
  if (ranked.length <= MOST_CAUSES + 1) return ranked;
  const rest = ranked.splice(MOST_CAUSES);
  const count = rest.reduce((total, cause) => total + cause.count, 0);
  return [...ranked, { message: `${rest.length} other causes: see results.parquet.`, count, cases: rest[0].cases }];
}
