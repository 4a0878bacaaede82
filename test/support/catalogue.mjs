// The GWOSC event list and the real strain of the test data, as the stand-in for GWOSC wants them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const MEDIANS =
  /^(mass_[12]_source|chirp_mass(_source)?|luminosity_distance|redshift|chi_eff|network_matched_filter_snr)$/;

/** The test data hold GW170608 at 1,024 Hz and GW190521 in gwpy's layout, unlike GWOSC. They are served as they are. */
const REAL_STRAIN = {
  GW150914: { run: "O1", start: 1126259446, duration: 32 },
  GW151226: { run: "O1", start: 1135136334, duration: 32 },
  GW170608: { run: "O2", start: 1180922454, duration: 64 },
  GW190521: { run: "O3a", start: 1242442951, duration: 32 },
};

export function readCatalogue(dataFolder) {
  const text = readFileSync(join(dataFolder, "data/real/catalog/gwosc_GWTC-4.0_cumulative.csv"), "utf8");
  const [names, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => {
    const row = Object.fromEntries(names.map((name, index) => [name, cells[index]]));
    const given = names.filter((name) => MEDIANS.test(name) && row[name] !== "");
    const medians = Object.fromEntries(given.map((name) => [name, Number(row[name])]));
    return { name: row.name, version: Number(row.version), catalog: row.catalog, gps: Number(row.gps), medians };
  });
}

/** The rows of GWOSC's own answer, each the newest version of its event. */
function recordedVersions(dataFolder) {
  const answer = readFileSync(join(dataFolder, "data/formats/gwosc/gwosc_v2_event-versions_EXCERPT.json"));
  return JSON.parse(answer).results.map((row) => ({ ...row, recorded: row }));
}

/** We have no record of this row. That GWTC-1 released both detectors' files under it shows in their addresses. */
const GW170608_V3 = { name: "GW170608", version: 3, catalog: "GWTC-1-confident", gps: 1180922494.5 };

function withRealStrain(event) {
  if (!REAL_STRAIN[event.name]) return { detectors: ["H1", "L1"], ...event };
  const { run, ...span } = REAL_STRAIN[event.name];
  const files = readdirSync(event.folder)
    .filter((name) => name.endsWith(".hdf5"))
    .map((name) => ({ ...span, detector: `${name[0]}1`, path: join(event.folder, name) }))
    .filter(({ detector }) => event.detectors?.includes(detector) ?? true)
    .map((file) => ({ ...file, bytes: () => readFileSync(file.path) }));
  return { ...event, run, files, detectors: files.map((file) => file.detector) };
}

/** Every event of the catalogue, as GWOSC's own row where we have that. Those with strain in the test data have files. */
export function eventsWithRealStrain(dataFolder) {
  const versions = [...readCatalogue(dataFolder), ...recordedVersions(dataFolder), GW170608_V3];
  const byId = new Map(versions.map((event) => [`${event.name}-v${event.version}`, event]));
  return [...byId.values()].map((event) =>
    withRealStrain({ ...event, folder: join(dataFolder, "data/real/strain", event.name) }),
  );
}

/**
 * What the stand-in for Zenodo serves under the file names of gwtc-early. We do not have those files: GW170608 gets
 * the LVK's samples from GWTC-1, and the others cogwheel's.
 */
export function earlyReferences(dataFolder) {
  const { events } = JSON.parse(readFileSync("campaigns/gwtc-early.json"));
  const pathOf = (name) =>
    name === "GW170608" ? "data/real/posteriors/GW170608_GWTC-1.hdf5" : `reference/${name}/samples.csv`;
  const files = events.map(({ name, reference }) => [reference.file, readFileSync(join(dataFolder, pathOf(name)))]);
  return { [events[0].reference.zenodo]: Object.fromEntries(files) };
}
