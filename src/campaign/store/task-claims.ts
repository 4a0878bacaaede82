// Who works on a task of a case, and who died at it. Temporal knows neither of a local activity, so a worker claims
// each task in the case's folder of stages. The claims are numbered, and those of dead workers stay.
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { type Claim, type Holder, makeClaim, readClaim } from "../../durable/claim.ts";
import { stagesFolder } from "./layout.ts";

const ENDING = ".claim";

export class TaskClaims {
  private readonly folder: string;

  constructor(
    campaignFolder: string,
    index: number,
    private readonly task: string,
  ) {
    this.folder = stagesFolder(campaignFolder, index);
  }

  /** The workers that died at this task since it last succeeded, and whether a living one has it now. */
  async read(): Promise<{ dead: Holder[]; isTaken: boolean }> {
    const dead: Holder[] = [];
    for (;;) {
      const path = this.pathAfter(dead.length);
      // There is hardly ever one, and this is much quicker than a read that fails.
      const found = existsSync(path) ? await readClaim(path) : undefined;
      if (!found || found.state === "alive") return { dead, isTaken: found !== undefined };
      dead.push(found.holder);
    }
  }

  /** Undefined if another worker was quicker. */
  take(deaths: number): Claim | undefined {
    mkdirSync(this.folder, { recursive: true });
    return makeClaim(this.pathAfter(deaths));
  }

  forget(deaths: number): void {
    for (let earlier = 0; earlier < deaths; earlier++) rmSync(this.pathAfter(earlier), { force: true });
  }

  private pathAfter(deaths: number): string {
    return join(this.folder, `${this.task}.${deaths + 1}${ENDING}`);
  }
}

export async function forgetDeaths(campaignFolder: string, index: number): Promise<void> {
  const folder = stagesFolder(campaignFolder, index);
  for (const name of await readdir(folder).catch(() => [])) {
    if (name.endsWith(ENDING)) await rm(join(folder, name), { force: true });
  }
}
