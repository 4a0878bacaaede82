import { readHdf5 } from "../hdf5/file.ts";
import { kindOf, wrongKind } from "../kind.ts";
import { isTableKind, readTable } from "../table/read.ts";
import { posteriorFrom, type ReadSamples, type ReferencePosterior } from "./columns.ts";
import { samplesIn } from "./hdf5-posterior.ts";

export type { ReferencePosterior };

/** Another program's samples, or ours, under Bilby's names. `label` chooses among a file's analyses. */
export async function readPosterior(path: string, { label }: { label?: string } = {}): Promise<ReferencePosterior> {
  return (await readSamples(path, label)).samples;
}

/** The same, with an account of the columns. */
export async function readSamples(path: string, label: string | undefined): Promise<ReadSamples> {
  const kind = await kindOf(path);
  if (kind === "hdf5") return readHdf5(path, (file) => posteriorFrom(samplesIn(file, label)));
  if (isTableKind(kind)) return posteriorFrom(await readTable(path));
  if (kind !== "json") {
    throw wrongKind(path, kind, "posterior samples", "HDF5, Bilby's JSON, Parquet, NumPy arrays, CSV or a .dat file");
  }
  const { readJsonSamples } = await import("./json-posterior.ts");
  return posteriorFrom(await readJsonSamples(path, label));
}
