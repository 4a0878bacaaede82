// Uploads that happen once, however often they are attempted. GraceDB would take the same one twice.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readShard } from "../durable/shard.ts";
import { writeAtomically } from "../formats/atomic-file.ts";
import type { GraceDb, LogEntry } from "../services/gracedb.ts";
import { inTurn } from "../services/turns.ts";
import type { TriggerJob } from "./job.ts";
import type { WatchLayout } from "./layout.ts";
import type { WatchOptions } from "./options.ts";
import type { Request } from "./request.ts";
import { ownTerrestrial, TerrestrialFinder } from "./terrestrial.ts";
import { readFullModel, readVerdict } from "./verdict.ts";

/** Time for GraceDB to finish with a request whose answer we missed, before we look for its effect. */
const DOUBT_SECONDS = 5;
const P_ASTRO = "p_astro.json";

/** Names and tags as on the LVK's events. Nothing is tagged `public`. */
function productsFor(
  pipeline: string,
): { file: string; name?: string; comment: string; tags: string[]; label?: string }[] {
  return [
    {
      file: "skymap.multiorder.fits",
      name: "chirpscan.multiorder.fits",
      comment: "sky map",
      tags: ["sky_loc"],
      label: "SKYMAP_READY",
    },
    {
      file: P_ASTRO,
      name: `${pipeline.toLowerCase()}.p_astro.json`,
      comment: "source classes",
      tags: ["p_astro"],
      label: "PASTRO_READY",
    },
    { file: "em_bright.json", comment: "source properties", tags: ["em_bright"], label: "EMBRIGHT_READY" },
    { file: "mchirp_source.json", comment: "source-frame chirp mass", tags: ["em_follow"] },
    { file: "posterior.h5", name: "chirpscan.posterior_samples.hdf5", comment: "posterior samples", tags: ["pe"] },
  ];
}

export interface Uploader {
  layout: WatchLayout;
  gracedb: GraceDb;
  signal: AbortSignal;
  options: Pick<WatchOptions, "pAstroWaitSeconds" | "onProgress">;
  writeProducts(job: TriggerJob): Promise<void>;
}

/**
 * A note goes on the disk before the request, and a receipt after the answer. A note without a receipt means that
 * the request may have arrived, so we ask the server before sending it again.
 */
function once(
  stem: string,
  { gracedb, signal }: Uploader,
  upload: { send(): Promise<string>; find(): Promise<string | undefined> },
): Promise<string> {
  const [note, receipt] = [`${stem}.sent`, `${stem}.receipt`];
  return inTurn(stem, async () => {
    if (existsSync(receipt)) return readFile(receipt, "utf8");
    await gracedb.connect();
    let answer: string | undefined;
    if (existsSync(note)) {
      await sleep(1000 * DOUBT_SECONDS, undefined, { signal });
      answer = await upload.find();
    }
    if (answer === undefined) {
      await writeAtomically(note, "");
      answer = await upload.send();
    }
    await writeAtomically(receipt, answer);
    return answer;
  });
}

/** Uploads the coinc.xml that a stage left as a new event, and returns its id. */
export async function uploadTrigger(job: TriggerJob, stage: string, uploader: Uploader): Promise<string> {
  const { layout, gracedb } = uploader;
  const path = layout.work(job.name, `${stage}.xml`);
  const file = { name: "coinc.xml", contents: await readFile(path) };
  return once(path, uploader, {
    send: () => gracedb.createEvent(file, ["SNR_OPTIMIZED"]),
    find: () => gracedb.findEvent(file, job.strain.time),
  });
}

/** Whether p_astro.json holds a probability of noise that somebody gave. The trigger's own goes before the flag's. */
async function settleTerrestrial(job: TriggerJob, uploader: Uploader): Promise<boolean> {
  const { layout, gracedb, signal, options } = uploader;
  const finder = new TerrestrialFinder(layout, job);
  const mayBeSent = existsSync(layout.work(job.name, `${P_ASTRO}.sent`));
  if (!mayBeSent) await finder.waitUntil(job.arrivedMs + 1000 * options.pAstroWaitSeconds, gracedb, signal);
  if (finder.fault) options.onProgress(`${job.name}: its own p_astro is not used. ${finder.fault}`);
  const own = await ownTerrestrial(layout, job);
  if (own !== undefined) {
    if (own !== (await readVerdict(layout, job.name)).p_terrestrial) await uploader.writeProducts(job);
    return true;
  }
  if (readShard<Request>(layout.work(job.name, "request.arrow"))?.settings.pTerrestrial !== undefined) return true;
  options.onProgress(`${job.name}: no p_astro is uploaded, since neither its search nor --p-terrestrial gave one.`);
  return false;
}

/**
 * Each label follows its file, since other programs fetch the file when they see the label. The alert system publishes
 * only an event that has all three labels.
 */
export async function uploadProducts(job: TriggerJob, graceid: string, uploader: Uploader): Promise<void> {
  const { layout, gracedb } = uploader;
  // A kill may have come while they were being written again. The summary is the last of them.
  if (!existsSync(join(layout.products(job.name), "summary.json"))) await uploader.writeProducts(job);
  if ((await readVerdict(layout, job.name)).signal_found === false) return;
  // The full posterior's files follow the quick answer's, as new versions under the same names.
  const model = job.hasFullPosterior ? await readFullModel(layout, job.name) : undefined;
  for (const { file, name = file, comment, tags, label } of productsFor(gracedb.target.pipeline)) {
    if (file === P_ASTRO && !(await settleTerrestrial(job, uploader))) continue;
    const contents = await readFile(join(layout.products(job.name), file));
    const entry: LogEntry = {
      comment: `chirpscan: ${comment}${model ? `, from ${model}` : ""}`,
      tags,
      file: { name, contents },
    };
    await once(layout.work(job.name, model ? `full-${file}` : file), uploader, {
      send: () => gracedb.writeLog(graceid, entry).then(() => graceid),
      find: async () => ((await gracedb.hasLog(graceid, entry)) ? graceid : undefined),
    });
    if (label) await gracedb.addLabel(graceid, label);
  }
}
