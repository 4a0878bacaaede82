// Checks that imports point one way, that physics does no I/O, and that no modules import each other in a ring.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

const PHYSICS = [
  "numerics",
  "detectors",
  "signal",
  "waveforms",
  "sky",
  "source",
  "bank",
  "filter",
  "search",
  "inference",
  "statistics",
];
/** An area may import from its own layer and from those before it. */
const LAYERS = [
  ["engine-settings.ts", "errors.ts", "installation.ts", ...PHYSICS],
  ["follow-up"],
  ["simulation"],
  ["formats"],
  ["report"],
  ["candidate-files", "threads"],
  ["services"],
  ["durable"],
  ["campaign"],
  ["watch"],
  ["index.ts"],
  ["activities"],
  ["workflows"],
  ["scripts"],
];
const WITHOUT_IO = [...PHYSICS, "follow-up", "simulation"];
const PURE_PACKAGES = /^(fft\.js|ml-matrix|zod|node:crypto|#kernels\/.*)$/;

const areaOf = (file) => file.split(sep)[file.startsWith("src") ? 1 : 0];
const layerOf = (file) => LAYERS.findIndex((areas) => areas.includes(areaOf(file)));

function importsOf(file) {
  const matches = readFileSync(file, "utf8").matchAll(
    /^(?:import|export) (type )?[^;]*?from "(.+)";|\bimport\("(.+?)"\)/gm,
  );
  return [...matches].map(([, typeOnly, statically, lazily]) => {
    const name = statically ?? lazily;
    return { name, typeOnly: Boolean(typeOnly), target: name.startsWith(".") ? join(dirname(file), name) : undefined };
  });
}

function faultOf(file, { name, typeOnly, target }) {
  if (!target) return WITHOUT_IO.includes(areaOf(file)) && !PURE_PACKAGES.test(name) && "must stay free of I/O";
  if (layerOf(target) > layerOf(file)) return "points the wrong way";
  return (
    areaOf(file) === "workflows" && areaOf(target) !== "workflows" && !typeOnly && "may take only types from outside"
  );
}

const files = ["src", "activities", "workflows", "scripts/app"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => file.endsWith(".ts"));
const graph = new Map(files.map((file) => [file, importsOf(file)]));
const faults = files.filter((file) => layerOf(file) < 0).map((file) => `${file} is in no layer`);
for (const [file, imports] of graph) {
  for (const each of imports)
    if (faultOf(file, each)) faults.push(`${file} imports ${each.name}: ${faultOf(file, each)}`);
}

const cleared = new Set();
function findRings(file, path) {
  if (path.includes(file)) faults.push(`a cycle: ${[...path.slice(path.indexOf(file)), file].join(" → ")}`);
  if (path.includes(file) || cleared.has(file)) return;
  for (const { target } of graph.get(file) ?? []) if (target) findRings(target, [...path, file]);
  cleared.add(file);
}
for (const file of files) findRings(file, []);

console.log(faults.join("\n") || `The imports of ${files.length} files point one way.`);
process.exitCode = faults.length > 0 ? 1 : 0;
