// One process at a time drives a folder. Its claim is a numbered file in lock/, and only the highest number counts.
// A dead process's claim is outbid and never removed, so two processes that find it at once cannot both win.
import { access, constants, mkdir, readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError, messageOf } from "../errors.ts";
import { type Claim, type Holder, makeClaim, readClaim } from "./claim.ts";

async function highestClaim(folder: string): Promise<number> {
  const names = await readdir(join(folder, "lock")).catch(() => []);
  return Math.max(0, ...names.map(Number).filter(Number.isInteger));
}

/** A process that is suspended, as by Ctrl-Z, keeps its folder. */
async function livingHolder(folder: string, number: number): Promise<Holder | undefined> {
  const found = await readClaim(join(folder, "lock", String(number)));
  return found?.state === "dead" ? undefined : found?.holder;
}

/** The living process that drives this folder, if there is one. */
export async function lockHolder(folder: string): Promise<Holder | undefined> {
  return livingHolder(folder, await highestClaim(folder));
}

/** Claims the folder, or throws what `refusal` makes of the process that has it. */
export async function lockFolder(folder: string, refusal: (holder: Holder) => Error): Promise<Claim> {
  try {
    await mkdir(join(folder, "lock"), { recursive: true });
    await access(join(folder, "lock"), constants.W_OK);
  } catch (error) {
    throw new InputError(`${folder} cannot be written to (${messageOf(error)}). Give a folder that you can write to.`);
  }
  for (;;) {
    const highest = await highestClaim(folder);
    const holder = await livingHolder(folder, highest);
    if (holder) throw refusal(holder);
    const claim = makeClaim(join(folder, "lock", String(highest + 1)));
    if (claim) return claim;
  }
}
