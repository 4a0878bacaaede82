// Pieces of messages. What a file holds may be long or unprintable, so it is never pasted in as it is.

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 30;

export function printable(text: string, longest = LONGEST_QUOTE): string {
  const shown = text.slice(0, longest).replace(/\p{Cc}/gu, " ");
  return text.length > longest ? `${shown}...` : shown;
}

export function quoted(text: string): string {
  return `"${printable(text)}"`;
}

export function listed(names: readonly string[], longest = LONGEST_LIST): string {
  if (names.length === 0) return "none";
  const shown = names.slice(0, longest).map((name) => printable(name, 100));
  const more = names.length - shown.length;
  return shown.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** The remedy for a damaged file. */
export const FETCH_AGAIN = "Copy or download it again.";
