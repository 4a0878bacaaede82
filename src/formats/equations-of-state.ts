import { InputError } from "../errors.ts";
import { stableBranch } from "../source/equations-of-state.ts";
import type { EquationOfState } from "../source/types.ts";
import { type Hdf5File, readHdf5 } from "./hdf5/file.ts";
import { fieldNames } from "./hdf5/table.ts";
import { kindOf, wrongKind } from "./kind.ts";
import { numbersIn } from "./table/columns.ts";
import { isTableKind, readTable } from "./table/read.ts";
import { findColumn, noSuchColumn, type Table } from "./table/table.ts";
import { printable } from "./wording.ts";

/**
 * Mass-radius curves in M☉ and km, by rising central density: the draws of Legred et al. in HDF5, as rows of one
 * dataset or as a dataset each, or one curve as a table.
 */
export async function readEquationsOfState(path: string): Promise<EquationOfState[]> {
  const kind = await kindOf(path);
  if (kind === "hdf5") return readHdf5(path, drawsIn);
  if (!isTableKind(kind)) {
    throw wrongKind(path, kind, "equations of state", "mass-radius curves in HDF5 or CSV");
  }
  return [curveIn(await readTable(path))];
}

function drawsIn(file: Hdf5File): EquationOfState[] {
  const curves = file.datasets().flatMap((dataset) => {
    const names = fieldNames(file, dataset);
    if (!names.includes("M") || !names.includes("R")) return [];
    const [masses, radii, lambdas] = file.fields(
      dataset,
      ["M", "R", "Lambda"].filter((name) => names.includes(name)),
    );
    const points = file.describe(dataset)?.shape?.at(-1) || 1;
    return Array.from({ length: masses.length / points }, (_, draw) => {
      const ofDraw = (values: Float64Array): Float64Array => values.subarray(draw * points, (draw + 1) * points);
      return stableBranch(
        `${file.origin}: ${printable(dataset)}[${draw}]`,
        ofDraw(masses),
        ofDraw(radii),
        lambdas && ofDraw(lambdas),
      );
    });
  });
  if (curves.length > 0) return curves;
  throw new InputError(`${file.origin}: no table in it has the fields M and R. Give mass-radius curves.`);
}

function curveIn(table: Table): EquationOfState {
  const mass = findColumn(table, ["M", "mass"]);
  const radius = findColumn(table, ["R", "radius"]);
  if (!mass || !radius) throw noSuchColumn(table, mass ? "R, the radius in km" : "M, the mass in solar masses");
  const lambda = findColumn(table, ["Lambda"]);
  return stableBranch(
    table.origin,
    numbersIn(table, mass, "mass"),
    numbersIn(table, radius, "radius"),
    lambda ? table.numbers(lambda) : undefined,
  );
}
