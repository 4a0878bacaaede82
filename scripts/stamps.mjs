// Remembers what each build step was last run on.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

/** Runs `step` unless it has already succeeded on exactly these input files and folders. */
export async function whenChanged(name, inputs, step) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = `dist/stamps/${name}`;
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  await step();
  mkdirSync("dist/stamps", { recursive: true });
  writeFileSync(stamp, digest);
}
