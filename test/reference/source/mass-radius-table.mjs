// Writes src/source/mass-radius-table.ts from our TOV solver. Run from the root, after `npm run build`.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { matterOf, POLYTROPE_FITS } from "../../../dist/src/source/piecewise-polytrope.js";
import { stableStars } from "../../../dist/src/source/tov.js";

const path = "src/source/mass-radius-table.ts";
const curves = POLYTROPE_FITS.map((fit) => {
  const stars = stableStars(matterOf(fit));
  const masses = stars.map((star) => Number(star.massSolar.toFixed(3)));
  const radii = stars.map((star) => Number(star.radiusKm.toFixed(2)));
  // Λ m⁵ hardly changes as a mass is rounded, and Λ does.
  const lambdas = stars.map((star, row) =>
    Number((star.deformability * (star.massSolar / masses[row]) ** 5).toPrecision(4)),
  );
  return `{\nname: "${fit.name}", massesSolar: [${masses}], radiiKm: [${radii}], deformabilities: [${lambdas}] }`;
});
writeFileSync(
  path,
  `// Made by test/reference/source/mass-radius-table.mjs from tov.ts, so that no command solves stars at start-up.
export const MASS_RADIUS_TABLE: { name: string; massesSolar: number[]; radiiKm: number[]; deformabilities: number[] }[] = [${curves}];\n`,
);
execFileSync("npx", ["biome", "format", "--write", path]);
