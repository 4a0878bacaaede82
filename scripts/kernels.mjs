// Each src/**/NAME/kernels/index.ts (AssemblyScript) becomes the module `#kernels/NAME`: its bytes and its signatures.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { declarationsOf, exportedFunctions, moduleOf } from "./kernel-signatures.mjs";
import { whenChanged } from "./stamps.mjs";

const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub"];
const UNCHECKED = ["--noAssert", "--use", "abort=", "--uncheckedBehavior", "always"];
const OWN_SOURCES = ["scripts/kernels.mjs", "scripts/kernel-signatures.mjs"];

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
  const { error, stderr } = await asc.main([entryPath, "--outFile", "kernels.wasm", ...FLAGS, ...UNCHECKED], {
    transforms: [{ afterInitialize: (program) => (functions = exportedFunctions(program, entryPath)) }],
    writeFile: (_name, contents) => (binary = Buffer.from(contents)),
  });
  if (error) throw new Error(`The ${name} kernels do not compile: ${error.message}\n${stderr}`);
  mkdirSync("dist/kernels", { recursive: true });
  writeFileSync(`dist/kernels/${name}.d.ts`, declarationsOf(functions));
  writeFileSync(`dist/kernels/${name}.js`, moduleOf(functions, binary));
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
