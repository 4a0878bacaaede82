import { detectorEntries } from "../../../src/detectors/names.ts";
import type { Summary } from "../../../src/follow-up/results.ts";
import type { Interval } from "../../../src/inference/parameters.ts";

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

type Line = [label: string, value: string];

function findings({ posterior, sky, p_astro, p_terrestrial, em_bright }: Summary): Line[] {
  const parameters: [string, Interval | undefined, string?][] = [
    ["chirp mass", posterior.chirp_mass, " M☉"],
    ["source mass 1", posterior.mass_1_source, " M☉"],
    ["source mass 2", posterior.mass_2_source, " M☉"],
    ["effective spin", posterior.chi_eff],
    ["precessing spin", posterior.chi_p],
    ["lambda tilde", posterior.lambda_tilde],
    ["distance", posterior.luminosity_distance, " Mpc"],
  ];
  const { BNS, NSBH, BBH } = p_astro;
  const classes =
    p_terrestrial === null ? `${percentages({ BNS, NSBH, BBH })}, Terrestrial unknown` : percentages(p_astro);
  return [
    ...parameters.flatMap(([name, interval, unit]): Line[] => (interval ? [[name, withInterval(interval, unit)]] : [])),
    ["90% sky area", `${Number(sky.area90.toPrecision(3))} deg²`],
    ["class", classes],
    ["properties", percentages(em_bright)],
  ];
}

function evidenceLines({ log_bayes_factor_higher_modes, log_bayes_factor_precession }: Summary): Line[] {
  const factors = { "higher modes": log_bayes_factor_higher_modes, precession: log_bayes_factor_precession };
  return Object.entries(factors).flatMap(([name, factor]): Line[] =>
    factor === undefined ? [] : [[name, `ln B ${factor.toFixed(1)}`]],
  );
}

function searchLines({ search, signal_found, iterations }: Summary): Line[] {
  if (!search) return [];
  const extent = `${search.templates} templates within ${search.time_window} s`;
  const { snr, time } = iterations[iterations.length - 1];
  const [loudest] = detectorEntries(snr).reduce((best, other) => (other[1] > best[1] ? other : best));
  const offset = `${search.time_offset < 0 ? "" : "+"}${search.time_offset.toFixed(3)} s`;
  const merger: Line = ["merger", `GPS ${time[loudest]?.toFixed(3)} in ${loudest}, ${offset} from the time given`];
  return [["searched", extent], ...(signal_found ? [merger] : [])];
}

/** The result in a few lines, for a terminal. Intervals hold 90%. */
export function summaryText(summary: Summary): string {
  const { trigger, iterations, signal_found } = summary;
  const snrs = [trigger, ...iterations].map(({ network_snr }) => network_snr.toFixed(2)).join(" → ");
  const bayes = summary.log_bayes_factor === undefined ? "" : `, ln B ${summary.log_bayes_factor.toFixed(1)}`;
  const cost = `${summary.effective_samples.toFixed(0)} effective samples, ${summary.cpu_seconds.toFixed(2)} s of CPU`;
  const lines: Line[] = [
    ["network SNR", `${snrs} in ${summary.detectors.join(", ")}${bayes}`],
    ...searchLines(summary),
    ...(signal_found ? [...findings(summary), ...evidenceLines(summary)] : []),
    ["analysis", `${summary.preset}, ${summary.waveform}, ${cost}`],
    ...(summary.stability ?? []).map(
      ({ f_low, overlaps }): Line => [`from ${f_low} Hz`, `overlaps ${percentages(overlaps)}`],
    ),
  ];
  const table = lines.map(([label, value]) => `${label.padEnd(16)}${value}`).join("\n");
  return signal_found
    ? table
    : `No signal was found. The files describe the loudest peak, which may be noise.\n${table}`;
}
