// The files that a search writes beside a trigger's.
import { basename } from "node:path";

/** What follows the trigger's name, as in G123.p_astro.json and G123.mbta.p_astro.json. */
const ENDING = /^[._-](?:(?:gstlal|mbta|pycbc|sgnl|spiir)[._-])?(p_astro|em_bright)\.json$/i;

/** A trigger file's name without its endings. */
export function stemOf(path: string): string {
  return basename(path).replace(/\.\w+(\.gz)?$/i, "");
}

/** G123.xml and G123_coinc.xml both go with G123.p_astro.json, and a plain coinc.xml with mbta.p_astro.json. */
export function isCompanion(stem: string, name: string, product: "p_astro" | "em_bright"): boolean {
  const isEnding = (text: string): boolean => ENDING.exec(text)?.[1].toLowerCase() === product;
  const follows = (start: string): boolean => name.startsWith(start) && isEnding(name.slice(start.length));
  return follows(stem) || (stem === "coinc" ? isEnding(`.${name}`) : follows(stem.replace(/[._-]coinc$/, "")));
}
