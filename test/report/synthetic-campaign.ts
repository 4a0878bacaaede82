// Tables of results with known properties: Gaussian posteriors, exact unless asked to be narrow or shifted.
import { tabulate } from "../../src/numerics/arrays.ts";
import { Random } from "../../src/numerics/random.ts";

const CLASSES = [
  { name: "BNS", totalMass: [2.4, 4] },
  { name: "NSBH", totalMass: [6, 25] },
  { name: "BBH", totalMass: [12, 450] },
];
const PARAMETERS = ["chirp_mass", "chirp_mass_source", "total_mass_source", "symmetric_mass_ratio", "chi_eff"];

/** Abramowitz and Stegun 26.2.17, good to 1e-7. */
function normalCumulative(z) {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = (series * Math.exp(-(z ** 2) / 2)) / Math.sqrt(2 * Math.PI);
  return z > 0 ? 1 - tail : tail;
}

/** `width` and `shift` are in units of the right posterior's standard deviation. */
export function syntheticRow(index, { preset = "paper", width = 1, shift = 0, heavyBias = 0, only = "" } = {}) {
  const truth = new Random("truth", index);
  const random = new Random("result", index, preset);
  const draw = truth.uniform();
  const source = CLASSES.find(({ name }) => name === only) ?? CLASSES[Number(draw > 0.16) + Number(draw > 0.3)];
  const totalMass = source.totalMass[0] * (source.totalMass[1] / source.totalMass[0]) ** truth.uniform();
  const level = () => normalCumulative((random.normal() - shift) / width);
  const snr = 8 / truth.uniform() ** (1 / 3);
  const gain = 0.02 * Math.exp(0.6 * random.normal()) - 0.007;
  const area = 2e5 / snr ** 2;
  const areaRatio = 0.95 * Math.exp(0.15 * random.normal());
  const searched = area * truth.uniform() ** 2;
  const row = {
    id: `case-${String(index).padStart(5, "0")}`,
    preset,
    waveform: "IMRPhenomD",
    status: "ok",
    group: source.name,
    detectors: index % 20 === 7 ? "L1" : "H1,L1",
    trigger_snr: snr,
    snr_1: snr * (1 + 0.8 * gain),
    snr_2: snr * (1 + gain),
    effective_samples: (preset === "coherent" ? 2500 : 30) * Math.exp(0.3 * random.normal()),
    true_total_mass: totalMass,
    median_total_mass: totalMass * (1 + 0.05 * random.normal() + (totalMass > 200 ? heavyBias : 0)),
    true_chirp_mass: 0.42 * totalMass,
    median_chirp_mass: 0.42 * totalMass * (1 + 0.01 * random.normal()),
    searched_prob: random.uniform(),
    searched_prob_dist: level(),
    trigger_area50: area / 4,
    trigger_area90: area,
    trigger_searched_area: searched,
    area50: (areaRatio * area) / 4,
    area90: areaRatio * area,
    searched_area: 0.95 * searched * Math.exp(random.normal()),
    true_class: source.name,
    true_has_ns: source.name !== "BBH",
    true_has_remnant: source.name === "BNS",
    true_has_mass_gap: source.name === "NSBH" && totalMass < 10,
    has_ssm: index % 50 === 3 ? 0.4 : 0,
    cpu_seconds: 0.3 + 2 * random.uniform() * totalMass ** -0.5,
    seconds_iteration_1: 0.05 + 0.2 * random.uniform() * totalMass ** -0.5,
    seconds_sky_map: 0.1 * Math.exp(0.3 * random.normal()),
  };
  for (const name of PARAMETERS) row[`quantile_${name}`] = level();
  row.quantile_mass_ratio = row.quantile_symmetric_mass_ratio;
  row.quantile_luminosity_distance = row.searched_prob_dist;
  for (const [prefix, stream, noise] of [
    ["trigger_", truth, 0.35],
    ["", random, 0.25],
  ]) {
    const guess = (isTrue) => Math.min(1, Math.max(0, Number(isTrue) + noise * stream.normal()));
    for (const { name } of CLASSES) row[`${prefix}p_${name.toLowerCase()}`] = guess(name === source.name) + 1e-6;
    for (const name of ["has_ns", "has_remnant", "has_mass_gap"]) row[prefix + name] = guess(row[`true_${name}`]);
  }
  return row;
}

export function syntheticRows(count, options = {}) {
  return Array.from({ length: count }, (_, index) => syntheticRow(index, options));
}

export function failedRow(id, error) {
  return { id, preset: "paper", waveform: "IMRPhenomD", status: "failed", error };
}

/** Rows of recorded events, which have references and no truths. */
export function syntheticEvents(names) {
  const events = names.map((id, index) => {
    const random = new Random("event", index);
    const masses = (offset) => {
      const heavier = tabulate(1500, () => (30 + offset) * Math.exp(0.12 * Math.abs(random.normal())));
      return {
        mass_1_source: heavier,
        mass_2_source: heavier.map((mass) => Math.min(mass, 850 / mass + random.normal())),
      };
    };
    const measured = Object.entries(syntheticRow(index)).filter(
      ([name]) => !/^(true|quantile)_|searched|group/.test(name),
    );
    const row = { ...Object.fromEntries(measured), id, overlap_masses: 0.97 - 0.1 * index, overlap_chi_eff: 0.99 };
    return { row, pair: { id, preset: "paper", waveform: "IMRPhenomD", ours: masses(index), reference: masses(0) } };
  });
  return inputOf(
    events.map(({ row }) => row),
    { kind: "events" },
    events.map(({ pair }) => pair),
  );
}

export function inputOf(rows, run = {}, references = []) {
  const names = new Set(["error", ...Object.keys(rows.find(({ status }) => status === "ok") ?? rows[0] ?? {})]);
  const results = Object.fromEntries([...names].map((name) => [name, rows.map((row) => row[name] ?? null)]));
  const described = {
    name: "synthetic",
    seed: 1,
    version: "0.1.0",
    kind: "population",
    plannedRows: rows.length,
    followsPrior: true,
  };
  return { run: { ...described, ...run }, results, references };
}
