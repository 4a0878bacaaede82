import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../errors.ts";
import type { StrainNeed } from "./job.ts";
import type { Delivery } from "./loading.ts";
import { chooseStrain, type StrainFolder } from "./strain-folder.ts";

const POLL_MS = 100;
/** After a file could not be read: each attempt reads all of them. */
const REREAD_MS = 500;

export interface StrainWait {
  folder: StrainFolder;
  seconds: number;
  signal: AbortSignal;
  /** Throws InputError if a file cannot be read, as when it is half written. */
  load(delivery: Delivery): Promise<void>;
}

/** Loads the strain once it is complete, or what there is when time is up, with a warning. */
export async function loadWhenComplete(need: StrainNeed, wait: StrainWait): Promise<void> {
  const { folder, seconds, signal, load } = wait;
  const deadlineMs = Date.now() + 1000 * seconds;
  for (;;) {
    const late = Date.now() >= deadlineMs;
    const { files, awaited } = chooseStrain(await folder.stretches(), need);
    if (late && files.length === 0) {
      throw new InputError(
        `${folder.folder} had no strain at GPS ${need.time.toFixed(3)} after ${seconds} s. ` +
          "Check --strain-dir and --channel, or raise --strain-wait.",
      );
    }
    if (late || (files.length > 0 && awaited.length === 0)) {
      const warning = `The strain of ${awaited.join(" and ")} was incomplete after ${seconds} s.`;
      try {
        return await load({ strain: files, isFinal: late, warning: awaited.length > 0 ? warning : undefined });
      } catch (error) {
        if (late || !(error instanceof InputError)) throw error;
        await sleep(REREAD_MS, undefined, { signal });
      }
    }
    await sleep(POLL_MS, undefined, { signal });
  }
}
