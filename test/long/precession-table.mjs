// The table of docs/validation.md for the campaign `precession`. Run from the root:
//   node test/long/precession-table.mjs CAMPAIGN_FOLDER
// Rows are sorted by what the data show, the SNR and the median mass ratio, so a right model would hold 90% in each.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";

const SNR_EDGES = [0, 16, 26, Number.POSITIVE_INFINITY];
const RATIO_EDGES = [0, 0.5, 1];
const PARAMETERS = ["chirp_mass", "mass_ratio", "chi_eff", "luminosity_distance"];

const all = tableFromIPC(readFileSync(join(process.argv[2], "results.arrow"))).toArray();
const bins = (edges) => edges.slice(1).map((high, index) => [edges[index], high]);
const isWithin = (value, [low, high]) => value > low && value <= high;
const isInside = (row, name, share) => Math.abs(row[`quantile_${name}`] - 0.5) <= share / 2;
const isFarOff = (row) => PARAMETERS.slice(0, 3).some((name) => !isInside(row, name, 0.998));

function cellsOf(rows) {
  const percent = (test) => `${Math.round((100 * rows.filter(test).length) / rows.length)}%`;
  return [
    rows.length,
    ...PARAMETERS.map((name) => percent((row) => isInside(row, name, 0.9))),
    percent((row) => row.searched_prob <= 0.9),
    percent(isFarOff),
  ];
}

for (const waveform of new Set(all.map((row) => row.waveform))) {
  const ofModel = all.filter((row) => row.waveform === waveform);
  const rows = ofModel.filter((row) => row.status === "ok");
  console.log(`\n${waveform}, ${ofModel.length - rows.length} failed`);
  console.log("| SNR | Mass ratio | Signals | Chirp mass | Mass ratio | χ_eff | Distance | Sky | Far off |");
  for (const snrs of bins(SNR_EDGES)) {
    for (const ratios of [...bins(RATIO_EDGES), [0, 1]]) {
      const chosen = rows.filter((row) => isWithin(row.snr_2, snrs) && isWithin(row.median_mass_ratio, ratios));
      console.log(`| ${[snrs.join(" to "), ratios.join(" to "), ...cellsOf(chosen)].join(" | ")} |`);
    }
  }
  const farOff = rows.filter(isFarOff);
  const warnedOf = (text) => farOff.filter((row) => String(row.warnings).includes(text)).length;
  console.log(
    `Of ${farOff.length} far off, ${warnedOf("χ²")} have a bad χ² and ${warnedOf("IMRPhenomXPHM")} are doubted.`,
  );
}
