// The search for a signal near a time, whatever its masses.
import { addSeconds } from "../../detectors/gps-time.ts";
import { sum } from "../../numerics/arrays.ts";
import type { Team } from "../../numerics/team.ts";
import { strongestExcessPower, UNGATED_SECONDS } from "../../signal/glitches.ts";
import { whitenedSpectrum } from "../../signal/whitening.ts";
import type { FilterContext } from "../analysis.ts";
import { type Candidate, type Gate, type Settings, timeWindowOf } from "../input.ts";
import { SIGNAL_EVIDENCE } from "../significance.ts";
import { type Tile, tilesOf } from "./data.ts";
import type { Peak } from "./peak.ts";
import { bestOf, type SearchTask, TileSearch } from "./tile-search.ts";

const MOST_GATES_PER_TILE = 2;
/** A fainter burst hides no signal. */
const HIDING_SNR = 10;
const SHORTEST_GATE_HALF_WIDTH_SECONDS = 0.03;

/** A peak, with the gates that uncovered it. */
export type GatedPeak = Peak & { gates: Gate[] };

export interface Findings {
  /** The most probable first. */
  peaks: GatedPeak[];
  searchedSeconds: number;
  templates: number;
}

/** A gate for the loudest burst in a tile where no template fits, which would outshine a signal beside it. */
function gateOfBurst({ data }: FilterContext, { halfWidthSeconds }: Tile): Gate | undefined {
  const reach = halfWidthSeconds + UNGATED_SECONDS;
  let gate: Gate | undefined;
  let highestSnr = HIDING_SNR;
  for (const each of data.detectors) {
    const within = { startSeconds: -reach, endSeconds: reach };
    const burst = strongestExcessPower(whitenedSpectrum(each, data.deltaFHz), data.band.lowHz, within);
    if (!burst || burst.snr < highestSnr) continue;
    highestSnr = burst.snr;
    gate = {
      detector: each.detector,
      time: addSeconds(data.time, (burst.startSeconds + burst.endSeconds) / 2),
      halfWidthSeconds: Math.max(SHORTEST_GATE_HALF_WIDTH_SECONDS, burst.endSeconds - burst.startSeconds),
    };
  }
  return gate;
}

function searchTile(task: SearchTask, tile: Tile): Omit<Findings, "searchedSeconds"> & { isDone: boolean } {
  const { settings } = task;
  let templates = 0;
  for (let gates: Gate[] = []; ; ) {
    const gated = { ...settings, gates: [...(settings.gates ?? []), ...gates] };
    const search = new TileSearch({ ...task, settings: gated }, tile);
    search.run();
    templates += search.templates;
    const hasSignal = search.peaks.some(({ logEvidence }) => logEvidence >= SIGNAL_EVIDENCE);
    const mayGate = !hasSignal && settings.autoGate !== false && gates.length < MOST_GATES_PER_TILE;
    const gate = mayGate ? gateOfBurst(search.shortContext, tile) : undefined;
    if (!gate) return { peaks: search.peaks.map((peak) => ({ ...peak, gates })), templates, isDone: search.isDone };
    gates = [...gates, gate];
  }
}

export function searchWholeSpace(
  candidate: Candidate,
  settings: Settings,
  { team, onPass }: { team: Team; onPass: SearchTask["onPass"] },
): Findings {
  const tiles = tilesOf(candidate, timeWindowOf(settings));
  // Even the narrowest window is searched to the margin that a time to 0.1 s needs.
  const searchedSeconds = Math.max(0.1, 2 * sum(tiles.map(({ halfWidthSeconds }) => halfWidthSeconds)));
  const findings: Findings = { peaks: [], searchedSeconds, templates: 0 };
  for (const [index, tile] of tiles.entries()) {
    const where = tiles.length > 1 ? ` (stretch ${index + 1} of ${tiles.length})` : "";
    const task = { candidate, settings, searchedSeconds, team, onPass: (label: string) => onPass(label + where) };
    const { peaks, templates, isDone } = searchTile(task, tile);
    findings.peaks = bestOf([...findings.peaks, ...peaks]);
    findings.templates += templates;
    if (isDone) break;
  }
  return findings;
}
