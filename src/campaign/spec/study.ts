// A campaign with its spec parsed and the files that all its cases share loaded.
import { resolve } from "node:path";
import { gpsTime } from "../../detectors/gps-time.ts";
import { detectorEntries } from "../../detectors/names.ts";
import { readEquationsOfState } from "../../formats/equations-of-state.ts";
import { readNoiseCurve } from "../../formats/noise/read.ts";
import { readStrain } from "../../formats/strain/read.ts";
import type { LoadedNoise } from "../../simulation/spec.ts";
import type { EquationOfState } from "../../source/types.ts";
import type { Campaign } from "../store/manifest.ts";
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

const studies = new WeakMap<Campaign, Study>();

/** Loads once per campaign object. */
export async function studyOf(campaign: Campaign): Promise<Study> {
  const study = studies.get(campaign) ?? (await loadStudy(campaign));
  studies.set(campaign, study);
  return study;
}
