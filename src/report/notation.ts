// How numbers and stages are written on a page. A missing number is a dash, never NaN.
import type { StageName } from "../follow-up/results.ts";
import type { Interval } from "../inference/parameters.ts";

type Optional = number | null | undefined;

export const MISSING = "–";

export function isNumber(value: Optional): value is number {
  return Number.isFinite(value);
}

export function fixed(value: Optional, decimals: number): string {
  if (!isNumber(value)) return MISSING;
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split(".");
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** The decimals that show `digits` significant figures of `value`. */
function decimalsFor(value: number, digits: number): number {
  const magnitude = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))));
  return Math.min(8, Math.max(0, digits - 1 - magnitude));
}

/** To `digits` significant figures, but with every digit before the point. */
export function significant(value: Optional, digits = 3): string {
  return isNumber(value) ? fixed(value, decimalsFor(value, digits)) : MISSING;
}

export function percent(fraction: Optional, decimals = 0): string {
  return isNumber(fraction) ? `${fixed(100 * fraction, decimals)}%` : MISSING;
}

export function signedPercent(fraction: Optional, decimals = 1): string {
  const text = percent(fraction, decimals);
  return /^[0.]*[1-9]/.test(text) ? `+${text}` : text;
}

export function gainPercent(fraction: Optional): string {
  return signedPercent(fraction, 2);
}

/** A probability from samples, which cannot claim certainty. */
export function chance(probability: number): string {
  if (probability < 0.01) return "<1%";
  return probability > 0.99 ? ">99%" : percent(probability);
}

export function pValue(value: Optional): string {
  if (!isNumber(value)) return MISSING;
  if (value < 1e-15) return "<1e−15";
  return value < 0.001 ? value.toExponential(1).replace("-", "−") : significant(value, 2);
}

/** "p = 0.31" or "p < 1e−15" */
export function pStatement(value: number): string {
  return `p = ${pValue(value)}`.replace("= <", "< ");
}

/** "1 case", "2,000 cases" */
export function counted(count: number, noun: string): string {
  return `${fixed(count, 0)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "H1, L1 and V1" */
export function listed(items: string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** An interval's three numbers, with the decimals that show two figures of its width. */
export function intervalDigits({ median, low, high }: Interval): Record<keyof Interval, string> {
  const decimals = high > low ? decimalsFor((high - low) / 2, 2) : decimalsFor(median, 4);
  return { median: fixed(median, decimals), low: fixed(low, decimals), high: fixed(high, decimals) };
}

const STAGE_LABELS: Record<string, string> = {
  search: "Injection and stand-in search",
  iteration_1: "Iteration 1",
  posterior_1: "Posterior 1",
  iteration_2: "Iteration 2",
  posterior_2: "Posterior 2",
  coherent: "Coherent stage",
  trigger_sky_map: "Trigger's sky map",
  sky_map: "Sky map",
  source: "Source frame and classes",
} satisfies Record<StageName | "search", string>;

export function stageLabel(stage: string): string {
  return STAGE_LABELS[stage] ?? stage.charAt(0).toUpperCase() + stage.slice(1).replaceAll("_", " ");
}
