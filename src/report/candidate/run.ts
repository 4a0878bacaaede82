import type { FollowUp } from "../../follow-up/results.ts";
import type { Binary } from "../../waveforms/binary.ts";
import { markup } from "../markup.ts";
import { fixed, gainPercent, MISSING, significant, stageLabel } from "../notation.ts";
import { facts, type Section, table } from "../page.ts";

export function runSection({ summary }: FollowUp): Section {
  const { trigger, prior } = summary;
  const template = ({ mass1, mass2, spin1z, spin2z }: Binary): string[] => [
    significant(mass1, 4),
    significant(mass2, 4),
    fixed(spin1z, 2),
    fixed(spin2z, 2),
  ];
  const steps = [
    ["Trigger", fixed(trigger.network_snr, 2), MISSING, MISSING, ...template(trigger)],
    ...summary.iterations.map(({ network_snr: snr, templates, best }, index) => [
      index < 2 ? `Iteration ${index + 1}` : "Coherent stage",
      fixed(snr, 2),
      gainPercent(snr / trigger.network_snr - 1),
      fixed(templates, 0),
      ...template(best),
    ]),
  ];
  const headings = [
    "Loudest template",
    "Network SNR",
    "Gain",
    "Templates",
    "Primary mass (M☉)",
    "Secondary mass (M☉)",
    "Primary's spin",
    "Secondary's spin",
  ];
  const range = (ends: [number, number]): string => ends.map((end) => significant(end)).join(" to ");
  const times = Object.entries(summary.seconds).map(([stage, time]) => [stageLabel(stage), `${fixed(time, 3)} s`]);
  const body = markup`${table(headings, steps)}
${facts({
  Band: `${fixed(summary.f_low, 0)} to ${fixed(summary.f_high, 0)} Hz`,
  "Effective samples": fixed(summary.effective_samples, 0),
  "Pareto k (sound below 0.7)": fixed(summary.pareto_k, 2),
  "ln Bayes factor against Gaussian noise":
    summary.log_bayes_factor !== undefined && fixed(summary.log_bayes_factor, 1),
  "Templates searched": summary.search && fixed(summary.search.templates, 0),
  "CPU time": `${fixed(summary.cpu_seconds, 2)} s`,
})}
${
  prior &&
  markup`<h3>Limits of the prior</h3>${facts({
    "Chirp mass": `${range(prior.chirp_mass)} M☉`,
    "Mass ratio": range(prior.mass_ratio),
    Spins: `up to ${prior.spin_max}`,
    Distance: `up to ${fixed(prior.distance_max, 0)} Mpc, uniform in ${prior.distance_prior === "comoving" ? "comoving" : "Euclidean"} volume`,
  })}`
}
<h3>Time of each stage</h3>
${facts(Object.fromEntries(times))}`;
  return { id: "analysis", title: "The analysis", body };
}
