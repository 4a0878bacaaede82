// A campaign with its spec parsed and the files that all its cases share loaded.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { gpsTime } from "../../detectors/gps-time.ts";
import { detectorEntries } from "../../detectors/names.ts";
import { readEquationsOfState } from "../../formats/equations-of-state.ts";
import { readNoiseCurve } from "../../formats/noise/read.ts";
import { readStrain } from "../../formats/strain/read.ts";
import type { LoadedNoise } from "../../simulation/spec.ts";
import type { EquationOfState } from "../../source/types.ts";
import type { Campaign } from "../store/manifest.ts";
import { filesOf, localReferenceOf } from "./event-spec.ts";
import { type Spec, specFolderOf, specOf } from "./spec.ts";

export interface Study {
  campaign: Campaign;
  spec: Spec;
  specFolder: string;
  noise: LoadedNoise;
  equationsOfState?: EquationOfState[];
}

async function loadNoise(spec: Spec, specFolder: string): Promise<LoadedNoise> {
  const loaded: LoadedNoise = {};
  for (const [detector, source] of detectorEntries(spec.noise ?? {})) {
    if (typeof source === "string") continue;
    const curvePath = source.psd ?? source.asd;
    const kind = source.psd ? "psd" : "asd";
    const strainFiles = source.strain?.map((name) => ({ detector, path: resolve(specFolder, name) }));
    const request = {
      channels: { [detector]: source.channel },
      startTime: source.start_time === undefined ? undefined : gpsTime(source.start_time),
      sampleRateHz: source.sample_rate,
    };
    loaded[detector] = {
      curve: curvePath ? await readNoiseCurve(resolve(specFolder, curvePath), kind, detector) : undefined,
      recording: strainFiles && (await readStrain(strainFiles, request))[0],
    };
  }
  return loaded;
}

export async function loadStudy(campaign: Campaign): Promise<Study> {
  const spec = specOf(campaign);
  const specFolder = specFolderOf(campaign);
  return {
    campaign,
    spec,
    specFolder,
    noise: await loadNoise(spec, specFolder),
    equationsOfState: spec.eos === undefined ? undefined : await readEquationsOfState(resolve(specFolder, spec.eos)),
  };
}

/** Of each folder that holds events' files, one that exists. */
export function witnessFilesOf({ spec, specFolder }: Study): string[] {
  const byFolder = new Map<string, string>();
  const output = spec.search_output && {
    ...spec.search_output,
    trigger: spec.search_output.triggers,
    reference: undefined,
  };
  for (const event of output ? [output] : (spec.events ?? [])) {
    const { strain, psd, asd, trigger } = event;
    const single = [trigger, localReferenceOf(event, specFolder)?.path].filter((name) => typeof name === "string");
    for (const { path } of [strain, psd, asd, single].flatMap((given) => filesOf(given, specFolder))) {
      if (!byFolder.has(dirname(path)) && existsSync(path)) byFolder.set(dirname(path), path);
    }
  }
  return [...byFolder.values()];
}

const studies = new WeakMap<Campaign, Study>();

/** Loads once per campaign object. */
export async function studyOf(campaign: Campaign): Promise<Study> {
  const study = studies.get(campaign) ?? (await loadStudy(campaign));
  studies.set(campaign, study);
  return study;
}
