// Where simulated tides can come from. The command line reads this at start-up, so it stands apart from the spec.
import { EQUATION_OF_STATE_NAMES } from "../source/equations-of-state.ts";

export const TIDES_FROM_PRIOR = "prior";
export const TIDE_ORIGINS: readonly string[] = [TIDES_FROM_PRIOR, ...EQUATION_OF_STATE_NAMES];

/** One of `TIDE_ORIGINS` in any letter case, as it is spelt there. */
export function tideOriginNamed(name: string): string | undefined {
  return TIDE_ORIGINS.find((origin) => origin.toLowerCase() === name.trim().toLowerCase());
}
