// Whether this worker can serve a campaign. One that cannot must write nothing, and blame no case.
import { accessSync, constants, statSync } from "node:fs";
import { join } from "node:path";
import { keepRecent } from "../../durable/recent.ts";
import { InputError, messageOf } from "../../errors.ts";
import { VERSION } from "../../installation.ts";
import { FILES } from "../store/layout.ts";
import { openCampaign } from "../store/manifest.ts";
import type { Work } from "./jobs.ts";
import type { CampaignRef } from "./payloads.ts";

const MOST_IDS_KEPT = 16;
/** By the file and its time: a manifest may be long, and this is asked before every activity. */
const keptIds = new Map<string, string>();

async function idOfCampaignIn(folder: string): Promise<string> {
  const { ino, mtimeMs } = statSync(join(folder, FILES.manifest));
  const key = `${ino} ${mtimeMs} ${folder}`;
  const id = keptIds.get(key) ?? (await openCampaign(folder)).manifest.id;
  keepRecent(keptIds, key, id, MOST_IDS_KEPT);
  return id;
}

/** Two releases may give different numbers, which must not meet in one table unseen. */
export function whyWrongRelease(workers: string, campaigns: string | undefined): string | undefined {
  if (campaigns === undefined || campaigns === workers) return undefined;
  return `It runs chirpscan ${workers}, and the campaign ${campaigns}. Install that release there.`;
}

/** Sentences about the worker, or undefined if it is fit. */
export async function whyUnfit({ folder, id, release }: CampaignRef): Promise<string | undefined> {
  const wrongRelease = whyWrongRelease(VERSION, release);
  if (wrongRelease) return wrongRelease;
  const remedy = "Every worker must have the campaign's folder under this path.";
  try {
    const found = await idOfCampaignIn(folder);
    accessSync(folder, constants.W_OK);
    return found === id ? undefined : `It finds another campaign in ${folder}. ${remedy}`;
  } catch (error) {
    const { code = messageOf(error) } = error as NodeJS.ErrnoException;
    const cannot = ["EACCES", "EPERM", "EROFS"].includes(code) ? "may not write to" : "cannot see";
    return `It ${cannot} ${folder} (${code}). ${remedy}`;
  }
}

export class SpecFilesMissing extends InputError {}

/** Tells a case's bad input from files that only this machine lacks. */
export function checkingSpecFiles(campaign: CampaignRef, work: Work<void>): Work<undefined> {
  return async (thread) => {
    try {
      await work(thread);
    } catch (error) {
      const reason = error instanceof InputError && (await thread.whyFilesAreMissing(campaign));
      throw reason ? new SpecFilesMissing(`It cannot load the spec's files. ${reason}`) : error;
    }
  };
}
