// Builds dist/: kernels, JavaScript, and the bundles of the command and the workflows.
// A step whose inputs did not change is skipped.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { bundleCommand } from "./bundle.mjs";
import { buildKernels } from "./kernels.mjs";
import { whenChanged } from "./stamps.mjs";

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

await buildKernels();
const sources = ["src", "workflows", "activities", "scripts/app", "bench"];
await whenChanged("typescript", [...sources, "tsconfig.json", "scripts/kernel-signatures.mjs"], () =>
  compileTypeScript(sources),
);
await whenChanged("balls", ["src/bank", "src/numerics"], packBalls);
await whenChanged("command", [...sources, "dist/kernels", "scripts/bundle.mjs"], bundleCommand);
await whenChanged("workflows", ["dist/workflows", "package-lock.json"], bundleWorkflows);
