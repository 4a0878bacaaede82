import type { CandidateFiles, FileOf } from "../candidate-files/files.ts";
import type { ByDetector } from "../detectors/names.ts";
import { analysisModel, type Settings } from "../follow-up/input.ts";
import { imrPhenomXas } from "../waveforms/imrphenomxas/model.ts";

/** Stored when a trigger is accepted, so that a restart with other flags does not change it halfway. */
export interface Request extends Pick<CandidateFiles, "psd" | "asd" | "channels"> {
  triggerFile: string;
  settings: Settings;
}

/** Unlike a single follow-up, the service searches only when asked. */
export function searches({ search = "never" }: Settings): boolean {
  return search !== "never";
}

/** A model with higher modes is slow, so its dominant mode answers first. Any other settings come back as they are. */
export function quickSettings(settings: Settings): Settings {
  return analysisModel(settings).harmonics ? { ...settings, waveform: imrPhenomXas.name } : settings;
}

/** Leaves out what the flags say of a detector that is down, which a single follow-up would refuse as a slip. */
export function forDetectorsOf(strain: FileOf[], request: Request): Request {
  const isUp = ({ detector }: { detector?: string }): boolean =>
    detector === undefined || strain.some((file) => file.detector === detector);
  const ofThoseUp = <Value>(values: ByDetector<Value>): ByDetector<Value> =>
    Object.fromEntries(Object.entries(values).filter(([detector]) => isUp({ detector })));
  const { psd, asd, channels = {}, settings } = request;
  const fLowHz = typeof settings.fLowHz === "object" ? ofThoseUp(settings.fLowHz) : settings.fLowHz;
  return {
    ...request,
    psd: psd?.filter(isUp),
    asd: asd?.filter(isUp),
    channels: ofThoseUp(channels),
    settings: { ...settings, fLowHz, gates: settings.gates?.filter(isUp) },
  };
}
