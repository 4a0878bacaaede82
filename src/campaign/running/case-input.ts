// A case's data and settings: read from an event's files, or simulated.
import type { CandidateFiles } from "../../candidate-files/files.ts";
import { loadCandidate } from "../../candidate-files/load.ts";
import type { GpsTime } from "../../detectors/gps-time.ts";
import type { Candidate, Settings } from "../../follow-up/input.ts";
import { Random } from "../../numerics/random.ts";
import { fetchEvent, referenceStartingFrequencies } from "../../services/remote-event.ts";
import type { SimulatedCase } from "../../simulation/cases.ts";
import { candidateOf, type FoundInjection, findInjection } from "../../simulation/finding.ts";
import { storedInjection } from "../../simulation/injection.ts";
import {
  type EventSpec,
  filesOf,
  gatesOf,
  timeAndMassesOf,
  timingOf,
  triggerFileOf,
  zenodoFileOf,
} from "../spec/event-spec.ts";
import { eventOfMatch, type MatchedCase } from "../spec/search-output.ts";
import type { Study } from "../spec/study.ts";
import type { ListedCase } from "../store/manifest.ts";
import type { StageStore } from "../store/stage-store.ts";
import { type References, referencesOf } from "./references.ts";

export interface Search {
  found: FoundInjection;
  seconds: number;
}

export interface CaseInput extends Omit<References, "note"> {
  candidate: Candidate;
  /** All but the preset and the waveform. */
  settings: Settings;
  search?: Search;
  /** For a search's output: the injection, and the trigger that found it. */
  match?: MatchedCase;
}

function sharedSettings({ spec, equationsOfState }: Study): Settings {
  return {
    fLowHz: spec.f_low,
    fHighHz: spec.f_high,
    referenceHz: spec.f_ref,
    prior: spec.prior,
    // An injection follows its trigger alone, as in the paper.
    search: spec.search ?? (spec.events ? "auto" : "never"),
    timeWindowSeconds: spec.time_window,
    autoGate: spec.auto_gate,
    pTerrestrial: spec.p_terrestrial,
    equationsOfState,
    seed: spec.seed,
  };
}

async function candidateFilesOf(event: EventSpec, specFolder: string): Promise<CandidateFiles> {
  const noise = { psd: filesOf(event.psd, specFolder), asd: filesOf(event.asd, specFolder) };
  const { detectors } = event;
  const given = timeAndMassesOf(event);
  if (event.gwosc) return { ...(await fetchEvent({ gwosc: event.gwosc, detectors, ...given })), ...noise };
  // The schema has made sure of a trigger file, or else of a time.
  const trigger = triggerFileOf(event, specFolder) ?? { ...given, time: given.time as GpsTime };
  const strain = filesOf(event.strain, specFolder);
  return { strain, ...timingOf(event), detectors, channels: event.channels, trigger, ...noise };
}

async function lowFrequencyOf(event: EventSpec): Promise<Settings["fLowHz"]> {
  if (event.f_low !== "reference") return event.f_low;
  const file = zenodoFileOf(event);
  return file && referenceStartingFrequencies(file);
}

/** The seed is the campaign's own, so that `follow-up --seed` gives the same numbers. */
async function eventInput(study: Study, event: EventSpec): Promise<CaseInput> {
  const shared = sharedSettings(study);
  const candidate = await loadCandidate(await candidateFilesOf(event, study.specFolder));
  const { note, ...references } = await referencesOf(event, candidate.time, study.specFolder);
  return {
    candidate: note ? { ...candidate, notes: [...(candidate.notes ?? []), note] } : candidate,
    ...references,
    settings: {
      ...shared,
      fLowHz: (await lowFrequencyOf(event)) ?? shared.fLowHz,
      fHighHz: event.f_high ?? shared.fHighHz,
      referenceHz: event.f_ref ?? shared.referenceHz,
      // An event's own limits replace the spec's, but leave its kind of distance prior.
      prior: event.prior ? { distance_prior: shared.prior?.distance_prior, ...event.prior } : shared.prior,
      search: event.search ?? shared.search,
      timeWindowSeconds: event.time_window ?? shared.timeWindowSeconds,
      autoGate: event.auto_gate ?? shared.autoGate,
      pTerrestrial: event.p_terrestrial ?? shared.pTerrestrial,
      gates: gatesOf(event),
      ignoreState: event.ignore_state,
    },
  };
}

/** Only what the search found is stored: the strain comes again from its seed. */
function simulatedInput(study: Study, simulated: SimulatedCase, store: StageStore): CaseInput {
  const { spec, noise } = study;
  const context = { spec, seed: spec.seed, noise };
  const seed = new Random(spec.seed, simulated.id, "analysis").index(2 ** 32);
  const settings = { ...sharedSettings(study), prior: simulated.prior ?? spec.prior, seed };
  const stored = store.read<Search>("search");
  if (stored) {
    const found = { ...stored.found, injection: storedInjection(stored.found.injection) };
    return { candidate: candidateOf(found, context), settings, search: { ...stored, found } };
  }
  const injection = simulated.injection && storedInjection(simulated.injection);
  const startedAt = performance.now();
  const { found, candidate } = findInjection({ ...simulated, injection }, context);
  const search = { found, seconds: (performance.now() - startedAt) / 1000 };
  store.write("search", search);
  return { candidate, settings, search };
}

export async function caseInput(
  study: Study,
  index: number,
  listed: ListedCase,
  store: StageStore,
): Promise<CaseInput> {
  const { events, search_output } = study.spec;
  if (events) return eventInput(study, events[index]);
  if (!search_output) return simulatedInput(study, listed as SimulatedCase, store);
  const match = listed as MatchedCase;
  return { ...(await eventInput(study, eventOfMatch(search_output, match))), match };
}
