// campaign.json and case-lists/: everything that is decided before the first case runs.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { keepRecent } from "../../durable/recent.ts";
import { InputError } from "../../errors.ts";
import { PRESET_NAMES } from "../../follow-up/input.ts";
import { writeAtomically, writeJson } from "../../formats/atomic-file.ts";
import { checked, readJson } from "../../formats/json.ts";
import { searchTallySchema } from "../../report/campaign/search-tally.ts";
import { bucketOf, CASES_PER_BUCKET, caseListPath, FILES } from "./layout.ts";

export const FOLDER_FORMAT = 1;

const manifestSchema = z.object({
  format_version: z.literal(FOLDER_FORMAT),
  chirpscan_version: z.string(),
  id: z.string(),
  name: z.string(),
  seed: z.number(),
  cases: z.int().positive(),
  /**
   * An arm is one preset with one waveform. Each case has one row per arm, in this order.
   * With `waveform_choice`, the waveform is that of the iterations, and the coherent stage may go on to one with tides.
   */
  arms: z
    .array(
      z.object({ preset: z.enum(PRESET_NAMES), waveform: z.string(), waveform_choice: z.literal("auto").optional() }),
    )
    .min(1),
  notes: z.array(z.string()),
  /** Present for a search's output. */
  search: searchTallySchema.optional(),
  /** The spec's paths start here. The relative form serves when folder and inputs have moved together. */
  spec_folder: z.object({ absolute: z.string(), relative: z.string() }),
  /** As the user wrote it, but for what flags overrode. */
  spec: z.record(z.string(), z.unknown()),
});

export type Manifest = z.output<typeof manifestSchema>;
export type Arm = Manifest["arms"][number];

export interface Campaign {
  /** Absolute. */
  folder: string;
  manifest: Manifest;
}

/** What every kind of case has. A simulated one has more. */
export interface ListedCase {
  id: string;
  group?: string;
}

export async function openCampaign(folder: string): Promise<Campaign> {
  const path = join(folder, FILES.manifest);
  if (!existsSync(path)) {
    throw new InputError(`${folder} holds no campaign (no ${FILES.manifest}). Give the --out of a "campaign run".`);
  }
  const stored = await readJson(path, z.looseObject({ format_version: z.number() }));
  if (stored.format_version > FOLDER_FORMAT) {
    throw new InputError(
      `${folder} was made by a newer chirpscan: its format is ${stored.format_version}, and this version reads up to ` +
        `${FOLDER_FORMAT}. Upgrade chirpscan to open it.`,
    );
  }
  return { folder: resolve(folder), manifest: checked(stored, manifestSchema, path) };
}

/** The manifest comes last: a folder that has one is complete. */
export async function writeCampaign({ folder, manifest }: Campaign, cases: ListedCase[]): Promise<void> {
  for (let first = 0; first < cases.length; first += CASES_PER_BUCKET) {
    const list = cases.slice(first, first + CASES_PER_BUCKET);
    await writeAtomically(caseListPath(folder, bucketOf(first)), JSON.stringify(list));
  }
  await writeJson(join(folder, FILES.manifest), manifest);
}

export function readCaseList(folder: string, bucket: number): Promise<ListedCase[]> {
  return readJson(caseListPath(folder, bucket), z.array(z.looseObject({ id: z.string() })));
}

/** Lanes advance side by side, so that a few lists at a time are in use. */
const MOST_LISTS_KEPT = 32;
const keptLists = new Map<string, ListedCase[]>();

export async function listedCase({ folder, manifest }: Campaign, index: number): Promise<ListedCase> {
  const key = `${manifest.id}/${bucketOf(index)}`;
  const list = keptLists.get(key) ?? (await readCaseList(folder, bucketOf(index)));
  keepRecent(keptLists, key, list, MOST_LISTS_KEPT);
  return list[index % CASES_PER_BUCKET];
}
