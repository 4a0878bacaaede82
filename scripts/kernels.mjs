// Each src/**/NAME/kernels/index.ts (AssemblyScript) becomes the module `#kernels/NAME`: its bytes and its signatures.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { BOUNDS_PATH, withBoundsChecks } from "./kernel-checks.mjs";
import { declarationsOf, exportedFunctions, moduleOf } from "./kernel-signatures.mjs";
import { whenChanged } from "./stamps.mjs";

const IS_CHECKED = Boolean(process.env.CHIRPSCAN_CHECKED_KERNELS);
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--use", "abort="];
const CHECKS = IS_CHECKED
  ? ["--debug", "--uncheckedBehavior", "never"]
  : ["--noAssert", "--uncheckedBehavior", "always"];
const OWN_SOURCES = [
  "scripts/kernels.mjs",
  "scripts/kernel-signatures.mjs",
  ...(IS_CHECKED ? ["scripts/kernel-checks.mjs", BOUNDS_PATH] : []),
];

/** A file and all that it imports, however indirectly. */
function sourcesOf(path, found = new Set()) {
  if (found.has(path)) return found;
  found.add(path);
  for (const [, name] of readFileSync(path, "utf8").matchAll(/ from "(\.[^"]+)"/g)) {
    sourcesOf(posix.join(posix.dirname(path), `${name}.ts`), found);
  }
  return found;
}

async function compile(name, entryPath) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  let functions;
  const { error, stderr } = await asc.main([entryPath, "--outFile", "kernels.wasm", ...FLAGS, ...CHECKS], {
    transforms: [{ afterInitialize: (program) => (functions = exportedFunctions(program, entryPath)) }],
    readFile(path) {
      if (!existsSync(path)) return null;
      const source = readFileSync(path, "utf8");
      return IS_CHECKED ? withBoundsChecks(source, path, path === entryPath) : source;
    },
    writeFile: (_name, contents) => (binary = Buffer.from(contents)),
  });
  if (error) throw new Error(`The ${name} kernels do not compile: ${error.message}\n${stderr}`);
  mkdirSync("dist/kernels", { recursive: true });
  writeFileSync(`dist/kernels/${name}.d.ts`, declarationsOf(functions));
  writeFileSync(`dist/kernels/${name}.js`, moduleOf(functions, binary, IS_CHECKED));
}

/** Compiles the kernels whose sources changed. */
export async function buildKernels() {
  const entryPaths = readdirSync("src", { recursive: true })
    .map((path) => `src/${path.replaceAll(sep, "/")}`)
    .filter((path) => path.endsWith("/kernels/index.ts"));
  for (const entryPath of entryPaths) {
    const name = entryPath.split("/").at(-3);
    await whenChanged(`kernels-${name}`, [...sourcesOf(entryPath), ...OWN_SOURCES], () => compile(name, entryPath));
  }
}
