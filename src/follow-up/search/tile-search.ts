// Searches the whole space over a second or two, until a signal ends it.
import { secondsBetween } from "../../detectors/gps-time.ts";
import type { Team } from "../../numerics/team.ts";
import type { Hit } from "../../search/scan.ts";
import { SLICES, type Slice } from "../../search/space.ts";
import { chirpMass } from "../../waveforms/binary.ts";
import type { FilterContext } from "../analysis.ts";
import { type Candidate, type Settings, timeWindowOf } from "../input.ts";
import { DECISIVE_EVIDENCE } from "../significance.ts";
import { SearchData, type Tile, usableSpan } from "./data.ts";
import { type Part, partsAround, passesFor } from "./order.ts";
import { type Peak, peakNear } from "./peak.ts";
import { SliceSearch } from "./slice-search.ts";

/** The time may be that of the geocentre or of any detector, and models differ in where they put the merger. */
const MARGIN_SECONDS = 0.06;
/** Noise gives a hit about this score for each detector, plus the constant, somewhere in the whole space. */
const NOISE_SCORE = { perDetector: 4, constant: 14 };
/** The most hits that are examined after a pass, and after the last one. */
const HITS_PER_PASS = 2;
const LAST_HITS = 6;
/** Refining a hit raises its SNR by no more than this, unless it is a side peak. */
const MOST_GAIN = 1.25;

export interface SearchTask {
  candidate: Candidate;
  settings: Settings;
  /** The length of all tiles together. */
  searchedSeconds: number;
  team: Team;
  onPass(label: string): void;
}

export function bestOf<Each extends Peak>(peaks: Each[]): Each[] {
  return peaks.toSorted((one, other) => other.logEvidence - one.logEvidence);
}

/** Loud, and with a χ² that leaves no room for a better template elsewhere. */
export function isDecisive({ logEvidence, demotions }: Peak): boolean {
  return logEvidence >= DECISIVE_EVIDENCE && demotions.every((demotion) => demotion === 0);
}

/** A hit may climb out of the window, to where the strain ends. Nobody asked for that peak, and none can follow it up. */
function isBeyondReach({ time }: Peak, { candidate, settings }: SearchTask): boolean {
  const seconds = secondsBetween(candidate.time, time);
  const { startSeconds, endSeconds } = usableSpan(candidate);
  return (
    Math.abs(seconds) > timeWindowOf(settings) + MARGIN_SECONDS && (seconds < startSeconds || seconds > endSeconds)
  );
}

export class TileSearch {
  /** The most probable first. */
  peaks: Peak[] = [];
  private readonly data: SearchData;
  private readonly slices = new Map<Slice, SliceSearch>();
  private readonly scanned = new Set<string>();
  private waiting: { hit: Hit; context: FilterContext }[] = [];
  /** What the hit of the most probable peak would have scored with that peak's demoted SNR. */
  private scoreToBeat = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly task: SearchTask,
    private readonly tile: Tile,
  ) {
    this.data = new SearchData(task.candidate, task.settings, tile);
  }

  get templates(): number {
    return [...this.slices.values()].reduce((count, { templates }) => count + templates, 0);
  }

  /** The data of the heavy binaries. */
  get shortContext(): FilterContext {
    return this.data.contextFor(SLICES[SLICES.length - 1]);
  }

  run(): void {
    const noiseScore = NOISE_SCORE.constant + NOISE_SCORE.perDetector * this.shortContext.data.detectors.length;
    for (const { label, parts } of passesFor(this.task.candidate)) {
      this.task.onPass(label);
      for (let next = parts; this.scan(next); next = partsAround(chirpMass(this.peaks[0].loudest.binary))) {
        this.examine(HITS_PER_PASS, noiseScore);
        if (!this.isDone) break;
      }
      if (this.isDone) return;
    }
    this.examine(LAST_HITS, Number.NEGATIVE_INFINITY);
  }

  get isDone(): boolean {
    return this.peaks.length > 0 && isDecisive(this.peaks[0]);
  }

  /** Returns whether any of the parts was new. */
  private scan(parts: Part[]): boolean {
    const countBefore = this.scanned.size;
    for (const { slice, kind } of parts) {
      const key = `${kind} ${slice.lightest}`;
      if (this.scanned.has(key)) continue;
      this.scanned.add(key);
      const context = this.data.contextFor(slice);
      if (!SliceSearch.hears(context, slice)) continue;
      const window = { centreSeconds: 0, halfWidthSeconds: this.tile.halfWidthSeconds + MARGIN_SECONDS };
      const search = this.slices.get(slice) ?? new SliceSearch(context, slice, window);
      this.slices.set(slice, search);
      this.waiting.push(...search.hits(kind, this.task.team).map((hit) => ({ hit, context })));
    }
    return this.scanned.size > countBefore;
  }

  /** Refines the best hits that are waiting, as far as they could beat the best peak. */
  private examine(mostHits: number, lowestScore: number): void {
    const mayWin = ({ score, networkSnr }: Hit): boolean =>
      score + ((MOST_GAIN ** 2 - 1) * networkSnr ** 2) / 2 > this.scoreToBeat;
    for (let count = 0; count < mostHits; count++) {
      this.waiting = this.waiting
        .filter(({ hit }) => mayWin(hit))
        .sort((one, other) => other.hit.score - one.hit.score);
      if (!(this.waiting[0]?.hit.score > lowestScore)) return;
      const [{ hit, context }] = this.waiting.splice(0, 1);
      const peak = peakNear(context, hit, this.task.searchedSeconds);
      if (isBeyondReach(peak, this.task)) continue;
      this.peaks = bestOf([...this.peaks, peak]);
      if (this.peaks[0] !== peak) continue;
      const keptPower = peak.demotions.reduce((power, demotion) => power - demotion, peak.loudest.networkSnr ** 2);
      this.scoreToBeat = hit.score + (keptPower - hit.networkSnr ** 2) / 2;
    }
  }
}
