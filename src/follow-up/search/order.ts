// The order of a search: by what each part of the space costs, against how probable it is.
import { type Kind, SLICES, type Slice } from "../../search/space.ts";
import { chirpMass, componentMasses } from "../../waveforms/binary.ts";
import type { Candidate } from "../input.ts";

/** One kind of binary in one slice of chirp mass. */
export interface Part {
  slice: Slice;
  kind: Kind;
}

/** Parts that are scanned together, before the search asks whether it may stop. */
export interface Pass {
  /** What it looks for, for the user. */
  label: string;
  parts: Part[];
}

/** From this chirp mass up, all templates together cost less than a second. */
const LIGHTEST_CHEAP = 5;
/** How far off a rounded or a median chirp mass may be. */
const HINT_ERROR = 1.06;
/** 1 + z of the farthest source that such masses are heard from: about this, at these source-frame chirp masses. */
const largestRedshiftFactor = (chirp: number): number => Math.min(2.5, 1.1 + chirp / 30);
/** With one mass alone, the mass ratio is taken to be above this. */
const HINT_MASS_RATIO = 0.25;
/** A peak ends the search once all within this factor of its chirp mass has been scanned. */
const NEIGHBOURHOOD = 1.2;

const isCheap = ({ lightest }: Slice): boolean => lightest >= LIGHTEST_CHEAP;

/** The range of chirp mass that the user's masses suggest, if any were given. */
export function hintedChirpMasses({ triggers, hint }: Candidate): [number, number] | undefined {
  const given = hint?.chirpMass ?? (triggers.length > 0 ? chirpMass(triggers[0].binary) : undefined);
  if (given !== undefined) return [given, given];
  const { mass1, mass2 } = hint ?? {};
  const [unequal, equal] = [HINT_MASS_RATIO, 1].map((massRatio) => componentMasses(1, massRatio));
  if (mass1 !== undefined) return [mass1 / unequal.mass1, mass1 / equal.mass1];
  if (mass2 !== undefined) return [mass2 / equal.mass2, mass2 / unequal.mass2];
  return undefined;
}

/** All of each cheap slice in a range of chirp mass, and the usual binaries of the others. From heavy to light. */
function likelyParts(lowest: number, highest: number): Part[] {
  return SLICES.filter(({ lightest, heaviest }) => lightest <= highest && heaviest >= lowest)
    .reverse()
    .flatMap((slice) => (isCheap(slice) ? ["usual", "unusual"] : ["usual"]).map((kind) => ({ slice, kind }) as Part));
}

export function partsAround(chirp: number): Part[] {
  return likelyParts(chirp / NEIGHBOURHOOD, chirp * NEIGHBOURHOOD);
}

/** A part may come twice. */
export function passesFor(candidate: Candidate): Pass[] {
  const passes: Pass[] = [];
  const hinted = hintedChirpMasses(candidate);
  if (hinted) {
    const [lowest, highest] = hinted;
    passes.push(
      { label: "near the given masses", parts: likelyParts(lowest / HINT_ERROR, highest * HINT_ERROR) },
      { label: "the given masses, redshifted", parts: likelyParts(highest, highest * largestRedshiftFactor(highest)) },
    );
  }
  const heavy = likelyParts(0, Number.POSITIVE_INFINITY).filter(({ slice }) => isCheap(slice));
  passes.push({ label: "heavy binaries", parts: heavy });
  const light = SLICES.filter((slice) => !isCheap(slice)).reverse();
  for (const kind of ["usual", "unusual"] as const) {
    for (const slice of light) {
      const range = `${slice.lightest.toFixed(1)} to ${slice.heaviest.toFixed(1)} M☉`;
      const which = kind === "usual" ? "" : ", with high spins or unequal masses";
      passes.push({ label: `chirp masses of ${range}${which}`, parts: [{ slice, kind }] });
    }
  }
  return passes;
}
