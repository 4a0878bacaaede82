// One slice of chirp mass, on conditioned data: its band, its bank and its scan.
import type { Team } from "../../numerics/team.ts";
import { Audibility } from "../../search/audible.ts";
import { SliceBank } from "../../search/bank.ts";
import { Sketcher } from "../../search/ladder.ts";
import { type Hit, PATCH_SPREAD_SECONDS, Scanner } from "../../search/scan.ts";
import { binaryOf, type Kind, type Slice } from "../../search/space.ts";
import type { Binary } from "../../waveforms/binary.ts";
import type { FilterContext } from "../analysis.ts";

/** The scan's nodes run on below the band, and must stay at positive frequencies. */
const LOWEST_HZ = 14;
/** Sampled at this many times its bandwidth, a peak loses 4.5% on average. The FFT's length rounds it up. */
const SAMPLES_PER_BANDWIDTH = 6;
/** Patches are cut by the time from where this share of the squared SNR lies below. */
const TIMED_SHARE = 0.1;

export interface SearchWindow {
  centreSeconds: number;
  halfWidthSeconds: number;
}

/** Of a slice's binaries, about the one that lasts longest and reaches highest. */
export function broadestOf({ lightest }: Slice): Binary {
  return binaryOf({ massRatio: 1, spin1z: 0.7, spin2z: 0.7 }, lightest);
}

export class SliceSearch {
  /** How many have been filtered. */
  templates = 0;
  private readonly bank: SliceBank;
  private readonly scanner: Scanner;
  private readonly timedHz: number;

  constructor(
    readonly context: FilterContext,
    slice: Slice,
    window: SearchWindow,
  ) {
    const { data, model, noise } = context;
    const audibility = new Audibility(broadestOf(slice), model, noise);
    const lowHz = Math.max(LOWEST_HZ, data.band.lowHz);
    const band = { lowHz, highHz: Math.max(audibility.band.highHz, 2 * LOWEST_HZ) };
    const sampleRateHz = SAMPLES_PER_BANDWIDTH * audibility.bandwidthHz;
    this.bank = new SliceBank(slice, new Sketcher(model, noise, band));
    this.scanner = new Scanner({ data, model, band, window: { ...window, sampleRateHz } });
    this.timedHz = audibility.quantileHz(TIMED_SHARE);
  }

  /** Whether the band holds enough of any binary of the slice. */
  static hears({ data, model }: FilterContext, slice: Slice): boolean {
    return Math.min(data.band.highHz, model.endFrequencyHz(broadestOf(slice))) > 1.5 * data.band.lowHz;
  }

  /** One for each patch. */
  hits(kind: Kind, team: Team): Hit[] {
    const patches = this.bank.patches(kind, this.timedHz, PATCH_SPREAD_SECONDS);
    for (const { templates } of patches) this.templates += templates.length;
    return team.share(patches.length, 1, (index) => this.scanner.scan(patches[index]));
  }
}
