import type { FileOf } from "../detector-label.ts";
import { openNumpy } from "../numpy/file.ts";
import { type Note, strainInArrays } from "./array-strain.ts";
import type { StrainPiece, StrainRequest } from "./piece.ts";

/** In a .npz file, the start, the rate and the detector may be saved as arrays of one value. */
export function readNumpyStrain(source: FileOf, request: StrainRequest): StrainPiece[] {
  const { arrays, texts } = openNumpy(source.path);
  const singles = arrays.filter(({ shape }) => shape.every((size) => size === 1));
  const notes = singles.map(({ name, numbers }): Note => [name, numbers()[0]]);
  for (const [name, values] of texts) if (values.length === 1) notes.push([name, values[0]]);
  return strainInArrays({ arrays, notesOn: () => notes }, source, request);
}
