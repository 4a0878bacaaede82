// The folder that takes a command's results.
import { existsSync } from "node:fs";
import { access, constants, mkdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError, messageOf } from "../errors.ts";
import { type FileSet, filesIn, refusalToReplace, removeEarlier } from "../formats/own-files.ts";

const ALERT_FILES = ["p_astro.json", "em_bright.json", "mchirp_source.json"];

/** The summary goes first, since it marks a whole folder. The files that vouch for the unmarked ones go after those. */
const PRODUCTS: FileSet = {
  names: [
    "summary.json",
    ...ALERT_FILES,
    "report.html",
    "posterior.parquet",
    "posterior.h5",
    "templates.parquet",
    "skymap.multiorder.fits",
    "coinc.xml",
  ],
  unmarked: ALERT_FILES,
};

/** Makes the folder, or refuses one that cannot take the results, before any time is spent on them. */
export async function prepareOutputFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(
      `${folder} cannot take the results (${messageOf(error)}). Give a folder that you can write to.`,
    );
  }
  if (existsSync(join(folder, "campaign.json"))) {
    throw new InputError(
      `${folder} holds a campaign, whose summary and report would be replaced. Give another folder.`,
    );
  }
}

/** The same for a follow-up, which must also find no one else's files under the names of its own. */
export async function prepareProductFolder(folder: string): Promise<void> {
  await prepareOutputFolder(folder);
  if (existsSync(join(folder, "watch.json"))) {
    throw new InputError(`--out: ${folder} holds what "watch" found, which watch.json describes. Give another folder.`);
  }
  const { others } = await filesIn(folder, PRODUCTS);
  if (others.length > 0) throw refusalToReplace(join(folder, others[0]), "Move it, or give another folder.");
}

/** Done before the first product is written, so that a run that is killed leaves no mixture of two. */
export async function removeProducts(folder: string): Promise<void> {
  await removeEarlier(folder, (await filesIn(folder, PRODUCTS)).ours, PRODUCTS);
}
