// Writes campaigns/o4a-*.json from GWOSC's event list and the listing of the Zenodo record in the test data.
//   node test/reference/services/make-o4a-events.mjs && npx biome format --write campaigns/o4a-*.json
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readCatalogue } from "../../support/catalogue.mjs";

/** The paper runs these again from the LVK's starting frequencies, which it does not print. The LVK's files hold them. */
const RERUNS = ["GW230709_122727", "GW231001_140220", "GW240107_013215"];

const dataFolder = process.env.CHIRPSCAN_TEST_DATA ?? "../shared";
const listing = JSON.parse(
  readFileSync(join(dataFolder, "data/real/catalog/zenodo_16053484_GWTC-4.0_PE_listing.json")),
);

const events = readCatalogue(dataFolder)
  .filter(({ catalog, medians }) => catalog === "GWTC-4.0" && medians.mass_1_source)
  .sort((a, b) => a.gps - b.gps)
  .map(({ name, version }) => {
    const { key, checksum, size } = listing.files.find((file) => file.key.includes(`-${name}-`));
    const reference = { zenodo: Number(listing.record), file: key, md5: checksum.replace("md5:", ""), bytes: size };
    return { name, gwosc: `${name}-v${version}`, reference };
  });
const reruns = events
  .filter(({ name }) => RERUNS.includes(name))
  .map((event) => ({ ...event, name: `${event.name}-raised-f-low`, f_low: "reference" }));

const description = [
  `The ${events.length} O4a events of GWTC-4.0 that have parameter estimates, against the LVK's posteriors.`,
  "The paper has the 71 of them that MBTA also found online; the catalogue does not say which those are.",
  "It also used online strain and MBTA's triggers, where this uses the released strain and the catalogue's masses.",
  `${reruns.length} events run a second time, from the starting frequencies that the LVK's files record.`,
  "Strain, event list (doi:10.7935/aes8-px89) and posteriors",
  `(doi:${listing.doi}) are the LIGO-Virgo-KAGRA Collaboration's, under CC BY 4.0.`,
].join(" ");

const prior = { distance_prior: "comoving" };
const spec = {
  name: "o4a-events",
  description,
  seed: 1,
  presets: ["paper", "coherent"],
  waveform: "IMRPhenomD",
  prior,
};
writeFileSync("campaigns/o4a-events.json", JSON.stringify({ ...spec, events: [...events, ...reruns] }, null, 2));

const medians = {
  name: "o4a-medians",
  description:
    `The ${events.length} O4a events of GWTC-4.0 that have parameter estimates, against the medians and intervals that GWOSC lists. ` +
    "Strain and event list (doi:10.7935/aes8-px89) are the LIGO-Virgo-KAGRA Collaboration's, under CC BY 4.0.",
  seed: 1,
  prior,
  reference: "gwosc",
  events: events.map(({ name, gwosc }) => ({ name, gwosc })),
};
writeFileSync("campaigns/o4a-medians.json", JSON.stringify(medians));
