import { gpsSeconds, gpsTime } from "../../detectors/gps-time.ts";
import { formatUtc } from "../../detectors/utc.ts";
import { loudestTrigger } from "../../follow-up/filtering.ts";
import type { FollowUp, Summary } from "../../follow-up/results.ts";
import type { Interval } from "../../inference/parameters.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import { chance, counted, fixed, intervalDigits, listed, significant } from "../notation.ts";
import { facts, notice } from "../page.ts";

const CLASS_NAMES = {
  BNS: "a binary neutron star",
  NSBH: "a neutron star and a black hole",
  BBH: "a binary black hole",
};

/** The most probable astrophysical class, and its probability if the candidate is astrophysical. */
function likeliestClass({ p_astro }: Summary): { name: keyof typeof CLASS_NAMES; probability: number } | undefined {
  const name = (["BNS", "NSBH", "BBH"] as const).reduce((best, other) =>
    p_astro[other] > p_astro[best] ? other : best,
  );
  const astrophysical = p_astro.BNS + p_astro.NSBH + p_astro.BBH;
  return astrophysical > 0 ? { name, probability: p_astro[name] / astrophysical } : undefined;
}

function inWords(summary: Summary, networkSnr: number): Markup {
  const { posterior, em_bright, sky } = summary;
  const likeliest = likeliestClass(summary);
  const [heavier, lighter] = [posterior.mass_1_source, posterior.mass_2_source].map((mass) =>
    significant(mass?.median, 2),
  );
  const terrestrial =
    summary.p_terrestrial === null &&
    " The chance that it is terrestrial is unknown: only a search's background can give that.";
  const kind = likeliest
    ? markup`most likely <b>${CLASS_NAMES[likeliest.name]}</b> (${chance(likeliest.probability)})`
    : "a binary";
  const subSolar =
    em_bright.HasSSM > 0.1 && ` There is a ${chance(em_bright.HasSSM)} chance of a body lighter than the Sun.`;
  return markup`The best template has a network SNR of ${fixed(networkSnr, 1)} in ${listed(summary.detectors)}.
If the signal is astrophysical, its source is ${kind} of about ${heavier} and ${lighter}&nbsp;M☉,
some ${roughly(posterior.luminosity_distance?.median ?? sky.distmean)}&nbsp;Mpc away.
The chance that it left matter outside the remnant, which a bright counterpart needs, is ${chance(em_bright.HasRemnant)}.${subSolar}${terrestrial}`;
}

function noSignalInWords({ search, detectors }: Summary, networkSnr: number): Markup {
  const where = search ? `A search within ${search.time_window} s of the time` : "The trigger";
  return markup`<b>No signal was found.</b> ${where} led to a peak with a network SNR of ${fixed(networkSnr, 1)} in
${listed(detectors)}, which may well be noise or a glitch. The files beside this page describe that peak, but its masses,
class and place on the sky mean nothing unless something else shows that it is real.`;
}

function roughly(value: number): string {
  return significant(Number(value.toPrecision(2)), 2);
}

function tile(name: string, value: string, detail: string): Markup {
  return markup`<div><dt>${name}</dt><dd><b>${value}</b><small>${detail}</small></dd></div>`;
}

function intervalTile(name: string, interval: Interval | undefined, unit = ""): Content {
  if (!interval) return undefined;
  const { median, low, high } = intervalDigits(interval);
  return tile(name, `${median} ${unit}`, `90%: ${low} to ${high}`);
}

function tiles({ posterior, sky }: Summary, { triggers }: FollowUp["coinc"], networkSnr: number): Markup {
  return markup`<dl class="tiles">
${tile("Network SNR", fixed(networkSnr, 1), triggers.map(({ detector, snr }) => `${detector}\u00a0${fixed(snr, 1)}`).join(", "))}
${tile("90% sky area", `${significant(sky.area90, 2)} deg²`, `50%: ${significant(sky.area50, 2)} deg²`)}
${intervalTile("Distance", posterior.luminosity_distance, "Mpc")}
${intervalTile("Source chirp mass", posterior.chirp_mass_source, "M☉")}
${intervalTile("Mass ratio", posterior.mass_ratio)}
${intervalTile("Effective spin", posterior.chi_eff)}
</dl>`;
}

/** The result in words and numbers, and what to beware of. */
export function opening({ summary, coinc }: FollowUp): Markup {
  const { signal_found, warnings } = summary;
  const peak = loudestTrigger(coinc).time;
  const time = gpsTime(peak.epoch, Math.round(1000 * peak.offsetSeconds) / 1000);
  const networkSnr = Math.hypot(...coinc.triggers.map(({ snr }) => snr));
  const items = warnings.map((warning) => markup`<li>${warning}</li>`);
  return markup`<p class="lede">${(signal_found ? inWords : noSignalInWords)(summary, networkSnr)}</p>
${warnings.length > 0 && notice("warning", markup`<b>${counted(warnings.length, "warning")}</b><ul>${items}</ul>`)}
${signal_found && tiles(summary, coinc, networkSnr)}
${facts({
  "Peak (UTC)": formatUtc(time).replace("T", " ").slice(0, -3),
  "Peak (GPS)": gpsSeconds(time).toFixed(3),
  "From the time given": summary.search && `${fixed(summary.search.time_offset, 3)} s`,
  Preset: summary.preset,
  Waveform: summary.waveform,
  "Effective samples": fixed(summary.effective_samples, 0),
  Warnings: warnings.length === 0 && "none",
})}`;
}
