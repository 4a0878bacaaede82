import { InputError } from "../../errors.ts";
import { columnOf } from "../binary-numbers.ts";
import type { Hdf5File } from "../hdf5/file.ts";
import { fieldNames, numericAttributes, tableAt } from "../hdf5/table.ts";
import { numericTable, type Table } from "../table/table.ts";
import { listed } from "../wording.ts";
import { chooseLabel, labelsWith } from "./pesummary.ts";

const SAMPLES = "posterior_samples";
const PYCBC_SAMPLES = "samples";

/** The samples in a file of PESummary, the GWTC-1 release, LALInference, Bilby or PyCBC Inference. */
export function samplesIn(file: Hdf5File, label: string | undefined): Table {
  const atRoot = file.children("/");
  const gwtc1 = atRoot.filter((name) => name.endsWith("_posterior") && fieldNames(file, name).length > 0);
  if (gwtc1.length > 0) return tableAt(file, chooseLabel(gwtc1, label, file.origin));

  const analyses = labelsWith(file, SAMPLES);
  if (analyses.length > 0) return pesummarySamples(file, `${chooseLabel(analyses, label, file.origin)}/${SAMPLES}`);

  const samplers = file.children("lalinference").map((name) => `lalinference/${name}/${SAMPLES}`);
  const others = atRoot.filter((name) => name === SAMPLES || name === "posterior");
  const found = [...samplers.filter((path) => file.describe(path)), ...others];
  if (found.length > 0) return tableAt(file, found[0]);

  if (file.children(PYCBC_SAMPLES).length > 0) return pycbcSamples(file);
  const tables = atRoot.filter((name) => fieldNames(file, name).length > 0);
  if (tables.length === 1) return tableAt(file, tables[0]);

  const chains = labelsWith(file, "mcmc_chains").length > 0;
  const held = chains ? "raw chains and no samples" : `no posterior samples (it holds ${listed(atRoot)})`;
  throw new InputError(
    `${file.origin}: it has ${held}. Give the samples that PESummary, Bilby, PyCBC or LALInference saves.`,
  );
}

/** A posterior file, or a nested sampler's with its weights. An MCMC's own file holds chains that have yet to be thinned. */
function pycbcSamples(file: Hdf5File): Table {
  const axes = file
    .children(PYCBC_SAMPLES)
    .map((name) => file.describe(`${PYCBC_SAMPLES}/${name}`)?.shape?.length ?? 0);
  if (axes.some((count) => count > 1)) {
    throw new InputError(
      `${file.origin}: it has raw chains, with their burn-in, and no samples. Give the file that pycbc_inference_extract_samples makes of it.`,
    );
  }
  const fixed = new Map([...numericAttributes(file, "/"), ...numericAttributes(file, PYCBC_SAMPLES)]);
  const table = tableAt(file, PYCBC_SAMPLES, fixed);
  // Its loglikelihood is not against noise, as Bilby's column of nearly that name is. Its loglr is.
  return { ...table, names: table.names.filter((name) => name !== "loglikelihood") };
}

/** Older versions keep a list of names beside a matrix. */
function pesummarySamples(file: Hdf5File, path: string): Table {
  const names = file.strings(`${path}/parameter_names`);
  const shape = file.describe(`${path}/samples`)?.shape;
  if (shape?.length !== 2 || shape[1] !== names.length) return tableAt(file, path);
  const matrix = file.numbers(`${path}/samples`);
  return numericTable(file.origin, shape[0], names, (name) => columnOf(matrix, names.length, names.indexOf(name)));
}
