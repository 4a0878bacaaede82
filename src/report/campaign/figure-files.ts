import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "../../formats/atomic-file.ts";
import { type Figure, figureFile } from "../plots/figure.ts";
import { FIGURE_FOLDER } from "./sections/common.ts";

const FIGURE_LINK = new RegExp(`<a href="${FIGURE_FOLDER}/([\\w-]+)\\.svg">SVG</a>`, "g");

/** Writes a report's figures, and removes those that only the earlier report, at `pagePath`, links to. */
export async function writeFigures(folder: string, figures: Figure[], pagePath: string): Promise<void> {
  const pathOf = (name: string): string => join(folder, FIGURE_FOLDER, `${name}.svg`);
  const earlierPage = await readFile(pagePath, "utf8").catch(() => "");
  for (const [, earlier] of earlierPage.matchAll(FIGURE_LINK)) {
    if (!figures.some(({ name }) => name === earlier)) await rm(pathOf(earlier), { force: true });
  }
  for (const figure of figures) await writeAtomically(pathOf(figure.name), figureFile(figure));
}
