// The bank of one slice of chirp mass: ladders, placed wherever a draw from the prior finds none that matches it.
import { TWO_PI } from "../numerics/constants.ts";
import { Random } from "../numerics/random.ts";
import type { Binary } from "../waveforms/binary.ts";
import { frequencyGrid } from "../waveforms/frequency-grid.ts";
import { type WaveformModel, waveformOn } from "../waveforms/model.ts";
import { Ladder, type Sketcher } from "./ladder.ts";
import { binaryOf, chirpMassAt, drawShape, KIND_SHARES, type Kind, SLICE_COUNT, type Slice } from "./space.ts";

/** The largest mismatch with the nearest ladder, and along it with the nearest rung. */
const LADDER_MISMATCH: Record<Kind, number> = { usual: 0.03, unusual: 0.06 };
const RUNG_MISMATCH: Record<Kind, number> = { usual: 0.02, unusual: 0.04 };
/** Drawing ends at this many for each ladder, when a few percent of the draws still find none. */
const DRAWS_PER_LADDER = 10;
const FEWEST_DRAWS = 200;

interface PlacedLadder {
  ladder: Ladder;
  /** The kind of binary that it was placed for. */
  kind: Kind;
  /** The share of the slice's prior that it answers for. */
  share: number;
  /** It runs past the ends of the slice by as much as the binaries that it answers for need. */
  lowestShift: number;
  highestShift: number;
}

/** Templates that last about equally long, so that one compression of the data serves them all. */
export interface Patch {
  reference: Binary;
  templates: Binary[];
  /** By template: the share of the whole prior that it answers for. */
  logPriors: number[];
}

export class SliceBank {
  private readonly placed: PlacedLadder[] = [];
  private readonly kindsPlaced = new Set<Kind>();

  constructor(
    private readonly slice: Slice,
    private readonly sketcher: Sketcher,
  ) {}

  /** A patch's templates pass `timedHz` within `spreadSeconds` of one another, counted from their mergers. */
  patches(kind: Kind, timedHz: number, spreadSeconds: number): Patch[] {
    // Unusual binaries get only the ladders that the usual ones have not made needless.
    this.place("usual");
    this.place(kind);
    const patches = new Map<number, Patch & { offCentre: number }>();
    for (const { ladder, share, lowestShift, highestShift } of this.placed.filter((each) => each.kind === kind)) {
      const span = 1 + highestShift - lowestShift;
      const rungs = Math.ceil((span * ladder.length) / (2 * Math.sqrt(RUNG_MISMATCH[kind])));
      const logPrior = Math.log(share / rungs / SLICE_COUNT);
      const [shortest, longest] = [0, 1].map((end) => secondsFrom(timedHz, ladder.binaryAt(end), this.sketcher.model));
      for (let rung = 0; rung < rungs; rung++) {
        const position = lowestShift + (span * (rung + 0.5)) / rungs;
        const binary = ladder.binaryAt(position);
        const place = (shortest + position * (longest - shortest)) / spreadSeconds;
        const index = Math.floor(place);
        const offCentre = Math.abs(place - index - 0.5);
        const patch = patches.get(index) ?? { reference: binary, offCentre, templates: [], logPriors: [] };
        if (offCentre < patch.offCentre) Object.assign(patch, { reference: binary, offCentre });
        patch.templates.push(binary);
        patch.logPriors.push(logPrior);
        patches.set(index, patch);
      }
    }
    return [...patches.values()];
  }

  private place(kind: Kind): void {
    if (this.kindsPlaced.has(kind)) return;
    this.kindsPlaced.add(kind);
    const { slice, sketcher, placed } = this;
    const random = new Random("search bank", kind, slice.lightest);
    const answering: PlacedLadder[] = [];
    for (let draw = 0; draw < Math.max(FEWEST_DRAWS, DRAWS_PER_LADDER * placed.length); draw++) {
      const shape = drawShape(kind, slice, random);
      if (!sketcher.hears(binaryOf(shape, slice.heaviest))) continue;
      const sketch = sketcher.sketch(binaryOf(shape, chirpMassAt(slice, 0.5)));
      let near = placed.find(({ ladder }) => ladder.mismatchWith(sketch) < LADDER_MISMATCH[kind]);
      if (!near) {
        near = { ladder: new Ladder(shape, slice, sketcher), kind, share: 0, lowestShift: 0, highestShift: 0 };
        placed.push(near);
      }
      answering.push(near);
      // What is searched first must not depend on whether the rest has been placed.
      if (near.kind !== kind) continue;
      near.lowestShift = Math.min(near.lowestShift, near.ladder.shift);
      near.highestShift = Math.max(near.highestShift, near.ladder.shift);
    }
    for (const near of answering) if (near.kind === kind) near.share += KIND_SHARES[kind] / answering.length;
  }
}

/** How long before its merger a template passes a frequency: the slope of its phase there. */
function secondsFrom(hz: number, binary: Binary, model: WaveformModel): number {
  const stepHz = 1e-3 * hz;
  const { phase } = waveformOn(model, binary, frequencyGrid(Float64Array.of(hz, hz + stepHz)));
  return (phase[0] - phase[1]) / (TWO_PI * stepHz);
}
