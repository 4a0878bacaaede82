// The data that a search filters. A light binary needs minutes of it and a heavy one seconds, so slices get their own.
import { addSeconds, type GpsTime, secondsBetween } from "../../detectors/gps-time.ts";
import { Audibility } from "../../search/audible.ts";
import type { Slice } from "../../search/space.ts";
import { TAPER_SECONDS } from "../../signal/conditioning.ts";
import type { Span } from "../../signal/network-data.ts";
import { noiseQuadrature } from "../../signal/noise-quadrature.ts";
import { WHITENED_TOP_HZ } from "../../signal/whitening.ts";
import type { Binary } from "../../waveforms/binary.ts";
import { frequencyBeforeMerger } from "../../waveforms/duration.ts";
import type { FilterContext } from "../analysis.ts";
import { networkData } from "../buffer.ts";
import type { Candidate, Settings } from "../input.ts";
import { type NetworkMember, networkOf } from "../network.ts";
import { SEARCH_MODEL } from "../significance.ts";
import { LEAST_SECONDS, LONGEST_BUFFER_SECONDS, SECONDS_AFTER_MERGER } from "../usable-strain.ts";
import { broadestOf } from "./slice-search.ts";

/** Short enough for any strain that can be analysed at all, and heavy enough for the band to start at 20 Hz. */
const SHORT_BINARY: Binary = { mass1: 40, mass2: 40, spin1z: 0, spin2z: 0 };
/** Slices from this chirp mass up last seconds, and share one buffer. */
const LIGHTEST_SHARED = 8;
/** A buffer has room for this much on either side of its time. A longer window is cut into several. */
const LONGEST_HALF_WIDTH_SECONDS = 1;

/** A part of the time that is searched. */
export interface Tile {
  time: GpsTime;
  halfWidthSeconds: number;
}

/** Where a merger could be followed up, in seconds from the candidate's time. */
export function usableSpan({ time, strain }: Candidate): Span {
  const starts = strain.map(({ start }) => secondsBetween(time, start));
  const ends = strain.map(({ samples, sampleRateHz }, index) => starts[index] + samples.length / sampleRateHz);
  return { startSeconds: Math.max(...starts) + LEAST_SECONDS, endSeconds: Math.min(...ends) - LEAST_SECONDS };
}

/** The usable part of the window, in tiles, the nearest to the time first. */
export function tilesOf(candidate: Candidate, windowSeconds: number): Tile[] {
  const { time } = candidate;
  const { startSeconds, endSeconds } = usableSpan(candidate);
  const first = Math.max(-windowSeconds, startSeconds);
  const last = Math.min(windowSeconds, endSeconds);
  // Conditioning will say what is wrong with such a time.
  if (!(first < last)) return [{ time, halfWidthSeconds: 0 }];
  const count = Math.ceil((last - first) / (2 * LONGEST_HALF_WIDTH_SECONDS));
  const halfWidthSeconds = (last - first) / (2 * count);
  return Array.from({ length: count }, (_, index) => first + (2 * index + 1) * halfWidthSeconds)
    .sort((one, other) => Math.abs(one) - Math.abs(other))
    .map((seconds) => ({ time: addSeconds(time, seconds), halfWidthSeconds }));
}

/** The follow-up conditions the same strain again, and gives the warnings. */
function ignore(): void {}

export class SearchData {
  private readonly members: NetworkMember[];
  private readonly settings: Settings;
  private readonly contexts = new Map<number, FilterContext>();

  constructor(
    candidate: Candidate,
    settings: Settings,
    private readonly tile: Tile,
  ) {
    this.settings = { ...settings, filter: "fast" };
    const short = { ...candidate, time: tile.time, triggers: [{ binary: SHORT_BINARY }] };
    this.members = networkOf(short, SEARCH_MODEL, settings, ignore).map((member) => {
      const { lowHz, highHz } = member.band;
      return { ...member, band: { lowHz, highHz: Math.min(highHz, Math.max(WHITENED_TOP_HZ, 4 * lowHz)) } };
    });
  }

  contextFor(slice: Slice): FilterContext {
    const lightest = Math.min(slice.lightest, LIGHTEST_SHARED);
    const context = this.contexts.get(lightest) ?? this.conditioned({ ...slice, lightest });
    this.contexts.set(lightest, context);
    return context;
  }

  private conditioned(slice: Slice): FilterContext {
    const { settings, tile } = this;
    const longest = broadestOf(slice);
    const isShared = slice.lightest === LIGHTEST_SHARED;
    const audibleHz = isShared ? 0 : new Audibility(longest, SEARCH_MODEL, noiseQuadrature(this.members)).band.lowHz;
    const members = this.members.map((member) => {
      const { band, aroundSignal } = member;
      const heldSeconds = Math.min(-aroundSignal.startSeconds, LONGEST_BUFFER_SECONDS - SECONDS_AFTER_MERGER);
      // Short strain must not take the low frequencies from the heavy binaries that share a buffer.
      const heldHz = isShared ? 0 : frequencyBeforeMerger(longest, heldSeconds - TAPER_SECONDS);
      const lowHz = Math.max(band.lowHz, Math.min(band.highHz / 2, Math.max(audibleHz, heldHz)));
      return { ...member, band: { ...band, lowHz } };
    });
    const autoGate = settings.autoGate ?? true;
    const request = { time: tile.time, templates: [longest], autoGate, timeDoubtSeconds: tile.halfWidthSeconds };
    return {
      data: networkData(members, request, ignore),
      noise: noiseQuadrature(members),
      model: SEARCH_MODEL,
      settings,
    };
  }
}
