// From a case's stages to its rows.

import type { FollowUp } from "../../follow-up/results.ts";
import { stagesOf } from "../../follow-up/stages.ts";
import { collectFollowUp } from "../../follow-up/summary.ts";
import { pointEstimate, trueParameters } from "../../simulation/truth.ts";
import type { CaseRun } from "../running/case-run.ts";
import type { ArmErrors } from "../running/payloads.ts";
import type { Published } from "../running/references.ts";
import type { Row } from "../store/columns.ts";
import { type CaseRows, failedRow } from "../store/rows.ts";
import { overlapScores, posteriorScores, skyScores, sourceScores } from "./measures.ts";

function prefixed(prefix: string, row: Row): Row {
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [prefix + name, value]));
}

function withoutMissingValues(row: Row): Row {
  return Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined && !Number.isNaN(value)));
}

function analysisColumns({ summary }: FollowUp): Row {
  return {
    waveform: summary.waveform,
    detectors: summary.detectors.join(","),
    warnings: summary.warnings.join("\n") || undefined,
    cpu_seconds: summary.cpu_seconds,
    trigger_snr: summary.trigger.network_snr,
    snr_1: summary.iterations[0].network_snr,
    snr_2: summary.iterations[1].network_snr,
    signal_found: Number(summary.signal_found),
    effective_samples: summary.effective_samples,
    pareto_k: summary.pareto_k ?? undefined,
    log_bayes_factor: summary.log_bayes_factor,
    ...prefixed("seconds_", summary.seconds),
  };
}

/** What a search could say by itself: the sky map of its loudest trigger, and that trigger's class and properties. */
function triggerColumns(run: CaseRun, arm: number): Row {
  const { value: skyMap, seconds } = run.resultOf("trigger_sky_map", arm);
  const { search } = run.input;
  const estimate = pointEstimate(run.analysisOf(arm).trigger, skyMap.distanceMeanMpc, run.study.equationsOfState);
  return {
    ...prefixed("trigger_", { ...skyScores(skyMap, search?.found.injection), ...sourceScores(estimate) }),
    seconds_trigger_sky_map: seconds,
  };
}

/** A failed row has these too: they show which signals fail. */
function truthColumns({ input: { search }, study }: CaseRun): Row {
  if (!search) return {};
  const { injection, optimalSnr, detectors } = search.found;
  const { sourceClass, properties } = pointEstimate(injection.binary, injection.distanceMpc, study.equationsOfState);
  return {
    ...prefixed("true_", trueParameters(injection)),
    true_class: sourceClass,
    true_has_ns: Number(properties.HasNS > 0.5),
    true_has_remnant: Number(properties.HasRemnant > 0.5),
    true_has_mass_gap: Number(properties.HasMassGap > 0.5),
    true_has_ssm: Number(properties.HasSSM > 0.5),
    detectors: detectors.join(","),
    optimal_snr: optimalSnr,
    seconds_search: search.seconds,
  };
}

function publishedColumns({ name, intervals }: Published): Row {
  const cells = Object.entries(intervals).flatMap(([parameter, interval]) =>
    Object.entries(interval).map(([statistic, value]) => [`published_${statistic}_${parameter}`, value]),
  );
  return { published_as: name, ...Object.fromEntries(cells) };
}

export function followUpOf(run: CaseRun, arm: number): FollowUp {
  const results = run.resultsOf(stagesOf(run.study.campaign.manifest.arms[arm].preset), arm);
  return collectFollowUp(run.analysisOf(arm), results);
}

export function scoreRun(run: CaseRun, errors: ArmErrors): CaseRows {
  const { id, group } = run.listed;
  const { search, reference, published } = run.input;
  const truth = truthColumns(run);
  const scored: CaseRows = { rows: [], references: [] };
  for (const [index, arm] of run.study.campaign.manifest.arms.entries()) {
    const error = errors[index];
    if (error !== null) {
      scored.rows.push(withoutMissingValues({ ...truth, ...failedRow(run.listed, arm, error) }));
      continue;
    }
    const followUp = followUpOf(run, index);
    const { samples } = followUp.source;
    const row: Row = {
      ...{ id, group, ...arm, status: "ok" },
      ...truth,
      ...analysisColumns(followUp),
      ...posteriorScores(followUp, search && trueParameters(search.found.injection)),
      ...skyScores(followUp.skyMap, search?.found.injection),
      ...sourceScores(followUp.source),
      ...triggerColumns(run, index),
      ...(reference && overlapScores(samples, reference)),
      ...(published && publishedColumns(published)),
    };
    scored.rows.push(withoutMissingValues(row));
    if (reference?.mass_1_source && reference.mass_2_source) {
      scored.references.push({
        id,
        preset: arm.preset,
        waveform: followUp.summary.waveform,
        ours: { mass_1_source: samples.mass_1_source, mass_2_source: samples.mass_2_source },
        reference: { mass_1_source: reference.mass_1_source, mass_2_source: reference.mass_2_source },
      });
    }
  }
  return scored;
}
