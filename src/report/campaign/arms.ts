import { type Pen, seriesPen } from "../plots/palette.ts";
import type { ResultTable } from "./input.ts";
import { type MassBias, measureMassBias } from "./measures/bias.ts";
import { type Calibration, measureCalibration, strataOf } from "./measures/calibration.ts";
import { type Cause, failureCauses, warningCauses } from "./measures/causes.ts";
import { type Latency, measureLatency, measureSampling, type Sampling } from "./measures/cost.ts";
import { measureSkyGain, measureSnrGain, type SkyGain, type SnrGain, withSnrGain } from "./measures/gains.ts";
import { measureOverlaps, type Overlaps } from "./measures/overlaps.ts";
import { measurePublished, type PublishedAgreement } from "./measures/published.ts";
import { measureSource, type SourceScores } from "./measures/source.ts";
import { type Spread, spreadOf } from "./measures/spread.ts";
import { Rows } from "./rows.ts";

export interface Counts {
  rows: number;
  ok: number;
  failed: number;
}

/** One arm's part of summary.json. All but the counts and failures are of the rows that are ok. */
export interface ArmSummary {
  preset: string;
  waveform: string;
  counts: Counts;
  failures: Cause[];
  warnings: Cause[];
  snr_gain: SnrGain;
  sky: SkyGain;
  calibration: Calibration | null;
  total_mass_bias: Record<"detector_frame" | "source_frame", MassBias>;
  sampling: Sampling;
  source: Record<"all" | "snr_gained", SourceScores>;
  overlaps: Overlaps | null;
  published: PublishedAgreement | null;
  latency: Latency;
  /** By stratum. Their P-P tests are under `calibration`. */
  groups: Record<string, { count: number; snr_gain: SnrGain; sampling: Sampling; cpu_seconds: Spread | null }>;
}

/** The results of one preset with one recovery waveform. */
export interface Arm {
  /** What tells it from the campaign's other arms. */
  label: string;
  pen: Pen;
  /** Those that are ok. */
  rows: Rows;
  summary: ArmSummary;
}

export function countsOf(rows: Rows): Counts {
  const ok = rows.withStatus("ok").count;
  return { rows: rows.count, ok, failed: rows.count - ok };
}

export const CHOSEN_WAVEFORM = "auto";

/** The results, with one name for the models of an arm that chose them case by case, if it chose more than one. */
export function withArmWaveforms(results: ResultTable): ResultTable {
  const rows = new Rows(results);
  const [waveforms, choices] = [rows.texts("waveform"), rows.texts("waveform_choice")];
  if (new Set(waveforms.filter((_, row) => choices[row])).size < 2) return results;
  return { ...results, waveform: waveforms.map((name, row) => (choices[row] ? CHOSEN_WAVEFORM : name)) };
}

export function armsOf(all: Rows, followsPrior?: boolean): Arm[] {
  const presets = all.groupedBy("preset");
  const severalWaveforms = presets.some(([, rows]) => rows.groupedBy("waveform").length > 1);
  const labelOf = (preset: string, waveform: string): string => {
    if (!severalWaveforms) return preset;
    return presets.length > 1 ? `${preset}, ${waveform}` : waveform;
  };
  return presets
    .flatMap(([preset, rows]) => rows.groupedBy("waveform").map(([waveform, rows]) => ({ preset, waveform, rows })))
    .map(({ preset, waveform, rows }, index) => ({
      label: labelOf(preset, waveform),
      pen: seriesPen(index),
      rows: rows.withStatus("ok"),
      summary: { preset, waveform, ...measureArm(rows, followsPrior) },
    }));
}

function measureArm(all: Rows, followsPrior?: boolean): Omit<ArmSummary, "preset" | "waveform"> {
  const rows = all.withStatus("ok");
  const groups = strataOf(rows).map(([name, members]) => {
    const cost = { sampling: measureSampling(members), cpu_seconds: spreadOf(members.numbers("cpu_seconds")) };
    return [name, { count: members.count, snr_gain: measureSnrGain(members), ...cost }];
  });
  return {
    counts: countsOf(all),
    failures: failureCauses(all),
    warnings: warningCauses(rows),
    snr_gain: measureSnrGain(rows),
    sky: measureSkyGain(rows),
    calibration: measureCalibration(rows, followsPrior),
    total_mass_bias: {
      detector_frame: measureMassBias(rows, "total_mass"),
      source_frame: measureMassBias(rows, "total_mass_source"),
    },
    sampling: measureSampling(rows),
    source: { all: measureSource(rows), snr_gained: measureSource(withSnrGain(rows)) },
    overlaps: measureOverlaps(rows),
    published: measurePublished(rows),
    latency: measureLatency(rows),
    groups: Object.fromEntries(groups),
  };
}
