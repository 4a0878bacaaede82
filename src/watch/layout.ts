// What the service keeps under --out.
import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../errors.ts";
import { DEFAULT_PRESET, PRESET_NAMES, type PresetName } from "../follow-up/input.ts";
import { writeJson } from "../formats/atomic-file.ts";
import { checked, readJson } from "../formats/json.ts";

const FORMAT_VERSION = 1;

/** Release 0.1 did not record the preset. This was its default. */
const UNRECORDED_PRESET: PresetName = "paper";

const serviceSchema = z.object({ id: z.string(), preset: z.enum(PRESET_NAMES).optional() });

export interface Identity {
  /** It names the workflows too, on a Temporal server that others may share. */
  taskQueue: string;
  preset: PresetName;
}

export class WatchLayout {
  readonly out: string;
  /** The service's own state: its lock, its Temporal database and the triggers under way. */
  readonly state: string;

  constructor(out: string) {
    this.out = out;
    this.state = join(out, ".watch");
  }

  products(name: string): string {
    return join(this.out, name);
  }

  setAside(name: string): string {
    return join(this.out, "set-aside", name);
  }

  /** Deleted when the trigger is done. */
  work(name: string, ...file: string[]): string {
    return join(this.state, "work", name, ...file);
  }

  /** Exists once a file with this digest has been dealt with. */
  seen(digest: string): string {
    return join(this.state, "seen", digest);
  }

  /** The preset is the one `asked` for, or else the one that the folder began with. */
  async identity(asked: PresetName | undefined): Promise<Identity> {
    const path = join(this.state, "service.json");
    if (!existsSync(path)) {
      await writeJson(path, { format_version: FORMAT_VERSION, id: randomUUID(), preset: asked ?? DEFAULT_PRESET });
    }
    const contents = await readJson(path, z.looseObject({ format_version: z.number() }));
    if (contents.format_version > FORMAT_VERSION) {
      throw new InputError(`--out: a newer chirpscan has watched into ${this.out}. Upgrade, or give another folder.`);
    }
    const { id, preset = UNRECORDED_PRESET } = checked(contents, serviceSchema, path);
    return { taskQueue: `chirpscan-watch-${id}`, preset: asked ?? preset };
  }
}
