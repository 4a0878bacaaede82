// From a spec and flags to a new campaign, which exists only in memory until its server answers.
import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../../errors.ts";
import type { PresetName } from "../../follow-up/input.ts";
import { readInjections } from "../../formats/injections/read.ts";
import { readJson } from "../../formats/json.ts";
import { VERSION } from "../../installation.ts";
import type { SearchTally } from "../../report/campaign/search-tally.ts";
import { listCases } from "../../simulation/cases.ts";
import { injectionModels } from "../../simulation/injector.ts";
import { takes } from "../../waveforms/extras.ts";
import { FILES } from "../store/layout.ts";
import { type Arm, type Campaign, FOLDER_FORMAT, type ListedCase } from "../store/manifest.ts";
import { referenceAccounts, requireCatalogue } from "./reference-accounts.ts";
import { listMatches } from "./search-output.ts";
import { checkedSpec, findSpec, type Spec } from "./spec.ts";

/** What a campaign would write over or remove. */
const OUR_NAMES = [
  FILES.arrow,
  FILES.parquet,
  FILES.summary,
  FILES.report,
  FILES.figures,
  FILES.shards,
  FILES.finished,
];

/** What a start makes before its manifest. They are ours if the lock's folder, which it makes first, is there. */
const EARLY_NAMES = [FILES.database, FILES.caseLists, FILES.latestStart];

export interface Overrides {
  limit?: number;
  seed?: number;
  presets?: PresetName[];
}

/** With no waveform named, the coherent stage chooses, unless the signals are simulated without tides. */
function armsOf(spec: Spec, isNamed: boolean): Arm[] {
  const { presets, waveform, events, search_output } = spec;
  const chooses =
    !isNamed &&
    ((events ?? search_output) !== undefined || injectionModels(spec).some((model) => takes(model, "tides")));
  const armOf = (preset: PresetName, name: string): Arm =>
    chooses && preset === "coherent" ? { preset, waveform: name, waveform_choice: "auto" } : { preset, waveform: name };
  return [...new Set(waveform)].flatMap((name) => [...new Set(presets)].map((preset) => armOf(preset, name)));
}

async function casesOf(
  spec: Spec,
  specFolder: string,
): Promise<{ cases: ListedCase[]; notes: string[]; tally?: SearchTally }> {
  if (spec.search_output) return listMatches(spec.search_output, spec.seed, specFolder);
  if (spec.events) {
    await requireCatalogue(spec.reference, specFolder);
    const notes = await referenceAccounts(spec.events, specFolder);
    return { cases: spec.events.map(({ name }) => ({ id: name })), notes };
  }
  const table = spec.injections && (await readInjections(resolve(specFolder, spec.injections.file), spec.seed));
  const { cases, notes } = listCases(spec, spec.seed, table);
  return { cases, notes: [...notes, ...(table?.account ?? [])] };
}

export async function draftCampaign(
  specName: string,
  out: string,
  { limit, seed, presets }: Overrides,
): Promise<{ campaign: Campaign; cases: ListedCase[] }> {
  const path = findSpec(specName);
  const written = await readJson(path, z.record(z.string(), z.unknown()));
  const overridden = { ...written, seed: seed ?? written.seed, presets: presets ?? written.presets };
  const spec = checkedSpec(overridden, path);
  const [folder, specFolder] = [resolve(out), dirname(resolve(path))];
  if (!existsSync(join(folder, dirname(FILES.stopRequest)))) requireUnusedFolder(folder, EARLY_NAMES);
  const listed = await casesOf(spec, specFolder);
  const cases = listed.cases.slice(0, limit);
  if (cases.length === 0) throw new InputError(`${path} gives no case. Loosen its selection.`);
  const arms = armsOf(spec, Boolean(written.waveform));
  const manifest: Campaign["manifest"] = {
    format_version: FOLDER_FORMAT,
    chirpscan_version: VERSION,
    id: randomUUID(),
    name: spec.name ?? basename(path, extname(path)),
    seed: spec.seed,
    cases: cases.length,
    arms,
    notes: listed.notes,
    ...(listed.tally && { search: listed.tally }),
    spec_folder: { absolute: specFolder, relative: relative(folder, specFolder) },
    // With the defaults spelt out: those of a later version must not change a campaign under way.
    spec: { ...overridden, seed: spec.seed, presets: spec.presets, waveform: spec.waveform },
  };
  return { campaign: { folder, manifest }, cases };
}

export function requireUnusedFolder(folder: string, names: string[] = OUR_NAMES): void {
  if (existsSync(join(folder, FILES.manifest))) {
    throw new InputError(
      `--out: ${folder} holds a campaign already. Go on with "campaign resume", or give another folder.`,
    );
  }
  const taken = names.find((name) => existsSync(join(folder, name)));
  if (taken)
    throw new InputError(`--out: ${folder} holds ${taken}, which a campaign would overwrite. Give another folder.`);
}
