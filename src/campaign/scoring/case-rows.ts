// From a case's stages to its rows.

import { secondsBetween } from "../../detectors/gps-time.ts";
import type { FollowUp } from "../../follow-up/results.ts";
import { stagesOf } from "../../follow-up/stages.ts";
import { collectFollowUp } from "../../follow-up/summary.ts";
import type { Injection } from "../../simulation/injection.ts";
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
    log_bayes_factor_higher_modes: summary.log_bayes_factor_higher_modes,
    log_bayes_factor_precession: summary.log_bayes_factor_precession,
    ...prefixed("seconds_", summary.seconds),
  };
}

function injectionOf({ input: { search, match } }: CaseRun): Injection | undefined {
  return search?.found.injection ?? match?.injection;
}

/**
 * What a search could say by itself: the sky map of its loudest trigger, and that trigger's class and properties.
 * A real search's own probabilities take the place of the last two.
 */
function triggerColumns(run: CaseRun, arm: number): Row {
  const { value: skyMap, seconds } = run.resultOf("trigger_sky_map", arm);
  const estimate = pointEstimate(run.analysisOf(arm).trigger, skyMap.distanceMeanMpc, run.study.equationsOfState);
  return {
    ...prefixed("trigger_", {
      ...skyScores(skyMap, injectionOf(run)),
      ...sourceScores(estimate),
      ...run.input.match?.trigger.probabilities,
    }),
    seconds_trigger_sky_map: seconds,
  };
}

/** A failed row has these too: they show which signals fail. */
function truthColumns(run: CaseRun): Row {
  const injection = injectionOf(run);
  if (!injection) return {};
  const { sourceClass, properties } = pointEstimate(
    injection.binary,
    injection.distanceMpc,
    run.study.equationsOfState,
  );
  return {
    ...prefixed("true_", trueParameters(injection)),
    true_class: sourceClass,
    true_has_ns: Number(properties.HasNS > 0.5),
    true_has_remnant: Number(properties.HasRemnant > 0.5),
    true_has_mass_gap: Number(properties.HasMassGap > 0.5),
    true_has_ssm: Number(properties.HasSSM > 0.5),
  };
}

/** What the search said: the stand-in, or a real one. */
function searchColumns({ input: { search, match } }: CaseRun): Row {
  if (search) {
    const { detectors, optimalSnr } = search.found;
    return { detectors: detectors.join(","), optimal_snr: optimalSnr, seconds_search: search.seconds };
  }
  if (!match) return {};
  const { name, networkSnr, farPerYear, time } = match.trigger;
  const offsetSeconds = secondsBetween(match.injection.time, time);
  return { search_trigger: name, search_snr: networkSnr, search_far: farPerYear, search_time_offset: offsetSeconds };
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
  const { reference, published } = run.input;
  const injection = injectionOf(run);
  const truth = { ...truthColumns(run), ...searchColumns(run) };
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
      ...posteriorScores(followUp, injection && trueParameters(injection)),
      ...skyScores(followUp.skyMap, injection),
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
