// `campaign run` and `campaign resume`.
import { availableParallelism } from "node:os";
import { downloadsOf } from "../../../src/campaign/running/downloads.ts";
import { stepsOf } from "../../../src/campaign/running/steps.ts";
import { draftCampaign, type Overrides, requireUnusedFolder } from "../../../src/campaign/spec/draft.ts";
import { loadStudy, witnessFilesOf } from "../../../src/campaign/spec/study.ts";
import { type Campaign, openCampaign, writeCampaign } from "../../../src/campaign/store/manifest.ts";
import { remoteServerSettings } from "../../../src/durable/temporal/environment.ts";
import { InputError } from "../../../src/errors.ts";
import { VERSION } from "../../../src/installation.ts";
import { driveCampaign, type Job } from "./driver.ts";
import type { Outcome } from "./following.ts";
import { startThreads } from "./serving.ts";

export interface Ending {
  campaign: Campaign;
  outcome: Outcome;
}

export interface StartOptions {
  workers?: number;
  ui?: boolean;
}

async function start(campaign: Campaign, { workers, ui }: StartOptions, hooks: Partial<Job> = {}): Promise<Ending> {
  if (workers === 0 && !remoteServerSettings()) {
    throw new InputError('--workers 0 leaves the work to "chirpscan worker", which needs TEMPORAL_ADDRESS. Set it.');
  }
  if (ui && remoteServerSettings()) {
    throw new InputError(
      "--ui is for chirpscan's own server, and TEMPORAL_ADDRESS names another. Open that server's web page, and leave --ui out.",
    );
  }
  // Bad noise or equations of state would fail every case: refuse them now.
  const witnessFiles = witnessFilesOf(await loadStudy(campaign));
  const { name, cases, arms, notes } = campaign.manifest;
  const threads = Math.min(workers ?? availableParallelism(), cases);
  const downloads = await downloadsOf(campaign);
  const presets = [...new Set(arms.map((arm) => arm.preset))].join(", ");
  const here = threads > 0 ? `${threads} worker thread(s) here` : 'waiting for "chirpscan worker"';
  const announcement = [`${name}: ${cases} cases with ${presets}; ${here}.`, ...notes, downloads.notice ?? []].flat();
  const job: Job = {
    ...hooks,
    campaign,
    steps: stepsOf(arms),
    downloads: downloads.cases,
    announcement,
    witnessFiles,
    ui,
  };
  const pool = threads > 0 ? startThreads(threads) : undefined;
  try {
    return { campaign, outcome: await driveCampaign(job, pool) };
  } finally {
    await pool?.close();
  }
}

export async function runCampaign(spec: string, out: string, options: Overrides & StartOptions): Promise<Ending> {
  const { campaign, cases } = await draftCampaign(spec, out, options);
  return start(campaign, options, {
    check: () => requireUnusedFolder(campaign.folder),
    create: () => writeCampaign(campaign, cases),
  });
}

export async function resumeCampaign(folder: string, options: StartOptions): Promise<Ending> {
  const campaign = await openCampaign(folder);
  const began = campaign.manifest.chirpscan_version;
  if (began !== VERSION) console.error(`Note: chirpscan ${began} began this campaign, and ${VERSION} goes on with it.`);
  return start(campaign, options);
}
