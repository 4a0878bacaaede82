// The package as `npm pack` makes it, outside the checkout, with only its run-time dependencies and no compiler.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { beforeAll, expect, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { scratchFolder } from "../support/command.ts";

const project = scratchFolder();
const installed = join(project, "node_modules/chirpscan");
const run = (command, ...args) => execFileSync(command, args, { cwd: project, encoding: "utf8", stdio: "pipe" });

beforeAll(() => {
  const [{ filename }] = JSON.parse(run("npm", "pack", process.cwd(), "--ignore-scripts", "--json", "--offline"));
  mkdirSync(installed, { recursive: true });
  run("tar", "-xzf", filename, "-C", installed, "--strip-components=1");
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(project, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join("node_modules", name)), link);
  }
});

const command = join(installed, manifest.bin.chirpscan);

it("runs the tutorial, and prints what that page shows", () => {
  const tutorial = join(installed, "docs/tutorial.md");
  expect(run(process.execPath, resolve("test/support/tutorial.mjs"), tutorial, command)).toMatch(/^5 outputs/);
  for (const folder of ["quick", "mine"]) expect(existsSync(join(project, folder, "report.html"))).toBe(true);
});

it("runs the README's campaign", () => {
  const [line] = readFileSync("README.md", "utf8").match(/^npx chirpscan campaign run .*/m);
  run("sh", "-c", `${line.replace("npx chirpscan", command)} --limit 4`);
  expect(JSON.parse(readFileSync(join(project, "demo/summary.json"), "utf8")).counts.failed).toBe(0);
});

it("holds the library's types, and no source, tests or benchmarks", () => {
  expect(existsSync(join(installed, manifest.exports["."].types))).toBe(true);
  for (const folder of ["src", "test", "dist/bench"]) expect(existsSync(join(installed, folder))).toBe(false);
});
