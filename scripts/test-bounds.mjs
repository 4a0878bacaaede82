// Runs the tests against kernels that check every index, load and store, then builds the quick kernels again.
// Its arguments go to Vitest. A fault shows as "RuntimeError: unreachable", above the name of the kernel's function.
import assert from "node:assert";
import { spawnSync } from "node:child_process";

function node(script, args, checked) {
  const env = { ...process.env, CHIRPSCAN_CHECKED_KERNELS: checked ? "1" : "" };
  return spawnSync(process.execPath, [script, ...args], { env, stdio: "inherit" }).status ?? 1;
}

/** Checks that cannot fail would pass any test, so overrun one array of each kind on purpose. */
async function requireTraps() {
  const { default: compiled } = await import("#kernels/filter");
  const { Kernel } = await import("../dist/src/numerics/kernel.js");
  const { ArrayKernel, changed } = await import("../dist/src/numerics/array-kernel.js");
  const kernel = new Kernel(compiled);
  const { threeNodes } = kernel.allocate({ threeNodes: [Float32Array, 24], next: [Float32Array, 24] });
  kernel.functions.toCartesian(threeNodes, 3);
  assert.throws(() => kernel.functions.toCartesian(threeNodes, 4), /unreachable/);
  assert.throws(() => kernel.functions.toCartesian(new Float32Array(24), 3), /not in its kernel's memory/);
  assert.throws(
    () => new ArrayKernel(compiled).call("delayPhase", [1, 2], 1, changed(new Float64Array(1))),
    /unreachable/,
  );
}

const vitest = ["run", "--config", "test/vitest.config.ts", ...process.argv.slice(2)];
try {
  assert.equal(node("scripts/build.mjs", [], true), 0, "The kernels with bounds checks did not build.");
  await requireTraps();
  process.exitCode = node("node_modules/vitest/vitest.mjs", vitest, true);
} finally {
  node("scripts/build.mjs", [], false);
}
