import { InputError } from "../../errors.ts";
import type { Hdf5File } from "./file.ts";

/**
 * PyCBC multiplies strain by 2^69, and so PSDs by its square, to keep them within float32. A file that keeps the factor
 * says so in an attribute. This is 1 for any other.
 */
export function dynamicRangeFactor(file: Hdf5File, dataset: string): number {
  const name = "dynamic_range_factor";
  const factor = Number(file.attribute(dataset, name) ?? file.attribute("/", name) ?? 1);
  if (factor > 0 && Number.isFinite(factor)) return factor;
  throw new InputError(`${file.origin}: its ${name} is ${factor}. Correct or remove that attribute.`);
}
