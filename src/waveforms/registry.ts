import { InputError } from "../errors.ts";
import { imrPhenomD } from "./imrphenomd/model.ts";
import { imrPhenomXas } from "./imrphenomxas/model.ts";
import { imrPhenomXhm } from "./imrphenomxhm/model.ts";
import { imrPhenomXphm } from "./imrphenomxphm/model.ts";
import { mbta } from "./mbta.ts";
import type { WaveformModel } from "./model.ts";
import { imrPhenomXasNrTidal } from "./nrtidal/model.ts";
import { seobnrv4 } from "./seobnrv4/model.ts";
import { spinTaylorT4 } from "./spintaylort4/model.ts";
import { taylorF2 } from "./taylorf2.ts";

/** A model listed here works in every command. */
const MODELS: readonly WaveformModel[] = [
  imrPhenomD,
  imrPhenomXas,
  imrPhenomXasNrTidal,
  imrPhenomXhm,
  imrPhenomXphm,
  seobnrv4,
  spinTaylorT4,
  taylorF2,
  mbta,
];

export const WAVEFORM_NAMES: readonly string[] = MODELS.map((model) => model.name);

export const DEFAULT_WAVEFORM: string = imrPhenomD.name;

/** The model of this name, in any letter case. */
export function waveformModel(name: string): WaveformModel {
  const wanted = name.trim().toLowerCase();
  const model = MODELS.find((candidate) => candidate.name.toLowerCase() === wanted);
  if (model) return model;
  throw new InputError(`There is no waveform ${JSON.stringify(name)}. Choose one of ${WAVEFORM_NAMES.join(", ")}.`);
}
