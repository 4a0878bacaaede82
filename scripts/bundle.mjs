// Joins the command's modules into a few files in dist/cli. Node takes about a millisecond to find and link each module,
// and a follow-up has some 250. Packages stay outside, and so do the modules that threads run.
import { chmodSync, rmSync } from "node:fs";

/** To import a CommonJS package Node scans its whole source for exports, which `require` does not. */
const COMMON_JS = /^(commander|fft\.js|ml-matrix|saxes)$/;

const requiringCommonJs = {
  name: "require CommonJS packages",
  setup(build) {
    build.onResolve({ filter: COMMON_JS }, ({ path, namespace }) =>
      namespace === "required" ? { path, external: true } : { path, namespace: "required" },
    );
    build.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
  },
};

export async function bundleCommand() {
  const { build } = await import("esbuild");
  rmSync("dist/cli", { recursive: true, force: true });
  await build({
    entryPoints: ["dist/scripts/app/cli/main.js"],
    outdir: "dist/cli",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    plugins: [requiringCommonJs],
    banner: {
      js: 'import * as nodeModule from "node:module";\nconst require = nodeModule.createRequire(import.meta.url);',
    },
  });
  chmodSync("dist/cli/main.js", 0o755);
}
