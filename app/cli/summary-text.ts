import type { Summary } from "../../src/follow-up/results.ts";
import type { Interval } from "../../src/inference/parameters.ts";

/** With two significant digits of the interval's width. */
function withInterval({ median, low, high }: Interval, unit = ""): string {
  const decimals = Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(high - low || 1e-3))));
  return `${median.toFixed(decimals)}${unit} (${low.toFixed(decimals)} to ${high.toFixed(decimals)})`;
}

function percentages(probabilities: object): string {
  return Object.entries(probabilities)
    .map(([name, probability]) => `${name} ${(100 * probability).toFixed(0)}%`)
    .join(", ");
}

/** The result in a few lines, for a terminal. Intervals hold 90%. */
export function summaryText(summary: Summary): string {
  const { posterior, sky, trigger, iterations } = summary;
  const parameters: [string, Interval | undefined, string?][] = [
    ["chirp mass", posterior.chirp_mass, " M☉"],
    ["source mass 1", posterior.mass_1_source, " M☉"],
    ["source mass 2", posterior.mass_2_source, " M☉"],
    ["effective spin", posterior.chi_eff],
    ["distance", posterior.luminosity_distance, " Mpc"],
  ];
  const snrs = [trigger, ...iterations].map(({ network_snr }) => network_snr.toFixed(2)).join(" → ");
  const bayes = summary.log_bayes_factor === undefined ? "" : `, ln B ${summary.log_bayes_factor.toFixed(1)}`;
  const lines = [
    ["network SNR", `${snrs} in ${summary.detectors.join(", ")}${bayes}`],
    ...parameters.flatMap(([name, interval, unit]) => (interval ? [[name, withInterval(interval, unit)]] : [])),
    ["90% sky area", `${Number(sky.area90.toPrecision(3))} deg²`],
    ["class", percentages(summary.p_astro)],
    ["properties", percentages(summary.em_bright)],
    [
      "analysis",
      `${summary.preset}, ${summary.effective_samples.toFixed(0)} effective samples, ${summary.cpu_seconds.toFixed(2)} s of CPU`,
    ],
    ...(summary.stability ?? []).map(({ f_low, overlaps }) => [
      `from ${f_low} Hz`,
      `overlaps ${percentages(overlaps)}`,
    ]),
  ];
  return lines.map(([label, value]) => `${label.padEnd(16)}${value}`).join("\n");
}
