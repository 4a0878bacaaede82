// Builds dist/: kernels, JavaScript, and the bundles of the command and the workflows.
// A step whose inputs did not change is skipped.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { bundleCommand } from "./bundle.mjs";
import { whenChanged } from "./stamps.mjs";

/** Each src/AREA/kernels/index.ts (AssemblyScript) becomes the module `#kernels/AREA`, which exports its bytes. */
async function compileKernels(area) {
  const { default: asc } = await import("assemblyscript/asc");
  const unchecked = ["--noAssert", "--use", "abort=", "--uncheckedBehavior", "always"];
  const flags = ["-O3", "--enable", "simd", "--runtime", "stub", ...unchecked];
  let binary;
  const { error, stderr } = await asc.main([`src/${area}/kernels/index.ts`, "--outFile", "kernels.wasm", ...flags], {
    writeFile: (_name, contents) => {
      binary = Buffer.from(contents);
    },
  });
  if (error) throw new Error(`The ${area} kernels do not compile:\n${stderr}`);
  mkdirSync("dist/kernels", { recursive: true });
  writeFileSync(`dist/kernels/${area}.js`, `export default Buffer.from("${binary.toString("base64")}", "base64");\n`);
  writeFileSync(`dist/kernels/${area}.d.ts`, "declare const bytes: Uint8Array<ArrayBuffer>;\nexport default bytes;\n");
}

function compileTypeScript(folders) {
  writeFileSync(
    "dist/kernels/packed-balls.d.ts",
    "declare const json: Record<string, string>;\nexport default json;\n",
  );
  for (const folder of folders) rmSync(`dist/${folder}`, { recursive: true, force: true });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: ["ignore", 2, 2] });
}

/** The module `#kernels/packed-balls` holds the points of each ball of src/bank/balls.ts, as JSON. */
async function packBalls() {
  const { BALLS, packBall } = await import("../dist/src/bank/balls.js");
  const packed = Object.entries(BALLS).map(([name, ball]) => [name, JSON.stringify(packBall(ball))]);
  writeFileSync("dist/kernels/packed-balls.js", `export default ${JSON.stringify(Object.fromEntries(packed))};\n`);
}

async function bundleWorkflows() {
  const { bundleWorkflowCode, DefaultLogger } = await import("@temporalio/worker");
  const { code } = await bundleWorkflowCode({
    workflowsPath: `${process.cwd()}/dist/workflows/index.js`,
    logger: new DefaultLogger("ERROR"),
  });
  writeFileSync("dist/workflow-bundle.js", code);
}

const kernelFolders = readdirSync("src")
  .map((area) => `src/${area}/kernels`)
  .filter((folder) => existsSync(folder));
for (const folder of kernelFolders) {
  const area = folder.split("/")[1];
  if (!existsSync(`${folder}/index.ts`)) continue;
  await whenChanged(`kernels-${area}`, kernelFolders, () => compileKernels(area));
}
const sources = ["src", "workflows", "activities", "app", "bench"];
await whenChanged("typescript", [...sources, "tsconfig.json"], () => compileTypeScript(sources));
await whenChanged("balls", ["src/bank", "src/numerics"], packBalls);
await whenChanged("command", [...sources, "scripts/bundle.mjs"], bundleCommand);
await whenChanged("workflows", ["dist/workflows", "package-lock.json"], bundleWorkflows);
