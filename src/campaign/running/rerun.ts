import { prepareProductFolder } from "../../candidate-files/folder.ts";
import { writeProducts } from "../../candidate-files/products.ts";
import { InputError } from "../../errors.ts";
import type { PresetName } from "../../follow-up/input.ts";
import type { Summary } from "../../follow-up/results.ts";
import { quoted } from "../../formats/wording.ts";
import { waveformModel } from "../../waveforms/registry.ts";
import { followUpOf } from "../scoring/case-rows.ts";
import { loadStudy } from "../spec/study.ts";
import { bucketOf, CASES_PER_BUCKET } from "../store/layout.ts";
import { type Arm, type Campaign, readCaseList } from "../store/manifest.ts";
import { NO_STORE } from "../store/stage-store.ts";
import { CaseRun } from "./case-run.ts";

async function indexOfCase({ folder, manifest }: Campaign, id: string): Promise<number> {
  for (let bucket = 0; bucket <= bucketOf(manifest.cases - 1); bucket++) {
    const place = (await readCaseList(folder, bucket)).findIndex((listed) => listed.id === id);
    if (place >= 0) return bucket * CASES_PER_BUCKET + place;
  }
  const [first] = await readCaseList(folder, 0);
  throw new InputError(`${folder} has no case ${quoted(id)}. Give a value of the column "id", such as ${first.id}.`);
}

/** Follows one case up again, on the same data, and writes all that `follow-up` would. Any preset or waveform will do. */
export async function rerunCase(
  campaign: Campaign,
  id: string,
  { out, preset, waveform }: { out: string; preset?: PresetName; waveform?: string },
): Promise<Summary> {
  const [first] = campaign.manifest.arms;
  const isChosen = waveform === undefined && campaign.manifest.arms.some(({ waveform_choice }) => waveform_choice);
  const arm: Arm = {
    preset: preset ?? first.preset,
    waveform: waveformModel(waveform ?? first.waveform).name,
    ...(isChosen && { waveform_choice: "auto" }),
  };
  const index = await indexOfCase(campaign, id);
  await prepareProductFolder(out);
  const study = await loadStudy({ ...campaign, manifest: { ...campaign.manifest, arms: [arm] } });
  const run = await CaseRun.open(study, index, NO_STORE);
  const followUp = followUpOf(run, 0);
  await writeProducts(out, run.analysisOf(0), followUp, id);
  return followUp.summary;
}
